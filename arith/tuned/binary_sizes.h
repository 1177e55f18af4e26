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

/* r = a b + c d, reduced once. */
BINARY_KERNEL void multiply_sum(const struct field *field, limb *r, const limb *a, const limb *b,
                                const limb *c, const limb *d, size_t n)
{
    pair x[MAX_LIMBS], both[2 * MAX_LIMBS], columns[2 * MAX_LIMBS];
    UNROLLED
    for (size_t i = 0; i < n; i++) {
        both[i] = pair_join(pair_load(a + i), pair_load(b + i));
        both[n + i] = pair_join(pair_load(c + i), pair_load(d + i));
        columns[i] = pair_xor(pair_cross(both[i]), pair_cross(both[n + i]));
    }
    binary_columns(columns, both, 2, n);
    binary_reduce(as_binary(field), x, columns, both, n);
    store(r, x, n);
}

/* The ladder calls the products directly, and has the rest inlined. */
struct form {
    size_t n;
    field_binary_fn *multiply;
    field_unary_fn *square;
    void (*multiply_sum)(const struct field *field, limb *r, const limb *a, const limb *b,
                         const limb *c, const limb *d);
};

/* Limb by limb, as the products store them: a vector's load would wait for its parts. */
KERNEL void add_limbs(limb *r, const limb *a, const limb *b, size_t n)
{
    UNROLLED
    for (size_t i = 0; i < n; i++)
        r[i] = opaque(a[i] ^ b[i]);
}

KERNEL void swap_limbs_if(limb *a, limb *b, limb mask, size_t n)
{
    UNROLLED
    for (size_t i = 0; i < n; i++) {
        const limb first = a[i], second = b[i], difference = opaque((first ^ second) & mask);
        a[i] = opaque(first ^ difference);
        b[i] = opaque(second ^ difference);
    }
}

#define ADD(r, a, b) add_limbs(r, a, b, form.n)
#define MUL(r, a, b) form.multiply(field, r, a, b, work)
#define MUL_SUM(r, a, b, c, d) form.multiply_sum(field, r, a, b, c, d)
#define SQR(r, a) form.square(field, r, a, work)
#define SWAP_IF(a, b, mask) swap_limbs_if(a, b, mask, 2 * form.n)
#define TEMPORARY(name) limb name[MAX_LIMBS]

#include "arith/curve/ladder_kernel.h"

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
    }                                                                                              \
    BINARY_TARGET static void multiply_sum_##n(const struct field *field, limb *r, const limb *a,  \
                                               const limb *b, const limb *c, const limb *d)        \
    {                                                                                              \
        multiply_sum(field, r, a, b, c, d, n);                                                     \
    }                                                                                              \
    static void climb_##n(const struct curve *curve, limb *state, const limb *x,                   \
                          const limb *scalar, size_t bits, struct work work)                       \
    {                                                                                              \
        const struct form form = {n, multiply_##n, square_##n, multiply_sum_##n};                  \
        ladder_climb(curve, state, x, scalar, bits, form, work);                                   \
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

static void use_sized_ladder(struct curve *curve)
{
    static ladder_fn *const ladders[MAX_LIMBS + 1] = {[2] = climb_2, climb_3, climb_4, climb_5,
                                                      climb_6,       climb_7, climb_8, climb_9};
    const size_t n = curve->field->words;
    if (curve->ladder != NULL && n >= 2 && n <= MAX_LIMBS)
        curve->ladder = ladders[n];
}
