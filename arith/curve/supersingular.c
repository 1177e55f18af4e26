/*
 * y^2 + Cy = x^3 + Ax + B over GF(2^D), in homogeneous coordinates. With the slope s of the chord
 * or tangent, x3 = s^2 + x1 + x2 and y3 = s (x1 + x3) + y1 + C.
 */
#include "arith/curve/formula.h"

/* The slope is u/v, the first point is (x, y)/w, and the two x differ by dx/w. */
static void follow_line(const struct curve *curve, limb *point, const limb *u, const limb *v,
                        const limb *dx, const limb *w, struct work work)
{
    const struct field *field = curve->field;
    limb *x = point, *y = x + field->words, *z = y + field->words;
    TEMPORARY(vv);
    TEMPORARY(n);
    TEMPORARY(t);
    SQR(vv, v);
    SQR(n, u);
    MUL(n, n, w);
    MUL(t, dx, vv);
    ADD(n, n, t); /* x3 = n / (v^2 w) */
    MUL(t, x, vv);
    ADD(t, t, n);
    MUL(t, t, u);
    MUL(x, n, v);
    MUL(vv, vv, v);
    MUL(z, w, vv);
    MUL(y, y, vv);
    ADD(y, y, t);
    MUL(t, z, curve->c);
    ADD(y, y, t);
}

static void twice(const struct curve *curve, limb *point, size_t times, struct work work)
{
    const struct field *field = curve->field;
    const limb *x = point, *z = point + 2 * field->words;
    TEMPORARY(u);
    TEMPORARY(v);
    TEMPORARY(t);
    for (; times > 0; times--) {
        SQR(v, z);
        curve_times_a(curve, t, v, work);
        SQR(u, x);
        ADD(u, u, t);
        MUL(v, v, curve->c);
        limbs_clear(t, field->words);
        follow_line(curve, point, u, v, t, z, work);
    }
}

static void add(const struct curve *curve, limb *sum, const limb *point, struct work work)
{
    const struct field *field = curve->field;
    limb *x = sum, *y = x + field->words, *z = y + field->words;
    const limb *x2 = point, *y2 = x2 + field->words, *z2 = y2 + field->words;
    TEMPORARY(u);
    TEMPORARY(v);
    MUL(u, y2, z);
    MUL(v, x2, z);
    MUL(x, x, z2);
    MUL(y, y, z2);
    MUL(z, z, z2);
    ADD(u, u, y);
    ADD(v, v, x);
    follow_line(curve, sum, u, v, v, z, work);
}

static void negate_if(const struct curve *curve, limb *point, limb mask, struct work work)
{
    const struct field *field = curve->field;
    limb *y = point + field->words;
    TEMPORARY(negated);
    MUL(negated, y + field->words, curve->c);
    ADD(negated, negated, y);
    limbs_assign_if(y, negated, mask, field->words);
}

const struct group_law supersingular_law = {
    .from_entry = curve_triple_from_entry,
    .project = curve_triple_project,
    .negate_if = negate_if,
    .twice = twice,
    .add = add,
    .add_entry = curve_add_entry_as_point,
};
