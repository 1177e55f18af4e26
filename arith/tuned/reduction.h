/*
 * Montgomery's reduction of a product's low half, for any prime and for the shapes that need few
 * products or none. A step adds the multiple qP that clears one limb.
 */
#ifndef ARITH_TUNED_REDUCTION_H
#define ARITH_TUNED_REDUCTION_H

#include "arith/tuned/rows.h"

enum reduction {
    REDUCE_ANY,
    REDUCE_P224,
    REDUCE_P256,
    REDUCE_P384,
    REDUCE_P521,
    REDUCE_SECP256K1 /* by folding, with no factor */
};

/* P = 2^224 - 2^96 + 1, so this step subtracts u[0] P instead. The sum is signed from then on. */
KERNEL void step_p224(limb *u, bool first)
{
    const limb low = u[0] << 32, high = u[0] >> 32;
    u[4] = first ? 0 : (limb)((int64_t)u[3] >> 63);
    row_add_within(u + 1, (const limb[]){low, high, 0, 0}, 4);
    row_subtract_within(u + 3, (const limb[]){low, high}, 2);
}

/* q = u[0], and (P + 1)/2^64 is 2^32 + p[3] 2^128. */
KERNEL void step_p256(limb *u, const limb *p)
{
    limb top[2];
    row_multiply(top, p + 3, u[0], 1);
    u[4] = top[1];
    row_add_within(u + 1, (const limb[]){u[0] << 32, u[0] >> 32, top[0], 0}, 4);
}

/*
 * P = R - c for c = 2^128 + 2^96 - 2^32 + 1, and -1/P is 2^32 + 1. The low limb of qc is u[0], and
 * the rest is q 2^64 + q 2^32 - (q div 2^32) - the carry of q's sum. Shifts give it sooner than
 * products, and the next step waits for it. `owed` is minus what u[2] has still to lose, 0 to 2.
 * Returns the same for u[3].
 */
KERNEL limb step_p384(limb *u, limb owed)
{
    const limb low = u[0] << 32;
    limb q = u[0];
    const limb carry = row_add(&q, &low, 0, 1), high = q >> 32;
    limb rest[] = {low, high};
    row_subtract_within(rest, (const limb[]){high - carry, owed}, 2);
    CHECK(0 - owed <= 2 && rest[1] >> 33 == 0);
    limb t[] = {u[1], u[2], row_add(rest + 1, &q, 0, 1)};
    row_subtract_within(t, (const limb[]){rest[0], rest[1], 0}, 3);
    row_copy(u + 1, t, 2);
    u[6] = q;
    return t[2];
}

KERNEL void all_steps_p384(limb *u)
{
    limb owed = 0;
    UNROLLED
    for (size_t i = 0; i < 6; i++)
        owed = step_p384(u + i, owed);
    row_subtract_within(u + 8, (const limb[]){0 - owed, 0, 0, 0}, 4);
}

/* For 2^521 - 1, all nine steps at once. The quotient is u (1 + 2^521) mod R. */
KERNEL limb all_steps_p521(limb *u)
{
    const limb carry = row_add(u + 8, (const limb[]){u[0] << 9}, 0, 1);
    u[17] = u[8] >> 55;
    UNROLLED
    for (size_t i = 0; i < 8; i++)
        u[9 + i] = u[i] >> 55 | u[i + 1] << 9;
    return carry;
}

/*
 * u[n..2n) = u[0..n)/R mod P, at most P once the returned carry is added to it. On P-224 it is
 * above -P and at most 0. `factor` is -1/P mod 2^64.
 */
KERNEL limb reduce_low_half(limb *u, const limb *p, limb factor, enum reduction reduction, size_t n)
{
    if (reduction == REDUCE_P384) {
        all_steps_p384(u);
        return 0;
    }
    if (reduction == REDUCE_P521)
        return all_steps_p521(u);
    UNROLLED
    for (size_t i = 0; i < n; i++) {
        if (reduction == REDUCE_P224)
            step_p224(u + i, i == 0);
        else if (reduction == REDUCE_P256)
            step_p256(u + i, p);
        else
            row_add_multiple(u + i, p, u[i] * factor, n);
    }
    return 0;
}

#endif
