/*
 * Both equations of odd characteristic, in Jacobian coordinates: x = X/Z^2, y = Y/Z^3. They differ
 * in the tangent's slope, and in the ternary one's term -A in x3 = slope^2 - A - x1 - x2.
 *
 * This one text serves every field. The including file defines the macros of formula.h, and
 *
 *   struct form               with the members n, a_kind, ternary and characteristic_three
 *   NEGATE_IF(r, a, mask)     r = -a or a, which is used only as the first factor of a product
 *   MUL_SUB(r, a, b, c, d)    r = ab - cd, which may be reduced just once; it may spoil c
 *   MUL_SUB_SQR(r, a, b, c)   the same for ab - c^2
 *
 * Where the form is known when compiling, the choices below cost nothing.
 */
#include "arith/curve/curve.h"

/* In characteristic 3 this always holds: with A = 0 the curve would be singular. */
KERNEL bool needs_w(struct form form)
{
    return form.a_kind != COEFFICIENT_ZERO && form.a_kind != COEFFICIENT_MINUS_THREE;
}

/*
 * With Z3 = YZ, which is half the usual one, the tangent's slope is L/Z3 for L = (3X^2 + W)/2, or
 * XW on the ternary equation. W is A Z^4, or A Z^2 there, and a run of doublings carries it along.
 * The cheap values of A do without it. Then X3 = L^2 - 2XY^2 and Y3 = L (XY^2 - X3) - Y^4.
 */
KERNEL void jacobian_twice(const struct curve *curve, limb *point, size_t times, struct form form,
                           struct work work)
{
    const struct field *field = curve->field;
    limb *x = point, *y = x + form.n, *z = y + form.n;
    TEMPORARY(l);
    TEMPORARY(s);
    TEMPORARY(t);
    TEMPORARY(v);
    TEMPORARY(w);
    if (needs_w(form)) {
        SQR(w, z);
        if (!form.ternary)
            SQR(w, w);
        curve_times_a(curve, w, w, work);
    }
    while (times-- > 0) {
        if (form.a_kind == COEFFICIENT_MINUS_THREE)
            SQR(t, z);
        else if (!form.characteristic_three)
            SQR(t, x);
        SQR(s, y);
        if (form.a_kind == COEFFICIENT_MINUS_THREE) {
            ADD(l, x, t);
            SUB(t, x, t);
            MUL(t, t, l);
        }
        MUL(v, x, s);
        if (form.ternary) {
            MUL(l, x, w);
        } else if (form.characteristic_three) {
            HALVE(l, w);
        } else {
            if (needs_w(form))
                ADD(l, t, w);
            HALVE(l, needs_w(form) ? l : t);
            ADD(l, l, t);
        }
        MUL(z, z, y);
        SQR(x, l);
        if (form.ternary) {
            MUL(w, w, s);
            SUB(x, x, w);
        }
        SUB(x, x, v);
        SUB(x, x, v);
        SUB(v, v, x);
        if (needs_w(form) && !form.ternary && times > 0) {
            SQR(s, s);
            MUL(y, l, v);
            MUL(w, w, s);
            SUB(y, y, s);
        } else {
            MUL_SUB_SQR(y, l, v, s);
        }
    }
}

/* Adds a point, or with Z_ONE an entry, which is negated first if the mask says so. */
KERNEL void jacobian_add(const struct curve *curve, limb *sum, const limb *point, limb negative,
                         enum second_z known, struct form form, struct work work)
{
    const struct field *field = curve->field;
    limb *x = sum, *y = x + form.n, *z = y + form.n;
    const limb *x2 = point, *y2 = x2 + form.n, *z2 = y2 + form.n;
    TEMPORARY(h);
    TEMPORARY(r);
    TEMPORARY(t);
    TEMPORARY(v);

    /* Bring both points to the common Z = Z1 Z2, and take their differences h and r. */
    SQR(t, z);
    if (known == Z_ONE)
        NEGATE_IF(v, y2, negative);
    MUL(r, known == Z_ONE ? v : y2, z);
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
    if (form.ternary) {
        SQR(t, z);
        curve_times_a(curve, t, t, work);
        SUB(x, x, t);
    }
    SUB(x, x, h);
    SUB(x, x, v);
    SUB(x, x, v);
    SUB(v, v, x);
    MUL_SUB(y, v, r, h, y);
}
