/* Montgomery's multiplication modulo an odd P of n limbs, with R = 2^(64n), in constant time. */
#ifndef ARITH_INTEGER_MONTGOMERY_H
#define ARITH_INTEGER_MONTGOMERY_H

#include "arith/integer/limbs.h"

/*
 * r = ab/R, with each row of the product and of the reduction in one pass. For a < R and b < P the
 * running sum, of n limbs, stays below 2P. `factor` is -1/P mod 2^64.
 */
KERNEL void montgomery_multiply(limb *r, const limb *a, const limb *b, const limb *p, limb factor,
                                limb *sum, size_t n)
{
    CHECK(limbs_less_mask(b, p, n) != 0);
    limb top = 0;
    limbs_clear(sum, n);
    for (size_t i = 0; i < n; i++) {
        limb product_carry, reduction_carry;
        const limb low = multiply_add(a[i], b[0], sum[0], 0, &product_carry);
        const limb q = low * factor;
        multiply_add(q, p[0], low, 0, &reduction_carry);
#pragma GCC unroll 6
        for (size_t j = 1; j < n; j++) {
            const limb column = multiply_add(a[i], b[j], sum[j], product_carry, &product_carry);
            sum[j - 1] = multiply_add(q, p[j], column, reduction_carry, &reduction_carry);
        }
        sum[n - 1] = add_carry(product_carry, reduction_carry, &top);
    }
    limbs_reduce_once(r, sum, top, p, n);
}

/* r = 2^exponent mod P, by doubling from P's top bit, which the exponent is not below. */
static inline void power_of_two_modulo(limb *r, size_t exponent, const limb *p, size_t n)
{
    const size_t top = limbs_bits_vartime(p, n) - 1;
    limbs_clear(r, n);
    r[top / LIMB_BITS] = (limb)1 << (top % LIMB_BITS);
    for (size_t i = top; i < exponent; i++)
        limbs_add_modulo(r, r, r, p, n);
}

#endif
