/* What curve_ifma.c and curve_ifma_sum.c share. */
#ifndef ARITH_X86_CURVE_IFMA_H
#define ARITH_X86_CURVE_IFMA_H

#include "arith/curve/curve.h"
#include "arith/x86/ifma_kernel.h"

/* ifma_multiply and carry, for the curve's size. r may be an operand. */
typedef void lanes_multiply_fn(__m512i *r, const struct ifma_modulus *modulus, const __m512i *a,
                               const __m512i *b);

struct ifma_curve {
    size_t n;
    lanes_multiply_fn *multiply;
    struct ifma_modulus modulus;
    limb unit[MAX_DIGITS];      /* R mod P, in limbs: see curve.h */
    limb half_bias[MAX_DIGITS]; /* 3P */
    limb bias[MAX_DIGITS];      /* 6P */
    __m512i constants[];        /* n^2, for A, 3B, A, 3B, -A^2, A, 3 */
};

/* A point is n vectors with the lanes X, Y, Z, X, Y, Z. */
enum {
    X_LANES = 0x09,
    Y_LANES = 0x12,
    Z_LANES = 0x24,
    CROSS_LANES = 0x38
};

sum_entries_fn ifma_sum_entries;

#endif
