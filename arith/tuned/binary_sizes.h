/*
 * GF(2^D) of 2 to 9 limbs, one element at a time, on a CPU's carry-less product. The including file
 * defines what binary_kernel.h asks for, BINARY_TARGET, and pair_load and pair_store for a low
 * limb.
 */
#include "arith/field/binary_kernel.h"

enum {
    MAX_LIMBS = 9
};

BINARY_KERNEL void load(pair *x, const limb *a, size_t n)
{
    UNROLLED
    for (size_t i = 0; i < n; i++)
        x[i] = pair_load(a + i);
}

BINARY_KERNEL void store(limb *r, const pair *x, size_t n)
{
    UNROLLED
    for (size_t i = 0; i < n; i++)
        pair_store(r + i, x[i]);
}

#define DEFINE_KERNELS(n)                                                                          \
    BINARY_TARGET static void multiply_##n(const struct field *field, limb *r, const limb *a,      \
                                           const limb *b, struct work work)                        \
    {                                                                                              \
        (void)work;                                                                                \
        pair x[n], y[n], scratch[3 * (n)];                                                         \
        load(x, a, n);                                                                             \
        load(y, b, n);                                                                             \
        binary_multiply(as_binary(field), x, x, y, scratch, n);                                    \
        store(r, x, n);                                                                            \
    }                                                                                              \
    BINARY_TARGET static void square_##n(const struct field *field, limb *r, const limb *a,        \
                                         struct work work)                                         \
    {                                                                                              \
        (void)work;                                                                                \
        pair x[n], scratch[3 * (n)];                                                               \
        load(x, a, n);                                                                             \
        binary_square(as_binary(field), x, x, scratch, n);                                         \
        store(r, x, n);                                                                            \
    }

DEFINE_KERNELS(2)
DEFINE_KERNELS(3)
DEFINE_KERNELS(4)
DEFINE_KERNELS(5)
DEFINE_KERNELS(6)
DEFINE_KERNELS(7)
DEFINE_KERNELS(8)
DEFINE_KERNELS(9)

BINARY_TARGET static void combine(limb *r, limb a, const limb *x, limb b, const limb *y, size_t n)
{
    pair column = pair_zero();
    for (size_t i = 0; i < n; i++) {
        column = binary_combine(column, pair_of(a), pair_of(x[i]), pair_of(b), pair_of(y[i]));
        pair_store(r + i, column);
    }
    pair_store(r + n, pair_high(column));
}

static void use_sized_kernels(struct binary_field *binary)
{
    static const struct {
        field_binary_fn *multiply;
        field_unary_fn *square;
    } kernels[MAX_LIMBS + 1] = {
        [2] = {multiply_2, square_2}, {multiply_3, square_3}, {multiply_4, square_4},
        {multiply_5, square_5},       {multiply_6, square_6}, {multiply_7, square_7},
        {multiply_8, square_8},       {multiply_9, square_9},
    };
    struct field *field = &binary->field;
    binary->combine = combine;
    if (field->words < 2 || field->words > MAX_LIMBS)
        return;
    field->cost = 30 + 2 * binary_products(binary);
    field->multiply = kernels[field->words].multiply;
    field->square = kernels[field->words].square;
}
