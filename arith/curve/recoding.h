/*
 * A secret scalar as odd signed digits of `width` bits, from -(2^width - 1) to 2^width - 1. No
 * digit is zero, so every scalar takes the same additions, and none of them meets infinity.
 *
 * Only odd numbers have such digits. An even k becomes Q - k, and its digits change sign.
 */
#ifndef ARITH_CURVE_RECODING_H
#define ARITH_CURVE_RECODING_H

#include "arith/curve/curve.h"

struct recoding {
    const limb *odd;
    size_t limbs;
    size_t width;
    size_t count; /* of digits */
    limb negated; /* a mask */
};

struct digit {
    limb index;    /* the magnitude is 2 index + 1 */
    limb negative; /* a mask */
};

/* For 0 <= scalar < Q. The result lives in `room`, which has order_limbs. */
static inline struct recoding recode(const struct curve *curve, limb *room, const limb *scalar,
                                     size_t width)
{
    const limb odd = mask_from_bit(scalar[0] & 1);
    limbs_subtract(room, curve->order->limb, scalar, curve->order_limbs);
    limbs_assign_if(room, scalar, odd, curve->order_limbs);
    return (struct recoding){room, curve->order_limbs, width, divide_up(curve->order_bits, width),
                             ~odd};
}

/* Digit i is 2w - (2^width - 1), for window w of (k + 2^(width count) - 1)/2. */
static inline struct digit digit_at(const struct recoding *k, size_t i)
{
    const limb half = (limb)1 << (k->width - 1);
    limb window = limbs_bits_at(k->odd, k->limbs, i * k->width + 1);
    if (i + 1 == k->count)
        window |= half;
    const limb negative = mask_if_zero(window & half);
    return (struct digit){(window ^ negative) & (half - 1), negative ^ k->negated};
}

#endif
