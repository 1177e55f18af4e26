/* The portable kernels for 16-bit coefficients. */
#include "arith/field/extension_small_kernel.h"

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

static void halve(const struct field *field, limb *r, const limb *a)
{
    const uint16_t p = (uint16_t)as_small(field)->p;
    const coefficient *x = (const coefficient *)a;
    for (size_t start = 0; start < as_small(field)->padded; start += BLOCK) {
        uint16_t block[BLOCK];
        for (size_t i = 0; i < BLOCK; i++)
            block[i] = (uint16_t)(x[start + i] + (p & (0U - (x[start + i] & 1U)))) >> 1;
        memcpy((coefficient *)r + start, block, sizeof block);
    }
}

static void multiply(const struct field *field, limb *r, const limb *a, const limb *b,
                     struct work work)
{
    small_multiply(field, r, a, b, work);
}

void small_extension_use_portable(struct small_extension *small)
{
    small->field.add = add;
    small->field.subtract = subtract;
    small->field.halve = halve;
    small->field.multiply = multiply;
    const size_t degree = small->field.shape.degree;
    small->field.cost = 40 * degree + degree * (small->padded + small->tail_length) / 10;
    reverse(reversed_fold(small), small->fold, small->tail_length);
    reverse(reversed_reciprocal(small), small->reciprocal, small->tail_length);
}
