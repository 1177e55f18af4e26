/* GF(2^D) on PCLMULQDQ, one element at a time. */
#include "arith/field/binary.h"
#include "arith/x86/kernels.h"

#include <immintrin.h>

typedef __m128i pair;

#define BINARY_KERNEL TARGET_ADX KERNEL
#define BINARY_LOOP UNROLLED
#define pair_zero _mm_setzero_si128
#define pair_of(value) _mm_cvtsi64_si128((int64_t)(value))
#define pair_xor _mm_xor_si128
#define pair_join _mm_unpacklo_epi64
#define pair_high(a) _mm_srli_si128(a, 8)
#define pair_times(a, b) _mm_clmulepi64_si128(a, b, 0x00)

BINARY_KERNEL pair pair_cross(pair a)
{
    return _mm_clmulepi64_si128(a, a, 0x10);
}

#include "arith/field/binary_kernel.h"

enum {
    MAX_LIMBS = 9
};

BINARY_KERNEL void load(pair *x, const limb *a, size_t n)
{
    UNROLLED
    for (size_t i = 0; i < n; i++)
        x[i] = _mm_loadu_si64(a + i);
}

BINARY_KERNEL void store(limb *r, const pair *x, size_t n)
{
    UNROLLED
    for (size_t i = 0; i < n; i++)
        _mm_storeu_si64(r + i, x[i]);
}

#define DEFINE_KERNELS(n)                                                                          \
    TARGET_ADX static void multiply_##n(const struct field *field, limb *r, const limb *a,         \
                                        const limb *b, struct work work)                           \
    {                                                                                              \
        (void)work;                                                                                \
        pair x[n], y[n], scratch[3 * (n)];                                                         \
        load(x, a, n);                                                                             \
        load(y, b, n);                                                                             \
        binary_multiply(as_binary(field), x, x, y, scratch, n);                                    \
        store(r, x, n);                                                                            \
    }                                                                                              \
    TARGET_ADX static void square_##n(const struct field *field, limb *r, const limb *a,           \
                                      struct work work)                                            \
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

TARGET_ADX static void combine(limb *r, limb a, const limb *x, limb b, const limb *y, size_t n)
{
    pair column = pair_zero();
    for (size_t i = 0; i < n; i++) {
        column = binary_combine(column, pair_of(a), pair_of(x[i]), pair_of(b), pair_of(y[i]));
        _mm_storeu_si64(r + i, column);
    }
    _mm_storeu_si64(r + n, pair_high(column));
}

void binary_field_use_clmul(struct binary_field *binary)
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
