/*
 * The product of 16-bit coefficients, in loops of a fixed length that compilers vectorise. A back
 * end compiles it again for its own vectors.
 */
#ifndef ARITH_FIELD_EXTENSION_SMALL_KERNEL_H
#define ARITH_FIELD_EXTENSION_SMALL_KERNEL_H

#include "arith/field/extension_small.h"

typedef int16_t __attribute__((may_alias)) factor;

/* b backwards, between two blocks of zeros, so that a column of a product is a dot product. */
static inline void reverse(factor *reversed, const coefficient *b, size_t length)
{
    memset(reversed, 0, (length + (size_t)2 * BLOCK) * sizeof *reversed);
    for (size_t i = 0; i < length; i++)
        reversed[BLOCK + i] = (int16_t)b[length - 1 - i];
}

/* Column k of a b, for a padded a. */
KERNEL uint32_t column(const coefficient *a, size_t padded, const factor *reversed, size_t length,
                       size_t k)
{
    const size_t start = excess(k + 1, length) / BLOCK * BLOCK;
    const size_t count = divide_up(excess(least(k + 1, padded), start), BLOCK) * BLOCK;
    const factor *x = (const factor *)a + start, *y = reversed + (BLOCK + length + start - 1 - k);
    int32_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += x[i] * y[i];
    return (uint32_t)sum;
}

static inline factor *reversed_fold(const struct small_extension *small)
{
    return (factor *)small->prepared;
}

static inline factor *reversed_reciprocal(const struct small_extension *small)
{
    return reversed_fold(small) + small->padded + (size_t)2 * BLOCK;
}

KERNEL void small_multiply(const struct field *field, limb *r, const limb *a, const limb *b,
                           struct work work)
{
    const struct small_extension *small = as_small(field);
    const size_t d = field->shape.degree, tail = small->tail_length;
    const coefficient *x = (const coefficient *)a;
    /* Read once: to the compiler, storing a coefficient might change any of them. */
    const size_t padded = small->padded, octets = padded * sizeof *x;
    const uint32_t p = small->p, inverse = small->inverse;
    const factor *fold = reversed_fold(small), *reciprocal = reversed_reciprocal(small);
    factor *y = (factor *)take_coefficients(small, &work);
    coefficient *high = take_coefficients(small, &work);
    coefficient *quotient = take_coefficients(small, &work);
    reverse(y, (const coefficient *)b, d);

    memset(high, 0, octets);
    for (size_t k = 0; k + 1 < d; k++)
        high[k] = reduce_coefficient(column(x, padded, y, d, d + k), p, inverse);
    memcpy(quotient, high, octets);
    for (size_t k = 0; k + 1 < tail; k++)
        quotient[k] =
            reduce_coefficient(high[k] + column(high, padded, reciprocal, tail, d + k), p, inverse);

    coefficient *low = high; /* whose padding is zero */
    for (size_t k = 0; k < d; k++)
        low[k] = reduce_coefficient(
            column(x, padded, y, d, k) + column(quotient, padded, fold, tail, k), p, inverse);
    memcpy(r, low, octets);
}

#endif
