/*
 * Four numbers side by side in AVX2's lanes, as 2 VECTORS signed digits of DIGIT_BITS each; the
 * including file defines both. Lane j of vector i has digit i of number j in its low half, and
 * digit VECTORS + i in its high half, so that sums and moves between lanes take two at a time.
 *
 * A digit's size is counted in units of 2^(DIGIT_BITS - 1) + 2^8. Numbers are `tight` at size 1.
 */
#ifndef ARITH_X86_DIGITS_KERNEL_H
#define ARITH_X86_DIGITS_KERNEL_H

#include "arith/x86/kernels.h"

#include <immintrin.h>

#define LANES_KERNEL TARGET_ADX KERNEL

typedef int32_t packed __attribute__((vector_size(32), may_alias));
/* One signed number in each lane. Sums wrap around, and only the last has to fit. */
typedef uint64_t column __attribute__((vector_size(32), may_alias));

enum {
    LANES = 4,
    DIGITS = 2 * VECTORS,
    HALF_RADIX = 1 << (DIGIT_BITS - 1),
    DIGIT_MASK = (1 << DIGIT_BITS) - 1,
    NUMBER_LIMBS = LANES * VECTORS
};

LANES_KERNEL bool has_size(const packed *a, int32_t size)
{
    const int32_t most = size * (HALF_RADIX + 256);
    packed beyond = {0};
    for (size_t i = 0; i < VECTORS; i++)
        beyond |= (a[i] > most) | (a[i] < -most);
    return _mm256_movemask_epi8((__m256i)beyond) == 0;
}

/* Digit i in the low half of each lane, which is all that a product reads. */
LANES_KERNEL packed digit_of(const packed *a, size_t i)
{
    return i < VECTORS ? a[i] : (packed)_mm256_shuffle_epi32((__m256i)a[i - VECTORS], 0xf5);
}

/* sum + ab. The barrier keeps the compiler from making all products first, and spilling them. */
LANES_KERNEL column add_product(column sum, packed a, packed b)
{
    sum += (column)_mm256_mul_epi32((__m256i)a, (__m256i)b);
    __asm__("" : "+x"(sum));
    return sum;
}

/* Two digits from the low halves of two columns. */
LANES_KERNEL packed pack(column low, column high)
{
    return (packed)_mm256_blend_epi32((__m256i)low, (__m256i)(high << 32), 0xaa);
}

/* AVX2 cannot shift a signed column. So columns are lifted by 2^63, and their carries with them. */
static const uint64_t lifted_zero = (uint64_t)1 << (63 - DIGIT_BITS);
static const uint64_t lift = ((uint64_t)1 << 63) - ((uint64_t)1 << (63 - DIGIT_BITS));

/* Adds a column to the lifted carry, and takes a tight digit out of that, plus HALF_RADIX. */
LANES_KERNEL column take_digit(column *carry, column next)
{
    next += lift + HALF_RADIX;
    __asm__("" : "+x"(next)); /* not on the carries' path */
    const column sum = next + *carry;
    *carry = sum >> DIGIT_BITS;
    return sum & DIGIT_MASK;
}

/*
 * From size 6 to tight, with one carry out of each digit. One out of the top digit comes back
 * doubled, as 2^522 = 2 modulo 2^521 - 1. Another prime must leave room there.
 */
LANES_KERNEL void tighten(packed *r)
{
    CHECK(has_size(r, 6));
    packed carry = (r[VECTORS - 1] + HALF_RADIX) >> DIGIT_BITS;
    carry = (packed)_mm256_shuffle_epi32((__m256i)carry, 0xb1);
    carry += (packed)((column)carry & UINT32_MAX);
    UNROLLED
    for (size_t i = 0; i < VECTORS; i++) {
        const packed lifted = r[i] + HALF_RADIX;
        r[i] = (lifted & DIGIT_MASK) - HALF_RADIX + carry;
        carry = lifted >> DIGIT_BITS;
    }
}

/* The digit that starts at bit `at` of numbers given as limbs, with a zero limb above them. */
LANES_KERNEL column digit_at_bit(const column *limbs, size_t at)
{
    const size_t i = at / LIMB_BITS, shift = at % LIMB_BITS;
    const column above =
        shift + DIGIT_BITS > LIMB_BITS ? limbs[i + 1] << (LIMB_BITS - shift) : (column){0};
    return (limbs[i] >> shift | above) & DIGIT_MASK;
}

#endif
