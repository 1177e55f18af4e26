/*
 * Extension fields with P below 2^51 and a degree up to 24, one coefficient in each of IFMA's
 * lanes. A column is summed in a low and a high part of 52 bits, each far below 2^64.
 */
#include "arith/field/extension_large.h"

#include "arith/x86/ifma_kernel.h"

enum {
    MAX_SIZE = 3, /* vectors */
    LAST_STEP_BITS = 2 * LIMB_BITS - 2 * DIGIT_BITS
};

IFMA_KERNEL void add_product(struct column *sum, __m512i a, __m512i b)
{
    sum->low = _mm512_madd52lo_epu64(sum->low, a, b);
    sum->high = _mm512_madd52hi_epu64(sum->high, a, b);
}

/* x/2^bits mod P, plus `above`. Adding a multiple of P to clear the low bits rounds x up. */
IFMA_KERNEL __m512i shift_down(const struct field *field, __m512i x, __m512i above, limb bits)
{
    const __m512i factor = broadcast(as_large(field)->montgomery << (DIGIT_BITS - bits));
    const __m512i quotient = _mm512_madd52lo_epu64(_mm512_setzero_si512(), x, factor);
    const __m512i rounded =
        _mm512_srlv_epi64(x + broadcast(((limb)1 << bits) - 1), broadcast(bits));
    return _mm512_madd52hi_epu64(rounded + above, quotient, broadcast(field->shape.p.limb[0]));
}

/* sum/R mod P, below 2P. */
IFMA_KERNEL __m512i reduce(const struct field *field, struct column sum)
{
    const __m512i zero = _mm512_setzero_si512();
    const __m512i first = shift_down(field, sum.low, sum.high, DIGIT_BITS);
    return shift_down(field, shift_down(field, first, zero, DIGIT_BITS), zero, LAST_STEP_BITS);
}

IFMA_KERNEL __m512i below_p(const struct field *field, __m512i x)
{
    return _mm512_min_epu64(x, x - broadcast(field->shape.p.limb[0]));
}

/* The columns from X^D on go back in through the rows of `fold`. */
IFMA_KERNEL void multiply(const struct field *field, limb *r, const limb *a, const limb *b,
                          size_t size)
{
    const size_t degree = field->shape.degree;
    const __m512i zero = _mm512_setzero_si512();
    struct column sum[2 * MAX_SIZE];
    __m512i shifted[MAX_SIZE + 1];
    UNROLLED
    for (size_t v = 0; v < size; v++) {
        sum[v] = sum[size + v] = (struct column){zero, zero};
        shifted[v] = _mm512_loadu_si512(b + v * LANES);
    }
    shifted[size] = zero;
    for (size_t lane = 0; lane < least(degree, LANES); lane++) {
        UNROLLED
        for (size_t k = 0; k < size * (size + 1); k++)
            add_product(&sum[k % size + k / size], broadcast(a[k % size * LANES + lane]),
                        shifted[k / size]);
        UNROLLED
        for (size_t down = 0; down <= size; down++)
            shifted[size - down] = _mm512_alignr_epi64(
                shifted[size - down], down < size ? shifted[size - down - 1] : zero, LANES - 1);
    }

    ALIGNED limb columns[2 * MAX_SIZE * LANES];
    UNROLLED
    for (size_t v = size - 1; v < 2 * size; v++)
        _mm512_store_si512(columns + v * LANES, reduce(field, sum[v]));
    const limb *row = as_large(field)->fold;
    for (size_t k = degree; k < 2 * degree - 1; k++, row += size * LANES) {
        UNROLLED
        for (size_t v = 0; v < size; v++)
            add_product(&sum[v], broadcast(columns[k]), _mm512_load_si512(row + v * LANES));
    }
    UNROLLED
    for (size_t v = 0; v < size; v++) {
        const __mmask8 used = (__mmask8)(((1U << degree) - 1) >> (v * LANES));
        _mm512_storeu_si512(r + v * LANES,
                            _mm512_maskz_mov_epi64(used, below_p(field, reduce(field, sum[v]))));
    }
}

#define DEFINE_MULTIPLY(size)                                                                      \
    TARGET_AVX512 static void multiply_##size(const struct field *field, limb *r, const limb *a,   \
                                              const limb *b, struct work work)                     \
    {                                                                                              \
        (void)work;                                                                                \
        multiply(field, r, a, b, size);                                                            \
    }

DEFINE_MULTIPLY(1)
DEFINE_MULTIPLY(2)
DEFINE_MULTIPLY(3)

TARGET_AVX512 static void add(const struct field *field, limb *r, const limb *a, const limb *b)
{
    for (size_t i = 0; i < field->words; i += LANES)
        _mm512_storeu_si512(r + i,
                            below_p(field, _mm512_loadu_si512(a + i) + _mm512_loadu_si512(b + i)));
}

TARGET_AVX512 static void subtract(const struct field *field, limb *r, const limb *a, const limb *b)
{
    const __m512i p = broadcast(field->shape.p.limb[0]);
    for (size_t i = 0; i < field->words; i += LANES)
        _mm512_storeu_si512(
            r + i, below_p(field, _mm512_loadu_si512(a + i) + p - _mm512_loadu_si512(b + i)));
}

TARGET_AVX512 static void halve(const struct field *field, limb *r, const limb *a)
{
    const __m512i p = broadcast(field->shape.p.limb[0]);
    for (size_t i = 0; i < field->words; i += LANES) {
        const __m512i x = _mm512_loadu_si512(a + i);
        _mm512_storeu_si512(r + i, _mm512_srli_epi64(x + (p & -(x & broadcast(1))), 1));
    }
}

size_t large_extension_ifma_words(const struct field_shape *shape)
{
    const size_t size = divide_up(shape->degree, LANES);
    return nat_bits_vartime(&shape->p) < DIGIT_BITS && size <= MAX_SIZE ? size * LANES : 0;
}

void large_extension_use_ifma(struct large_extension *large, struct work work)
{
    static field_binary_fn *const multiplications[] = {NULL, multiply_1, multiply_2, multiply_3};
    struct field *field = &large->field;
    const size_t words = field->words;
    limb x[MAX_SIZE * LANES] = {0, field->one[0]};
    for (limb *row = large->fold; row < large->fold + (field->shape.degree - 2) * words;
         row += words)
        field_multiply(field, row + words, row, x, work);
    field->add = add;
    field->subtract = subtract;
    field->halve = halve;
    field->multiply = multiplications[words / LANES];
}
