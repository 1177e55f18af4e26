/*
 * Montgomery's products modulo P-384's prime in AVX2's lanes, on 14 digits of 28 bits: R = 2^392.
 *
 * ab/R is within P/2 of zero while |ab| < 128 P^2, and the reduction adds up to P. So a coordinate,
 * the sum of two products, is below 3P. The greatest ab are a doubling's 6P times 18P, and an
 * addition's C D. Those two are below 11P, as the products before them stay within P/4 of zero.
 */
#include "arith/tuned/prime.h"

enum {
    LIMBS = 6,
    VECTORS = 7,
    DIGIT_BITS = 28,
    BLOCK_COLUMNS = 2 * VECTORS - 1,
    SCRATCH_VECTORS = 4 * VECTORS + 2 * BLOCK_COLUMNS
};

#include "arith/x86/digits_kernel.h"

static const int32_t prime_digits[DIGITS] = {-1, 1 << 4, 0, -(1 << 12), -(1 << 16), [13] = 1 << 20};

/* first + column k of the product of two halves. */
LANES_KERNEL column add_column(column first, const packed *a, const packed *b, size_t k)
{
    UNROLLED
    for (size_t j = 0; j < VECTORS; j++)
        if (j <= k && k - j < VECTORS)
            first = add_product(first, a[j], b[k - j]);
    return first;
}

LANES_KERNEL void multiply_halves(column *r, const packed *a, const packed *b)
{
    __asm__("" : "+r"(a), "+r"(b)); /* read where used: kept, they would be spilled */
    packed held[VECTORS];
    UNROLLED
    for (size_t i = 0; i < VECTORS; i++)
        held[i] = a[i];
    UNROLLED
    for (size_t k = 0; k < BLOCK_COLUMNS; k++)
        r[k] = add_column((column){0}, held, b, k);
}

/* Column k of a block that starts at column `start`, and 0 beside it. */
LANES_KERNEL column column_at(const column *block, size_t start, size_t length, size_t k)
{
    return k >= start && k - start < length ? block[k - start] : (column){0};
}

/* Karatsuba's product, and a quotient's digit from each low column. Those stay below 2^62. */
TARGET_ADX OWN_FRAME void multiply(packed *r, const packed *a, const packed *b, packed *scratch)
{
    CHECK(has_size(a, 3) && has_size(b, 1));
    packed *a_high = scratch, *b_high = a_high + VECTORS, *a_less = b_high + VECTORS,
           *b_less = a_less + VECTORS;
    column *low = (column *)b_less + VECTORS, *high = low + BLOCK_COLUMNS;
    UNROLLED
    for (size_t i = 0; i < VECTORS; i++) {
        a_high[i] = digit_of(a, VECTORS + i);
        b_high[i] = digit_of(b, VECTORS + i);
        a_less[i] = a[i] - a_high[i];
        b_less[i] = b_high[i] - b[i];
    }
    multiply_halves(low, a, b);
    multiply_halves(high, a_high, b_high);

    column quotient[DIGITS], digits[DIGITS], carry = (column){0} + lifted_zero;
    __asm__("" : "+r"(a_less), "+r"(b_less), "+r"(low), "+r"(high));
    UNROLLED
    for (size_t k = 0; k < (size_t)2 * DIGITS; k++) {
        column sum =
            column_at(low, 0, BLOCK_COLUMNS, k) + column_at(low, VECTORS, BLOCK_COLUMNS, k) +
            column_at(high, VECTORS, BLOCK_COLUMNS, k) + column_at(high, DIGITS, BLOCK_COLUMNS, k);
        if (k >= VECTORS)
            sum = add_column(sum, a_less, b_less, k - VECTORS);
        sum += (column_at(quotient, 13, DIGITS, k) << 20) -
               (column_at(quotient, 4, DIGITS, k) << 16) -
               (column_at(quotient, 3, DIGITS, k) << 12);
        carry += column_at(quotient, 1, DIGITS, k) << 4;
        if (k < DIGITS)
            quotient[k] = take_digit(&carry, sum - HALF_RADIX);
        else
            digits[k - DIGITS] = take_digit(&carry, sum);
    }
    UNROLLED
    for (size_t i = 0; i < VECTORS; i++)
        r[i] = pack(digits[i], digits[VECTORS + i]) - HALF_RADIX;
}

/* An element's factor 2^384 becomes R, and the 8 bits that this pushes out come back reduced. */
LANES_KERNEL void from_limbs(packed *r, column *limbs)
{
    const column above = limbs[LIMBS - 1] >> 56;
    column digits[DIGITS];
    digits[0] = (limbs[0] << 8 & DIGIT_MASK) + above;
    UNROLLED
    for (size_t i = 1; i < DIGITS; i++)
        digits[i] = digit_at_bit(limbs, i * DIGIT_BITS - 8) - above * (uint64_t)prime_digits[i];
    UNROLLED
    for (size_t i = 0; i < VECTORS; i++)
        r[i] = pack(digits[i], digits[VECTORS + i]);
}

#include "arith/x86/curve_avx2_kernel.h"

bool p384_use_avx2(struct curve *curve, struct work work)
{
    return use_lanes(curve, prime_p384, work);
}
