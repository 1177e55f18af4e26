/* Products modulo 2^521 - 1 in AVX2's lanes, on 18 digits of 29 bits. They take no factor. */
#include "arith/tuned/prime.h"

enum {
    LIMBS = 9,
    VECTORS = 9,
    DIGIT_BITS = 29,
    THIRD = 6,
    DIAGONALS = 4 * THIRD,
    SCRATCH_VECTORS = 2 * DIAGONALS + 9 * THIRD
};

#include "arith/x86/digits_kernel.h"

static const int32_t prime_digits[DIGITS] = {[0] = -1, [17] = 1 << 28};

/* r = first + Tv, for the square matrix T that has diagonal[i - j] in row i and column j. */
LANES_KERNEL void add_block(column *r, const column *first, const packed *diagonal,
                            const packed *vector)
{
    __asm__("" : "+r"(diagonal), "+r"(vector)); /* read where used: kept, they would be spilled */
    packed v[THIRD];
    UNROLLED
    for (size_t j = 0; j < THIRD; j++)
        v[j] = vector[j];
    UNROLLED
    for (size_t i = 0; i < THIRD; i++) {
        column sum = first != NULL ? first[i] : (column){0};
        UNROLLED
        for (size_t j = 0; j < THIRD; j++)
            sum = add_product(sum, v[j], *(diagonal + i - j));
        r[i] = sum;
    }
}

/*
 * As 2^522 = 2, the columns are the matrix of the t[i - j] times a's digits, where t[k] is digit k
 * of b, or twice digit 18 + k for a negative k. Such a matrix of 3 by 3 blocks T[-2] to T[2] takes
 * six products of blocks in place of nine. With S[k] = T[k - 1] + T[k] + T[k + 1]:
 *
 *   U = T[-1] (a1 - a2)    r0 = S[-1] a2 + U + V
 *   V = T[0] (a0 - a2)     r1 = S[0] a1 - U + W
 *   W = T[1] (a0 - a1)     r2 = S[1] a0 - V - W
 *
 * Each factor has size 6 at most, and fits 32 bits. A column is at most 3 * 35 products of tight
 * digits, and 2^63 is nearly 128.
 */
TARGET_ADX OWN_FRAME void multiply(packed *r, const packed *a, const packed *b, packed *scratch)
{
    CHECK(has_size(a, 3) && has_size(b, 1));
    packed *t = scratch + DIAGONALS / 2, *s = t + DIAGONALS;
    packed *thirds = s + DIAGONALS / 2, *differences = thirds + DIGITS;
    UNROLLED
    for (ptrdiff_t i = 0; i < THIRD; i++) {
        const packed x = digit_of(b, (size_t)i), y = digit_of(b, (size_t)i + THIRD),
                     z = digit_of(b, (size_t)i + DIGITS - THIRD);
        t[i - THIRD - THIRD] = y + y;
        t[i - THIRD] = z + z;
        t[i] = x;
        t[i + THIRD] = y;
        s[i + THIRD] = x + y + z;
        s[i] = s[i + THIRD] + z;
        s[i - THIRD] = s[i] + y;
        s[i - THIRD - THIRD] = s[i - THIRD] + x;
    }
    UNROLLED
    for (size_t i = 0; i < THIRD; i++) {
        const packed a0 = digit_of(a, i), a1 = digit_of(a, i + THIRD),
                     a2 = digit_of(a, i + DIGITS - THIRD);
        thirds[i] = a0;
        thirds[i + THIRD] = a1;
        thirds[i + DIGITS - THIRD] = a2;
        differences[i] = a1 - a2;
        differences[i + THIRD] = a0 - a2;
        differences[i + DIGITS - THIRD] = a0 - a1;
    }

    column *uvw = (column *)differences + DIGITS, *digits = (column *)differences;
    UNROLLED
    for (size_t k = 0; k < DIGITS; k += THIRD)
        add_block(uvw + k, NULL, t - THIRD + k, differences + k);
    column carry = (column){0} + lifted_zero;
    UNROLLED
    for (size_t k = 0; k < DIGITS; k += THIRD) {
        column sums[THIRD];
        __asm__("" : "+r"(uvw));
        UNROLLED
        for (size_t i = 0; i < THIRD; i++) {
            const column u = uvw[i], v = uvw[i + THIRD], w = uvw[i + DIGITS - THIRD];
            sums[i] = k == 0 ? u + v : k == THIRD ? w - u : -(v + w);
        }
        add_block(sums, sums, s - THIRD + k, thirds + DIGITS - THIRD - k);
        UNROLLED
        for (size_t i = 0; i < THIRD; i++)
            digits[k + i] = take_digit(&carry, sums[i]);
    }
    const column lowest = digits[0] + carry + carry;
    digits[0] = lowest & DIGIT_MASK;
    digits[1] += (lowest >> DIGIT_BITS) - (2 * lifted_zero >> DIGIT_BITS);
    UNROLLED
    for (size_t i = 0; i < VECTORS; i++)
        r[i] = pack(digits[i], digits[VECTORS + i]) - HALF_RADIX;
}

/* An element has the factor 2^576 = 2^55, which a rotation of its 521 bits takes off. */
LANES_KERNEL void from_limbs(packed *r, column *limbs)
{
    limbs[LIMBS - 1] |= limbs[0] << 9;
    UNROLLED
    for (size_t i = 0; i < VECTORS; i++)
        r[i] = pack(digit_at_bit(limbs, 55 + i * DIGIT_BITS),
                    digit_at_bit(limbs, 55 + (VECTORS + i) * DIGIT_BITS));
}

#include "arith/x86/curve_avx2_kernel.h"

bool p521_use_avx2(struct curve *curve, struct work work)
{
    return use_lanes(curve, prime_p521, work);
}
