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

/* P = R - c for c = 2^128 + 2^96 - 2^32 + 1, and -1/P is 2^32 + 1. The low limb of qc is u[0]. */
KERNEL void step_p384(limb *u)
{
    static const limb c[] = {0xffffffff00000001, 0xffffffff};
    const limb q = u[0] + (u[0] << 32);
    limb first[2], rest[3] = {0};
    row_multiply(first, c, q, 1);
    row_multiply(rest, c + 1, q, 1);
    row_add_within(rest, (const limb[]){first[1], q, 0}, 3);
    u[6] = q;
    row_subtract_within(u + 1, (const limb[]){rest[0], rest[1], rest[2], 0, 0, 0}, 6);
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
    if (reduction == REDUCE_P521)
        return all_steps_p521(u);
    UNROLLED
    for (size_t i = 0; i < n; i++) {
        if (reduction == REDUCE_P224)
            step_p224(u + i, i == 0);
        else if (reduction == REDUCE_P256)
            step_p256(u + i, p);
        else if (reduction == REDUCE_P384)
            step_p384(u + i);
        else
            row_add_multiple(u + i, p, u[i] * factor, n);
    }
    return 0;
}

#endif
