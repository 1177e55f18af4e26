/*
 * The ladder's step, in one text for every field. The including file defines the macros of
 * formula.h, a `struct form` with the member n, SWAP_IF(a, b, mask) for two elements in a row, and
 * MUL_SUM(r, a, b, c, d) for a b + c d, which may overwrite c.
 */
#include "arith/curve/curve.h"

/* A step doubles the first point and adds both into the second. A set bit swaps their roles. */
KERNEL void ladder_climb(const struct curve *curve, limb *state, const limb *x, const limb *scalar,
                         size_t bits, struct form form, struct work work)
{
    const struct field *field = curve->field;
    limb *x1 = state, *z1 = x1 + form.n, *x2 = z1 + form.n, *z2 = x2 + form.n;
    TEMPORARY(a);
    TEMPORARY(b);
    TEMPORARY(d);
    const bool koblitz = field_equal_vartime(field, curve->b, field->one, work);
    limb swapped = 0;
    while (bits-- > 0) {
        const limb bit = scalar[bits / LIMB_BITS] >> (bits % LIMB_BITS) & 1;
        SWAP_IF(x1, x2, mask_from_bit(bit ^ swapped));
        swapped = bit;
        MUL(a, x1, z2);
        MUL(b, x2, z1);
        if (!koblitz)
            MUL(d, z1, curve->fourth_root_of_b);
        ADD(d, x1, koblitz ? z1 : d);
        MUL(z1, x1, z1);
        ADD(z2, a, b);
        SQR(d, d);
        SQR(z2, z2);
        SQR(z1, z1);
        SQR(x1, d);
        MUL_SUM(x2, z2, x, a, b);
    }
    SWAP_IF(x1, x2, mask_from_bit(swapped));
}
