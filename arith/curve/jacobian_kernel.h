/*
 * Both equations of odd characteristic, in Jacobian coordinates: x = X/Z^2, y = Y/Z^3. They differ
 * in the tangent's slope, and in the ternary one's term -A in x3 = slope^2 - A - x1 - x2.
 */
#include "arith/curve/formula.h"

/* In characteristic 3 this always holds: with A = 0 the curve would be singular. */
static bool needs_w(const struct curve *curve)
{
    return curve->a_kind != COEFFICIENT_ZERO && curve->a_kind != COEFFICIENT_MINUS_THREE;
}

/*
 * The slope's numerator times Z^4: 3X^2 + W, or 2XW for the ternary equation. W is A Z^4, or A Z^2
 * there, and a run of doublings carries it along. The cheap values of A do without it.
 */
static void tangent(const struct curve *curve, limb *m, limb *t, const limb *point, const limb *w)
{
    const struct field *field = curve->field;
    const limb *x = point, *z = point + 2 * field->words;
    if (curve->equation == EC_TERNARY) {
        MUL(t, x, w);
        ADD(m, t, t);
        return;
    }
    if (curve->characteristic_three) {
        field_copy(field, m, w);
        return;
    }
    if (curve->a_kind == COEFFICIENT_MINUS_THREE) {
        SQR(t, z);
        ADD(m, x, t);
        SUB(t, x, t);
        MUL(t, t, m);
    } else {
        SQR(t, x);
    }
    ADD(m, t, t);
    ADD(m, m, t);
    if (needs_w(curve))
        ADD(m, m, w);
}

static void twice(const struct curve *curve, limb *point, size_t times)
{
    const struct field *field = curve->field;
    const bool ternary = curve->equation == EC_TERNARY;
    limb *x = point, *y = x + field->words, *z = y + field->words;
    ALIGNED limb room[5][field->words];
    limb *m = room[0], *s = room[1], *t = room[2], *yy = room[3], *w = room[4];
    if (needs_w(curve)) {
        SQR(w, z);
        if (!ternary)
            SQR(w, w);
        curve_times_a(curve, w, w);
    }
    while (times-- > 0) {
        ADD(s, y, y);
        MUL(yy, s, y); /* 2Y^2 */
        tangent(curve, m, t, point, w);
        MUL(z, z, s);
        ADD(s, x, x);
        SQR(x, m);
        MUL(s, s, yy); /* 4XY^2 */
        if (ternary) {
            ADD(t, yy, yy);
            MUL(w, w, t);
            SUB(x, x, w);
        }
        SQR(yy, yy);
        SUB(x, x, s);
        SUB(x, x, s);
        SUB(s, s, x);
        MUL(y, m, s);
        ADD(yy, yy, yy); /* 8Y^4 */
        if (needs_w(curve) && !ternary && times > 0) {
            ADD(t, yy, yy);
            MUL(w, w, t);
        }
        SUB(y, y, yy);
    }
}

KERNEL void add_with(const struct curve *curve, limb *sum, const limb *point, enum second_z known)
{
    const struct field *field = curve->field;
    limb *x = sum, *y = x + field->words, *z = y + field->words;
    const limb *x2 = point, *y2 = x2 + field->words, *z2 = y2 + field->words;
    ALIGNED limb room[4][field->words];
    limb *h = room[0], *r = room[1], *t = room[2], *v = room[3];

    /* Bring both points to the common Z = Z1 Z2, and take their differences h and r. */
    SQR(t, z);
    MUL(r, y2, z);
    MUL(h, x2, t);
    MUL(r, r, t);
    if (known == Z_ANY) {
        SQR(t, z2);
        MUL(y, y, z2);
        MUL(z, z, z2);
        MUL(x, x, t);
        MUL(y, y, t);
    }
    SUB(h, h, x);
    SUB(r, r, y);

    SQR(t, h);
    MUL(z, z, h);
    MUL(v, x, t);
    MUL(h, h, t);
    SQR(x, r);
    MUL(y, y, h);
    if (curve->equation == EC_TERNARY) {
        SQR(t, z);
        curve_times_a(curve, t, t);
        SUB(x, x, t);
    }
    SUB(x, x, h);
    SUB(x, x, v);
    SUB(x, x, v);
    SUB(v, v, x);
    MUL(v, v, r);
    SUB(y, v, y);
}

static void add(const struct curve *curve, limb *sum, const limb *point)
{
    add_with(curve, sum, point, Z_ANY);
}

static void add_entry(const struct curve *curve, limb *sum, const limb *point)
{
    add_with(curve, sum, point, Z_ONE);
}

static void negate_if(const struct curve *curve, limb *point, limb mask)
{
    const struct field *field = curve->field;
    limb negated[field->words], *y = point + field->words;
    field_negate(field, negated, y);
    limbs_assign_if(y, negated, mask, field->words);
}

static void project(const struct curve *curve, limb *xvz, const limb *point)
{
    const struct field *field = curve->field;
    const size_t words = field->words;
    const limb *z = point + 2 * words;
    MUL(xvz, point, z);
    field_copy(field, xvz + words, point + words);
    SQR(xvz + 2 * words, z);
    MUL(xvz + 2 * words, xvz + 2 * words, z);
}

const struct group_law jacobian_law = {
    .from_entry = curve_triple_from_entry,
    .project = project,
    .negate_if = negate_if,
    .twice = twice,
    .add = add,
    .add_entry = add_entry,
};
