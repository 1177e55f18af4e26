/* The kernels for 16-bit coefficients, in loops of a fixed length that compilers vectorise. */
#include "arith/field/extension_small.h"

typedef int16_t __attribute__((may_alias)) factor;

/* r = a + sign b + offset, plus P if that is negative. */
KERNEL void combine(const struct field *field, limb *r, const limb *a, const limb *b, int16_t sign,
                    int16_t offset)
{
    const int16_t p = (int16_t)as_small(field)->p;
    const factor *x = (const factor *)a, *y = (const factor *)b;
    for (size_t start = 0; start < as_small(field)->padded; start += BLOCK) {
        int16_t block[BLOCK];
        for (size_t i = 0; i < BLOCK; i++) {
            const int16_t sum = (int16_t)(x[start + i] + sign * y[start + i] + offset);
            block[i] = (int16_t)(sum + (sum >> 15 & p));
        }
        memcpy((factor *)r + start, block, sizeof block);
    }
}

static void add(const struct field *field, limb *r, const limb *a, const limb *b)
{
    combine(field, r, a, b, 1, (int16_t)(0 - as_small(field)->p));
}

static void subtract(const struct field *field, limb *r, const limb *a, const limb *b)
{
    combine(field, r, a, b, -1, 0);
}

/* b backwards, between two blocks of zeros, so that a column of a product is a dot product. */
static void reverse(factor *reversed, const coefficient *b, size_t length)
{
    memset(reversed, 0, (length + (size_t)2 * BLOCK) * sizeof *reversed);
    for (size_t i = 0; i < length; i++)
        reversed[BLOCK + i] = (int16_t)b[length - 1 - i];
}

/* Column k of a b, for a padded a. */
KERNEL uint32_t column(const struct small_extension *small, const coefficient *a,
                       const factor *reversed, size_t length, size_t k)
{
    const size_t start = excess(k + 1, length) / BLOCK * BLOCK;
    const size_t count = divide_up(excess(least(k + 1, small->padded), start), BLOCK) * BLOCK;
    const factor *x = (const factor *)a + start, *y = reversed + (BLOCK + length + start - 1 - k);
    int32_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += x[i] * y[i];
    return (uint32_t)sum;
}

static factor *reversed_fold(const struct small_extension *small)
{
    return (factor *)small->prepared;
}

static factor *reversed_reciprocal(const struct small_extension *small)
{
    return reversed_fold(small) + small->padded + (size_t)2 * BLOCK;
}

KERNEL void multiply(const struct field *field, limb *r, const limb *a, const limb *b)
{
    const struct small_extension *small = as_small(field);
    const size_t d = field->shape.degree, tail = small->tail_length;
    const coefficient *x = (const coefficient *)a;
    factor y[d + (size_t)2 * BLOCK];
    coefficient high[small->padded], quotient[small->padded];
    reverse(y, (const coefficient *)b, d);

    memset(high, 0, sizeof high);
    for (size_t k = 0; k + 1 < d; k++)
        high[k] = small_reduce(small, column(small, x, y, d, d + k));
    memcpy(quotient, high, sizeof high);
    for (size_t k = 0; k + 1 < tail; k++)
        quotient[k] = small_reduce(
            small, high[k] + column(small, high, reversed_reciprocal(small), tail, d + k));

    coefficient *low = high; /* whose padding is zero */
    for (size_t k = 0; k < d; k++)
        low[k] = small_reduce(small, column(small, x, y, d, k) +
                                         column(small, quotient, reversed_fold(small), tail, k));
    memcpy(r, low, sizeof high);
}

static void multiply_baseline(const struct field *field, limb *r, const limb *a, const limb *b)
{
    multiply(field, r, a, b);
}

TARGET_ADX static void multiply_avx2(const struct field *field, limb *r, const limb *a,
                                     const limb *b)
{
    multiply(field, r, a, b);
}

void small_extension_use_portable(struct small_extension *small, enum backend backend)
{
    small->field.add = add;
    small->field.subtract = subtract;
    small->field.multiply = backend >= BACKEND_ADX ? multiply_avx2 : multiply_baseline;
    reverse(reversed_fold(small), small->fold, small->tail_length);
    reverse(reversed_reciprocal(small), small->reciprocal, small->tail_length);
}
