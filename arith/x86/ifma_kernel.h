/*
 * Eight products modulo P at once, on AVX-512 IFMA. A number is n digits of 52 bits, and vector i
 * holds digit i of all eight. Operands have digits below 2^52. Results have digits below 2^58,
 * and carry() makes operands of their sums and differences.
 *
 * Montgomery's reduction takes `steps` steps, so R = 2^(52 steps). All but the last add a multiple
 * of P' = -P/P mod 2^52 times P, which is -1 mod 2^52: the digit to be cleared is then its own
 * quotient, and no multiplication stands between one step and the next. The last uses P itself,
 * which leaves a result below ab/R + 2P.
 */
#ifndef ARITH_X86_IFMA_KERNEL_H
#define ARITH_X86_IFMA_KERNEL_H

#include "arith/field/prime.h"
#include "arith/x86/kernels.h"

#include <immintrin.h>

#define IFMA_KERNEL TARGET_AVX512 KERNEL

enum {
    DIGIT_BITS = 52,
    MAX_DIGITS = 11,
    LANES = 8,
    CONSTANT_STEPS = 2
};

static const limb digit_mask = ((limb)1 << DIGIT_BITS) - 1;

/* Known when compiling. */
struct ifma_size {
    size_t n;
    size_t steps;
    /* 0 for any P. For a P that is -1 mod 2^52 itself, the non-zero digits of `fold`, a bit each.
     */
    uint32_t sparse;
};

struct ifma_modulus {
    limb p[MAX_DIGITS];
    limb fold[MAX_DIGITS]; /* (P' + 1)/2^52 */
    limb montgomery;       /* -1/P mod 2^52 */
};

IFMA_KERNEL __m512i broadcast(limb value)
{
    return _mm512_set1_epi64((int64_t)value);
}

/* For values from 0 to below 2^(52n), in digits of either sign. */
IFMA_KERNEL void carry(__m512i *a, size_t n)
{
    UNROLLED
    for (size_t i = 1; i < n; i++) {
        a[i] = _mm512_add_epi64(a[i], _mm512_srai_epi64(a[i - 1], DIGIT_BITS));
        a[i - 1] = _mm512_and_si512(a[i - 1], broadcast(digit_mask));
    }
    CHECK(_mm512_cmpgt_epu64_mask(a[n - 1], broadcast(digit_mask)) == 0);
}

/* The two halves of a column are summed apart, which halves the longest chain. */
struct column {
    __m512i low, high;
};

/* What the quotients so far add to column k. */
IFMA_KERNEL void add_quotients(struct column *sum, const struct ifma_modulus *modulus,
                               const __m512i *q, size_t k, struct ifma_size size)
{
    const uint32_t used = size.sparse != 0 ? size.sparse : (1U << size.n) - 1;
    UNROLLED
    for (size_t j = 0; j < size.steps; j++) {
        if (j >= k)
            continue;
        const bool plain = j + 1 == size.steps && size.sparse == 0;
        const limb *multiple = plain ? modulus->p : modulus->fold;
        const size_t i = plain ? k - j : k - j - 1;
        if (i > 0 && (used >> (i - 1) & 1) != 0)
            sum->high = _mm512_madd52hi_epu64(sum->high, q[j], broadcast(multiple[i - 1]));
        if ((used >> i & 1) != 0)
            sum->low = _mm512_madd52lo_epu64(sum->low, q[j], broadcast(multiple[i]));
    }
}

/* Column k becomes a quotient and a carry, or a digit of the result. Returns the carry. */
IFMA_KERNEL __m512i settle(__m512i *r, const struct ifma_modulus *modulus, __m512i *q,
                           struct column sum, __m512i carried, size_t k, struct ifma_size size)
{
    const __m512i zero = _mm512_setzero_si512();
    /* The product is ready long before the quotients, so it stays out of their chains. */
    carried = _mm512_add_epi64(_mm512_add_epi64(sum.low, sum.high), carried);
    sum = (struct column){zero, zero};
    add_quotients(&sum, modulus, q, k, size);
    const __m512i column = _mm512_add_epi64(_mm512_add_epi64(sum.high, carried), sum.low);
    if (k >= size.steps) {
        r[k - size.steps] = column;
        return zero;
    }
    q[k] = column; /* IFMA reads the low 52 bits only */
    if (k + 1 < size.steps || size.sparse != 0)
        return _mm512_srli_epi64(column, DIGIT_BITS);
    /* Adding q P clears the low digit, so it rounds the column up. */
    q[k] = _mm512_madd52lo_epu64(zero, column, broadcast(modulus->montgomery));
    return _mm512_srli_epi64(_mm512_add_epi64(column, broadcast(digit_mask)), DIGIT_BITS);
}

IFMA_KERNEL struct column product_column(const __m512i *a, const __m512i *b, size_t k, size_t n)
{
    struct column sum = {_mm512_setzero_si512(), _mm512_setzero_si512()};
    UNROLLED
    for (size_t i = 0; i < n; i++) {
        if (i < k && k - i <= n)
            sum.high = _mm512_madd52hi_epu64(sum.high, a[i], b[k - i - 1]);
        if (i <= k && k - i < n)
            sum.low = _mm512_madd52lo_epu64(sum.low, a[i], b[k - i]);
    }
    return sum;
}

IFMA_KERNEL struct column scaled_column(const __m512i *a, const __m512i *c, size_t k, size_t n)
{
    struct column sum = {_mm512_setzero_si512(), _mm512_setzero_si512()};
    UNROLLED
    for (size_t i = 0; i < n; i++) {
        if (k > 0 && k <= n)
            sum.high = _mm512_madd52hi_epu64(sum.high, a[i], c[i * n + k - 1]);
        if (k < n)
            sum.low = _mm512_madd52lo_epu64(sum.low, a[i], c[i * n + k]);
    }
    return sum;
}

/* Settles `sum` for each column k. As a loop this is too large for clang to unroll. */
/* clang-format off */
#define SETTLE(sum, column) \
    if ((k = (column)) < size.steps + size.n) carried = settle(r, modulus, q, sum, carried, k, size);
#define SETTLE_4(sum, first) \
    SETTLE(sum, first) SETTLE(sum, (first) + 1) SETTLE(sum, (first) + 2) SETTLE(sum, (first) + 3)
#define SETTLE_ALL(sum) \
    __m512i q[MAX_DIGITS], carried = _mm512_setzero_si512(); \
    size_t k; \
    SETTLE_4(sum, 0) SETTLE_4(sum, 4) SETTLE_4(sum, 8) SETTLE_4(sum, 12) SETTLE_4(sum, 16) \
    SETTLE(sum, 20) SETTLE(sum, 21)
/* clang-format on */

/* r = ab/R mod P, below ab/R + 2P. r is neither operand. */
IFMA_KERNEL void ifma_multiply(__m512i *r, const struct ifma_modulus *modulus, const __m512i *a,
                               const __m512i *b,
                               struct ifma_size size){SETTLE_ALL(product_column(a, b, k, size.n))}

/*
 * r = ac mod P, below 3P, for a constant in each lane. c[i n + j] is digit j of
 * c 2^(52 (i + CONSTANT_STEPS)) mod P: with a multiple for each digit, two steps reduce the sum.
 */
IFMA_KERNEL void ifma_scale(__m512i *r, const struct ifma_modulus *modulus, const __m512i *a,
                            const __m512i *c, struct ifma_size size)
{
    size.steps = CONSTANT_STEPS;
    SETTLE_ALL(scaled_column(a, c, k, size.n))
}

#endif
