/*
 * Extension fields of up to about 256 bits in AVX-512 registers. A polynomial is `size` vectors of
 * sixteen 32-bit lanes. One VNNI instruction multiplies a group of coefficients of one operand,
 * four octets if P < 128 and else two words, by as many neighbours in each lane of the other.
 */
#include "arith/field/extension_small.h"
#include "arith/x86/kernels.h"

#include <immintrin.h>

#define VNNI_KERNEL TARGET_AVX512 KERNEL

enum {
    LANES = 16,
    MAX_SIZE = 11
};

/* Known when compiling. */
struct vnni_size {
    size_t size;
    size_t group; /* 4 or 2 */
};

/* Lanes move up by `count`, and the top ones of the vector below come in. */
#define SHIFT_UP(vector, below, count) _mm512_alignr_epi32(vector, below, LANES - (count))

/* Lane k gets the coefficients k, k - 1, ... of b, packed. There is one vector more than in b. */
VNNI_KERNEL void make_windows(__m512i *windows, const __m512i *b, struct vnni_size s)
{
    __m512i below = _mm512_setzero_si512(), pairs_below = below;
    UNROLLED
    for (size_t v = 0; v <= s.size; v++) {
        const __m512i here = v < s.size ? b[v] : _mm512_setzero_si512();
        const __m512i previous = SHIFT_UP(here, below, 1);
        const __m512i pairs = here | (s.group == 4 ? _mm512_slli_epi32(previous, 8)
                                                   : _mm512_slli_epi32(previous, 16));
        windows[v] = pairs;
        if (s.group == 4)
            windows[v] |= _mm512_slli_epi32(SHIFT_UP(pairs, pairs_below, 2), 16);
        below = here;
        pairs_below = pairs;
    }
}

/* sum += a b, in vectors first to end - 1 only. a is `length` coefficients, packed in groups. */
VNNI_KERNEL void convolve(__m512i *sum, size_t first, size_t end, const uint32_t *a, size_t length,
                          const __m512i *b, struct vnni_size s)
{
    __m512i windows[MAX_SIZE + 1];
    make_windows(windows, b, s);
    for (size_t offset = 0; offset < least(length, LANES); offset += s.group, a++) {
        UNROLLED
        for (size_t i = 0; i < s.size; i++) {
            if (i * LANES >= length)
                continue;
            const __m512i group = _mm512_set1_epi32((int)a[i * LANES / s.group]);
            UNROLLED
            for (size_t v = 0; v <= s.size; v++)
                if (first <= i + v && i + v < end)
                    sum[i + v] = s.group == 4 ? _mm512_dpbusd_epi32(sum[i + v], windows[v], group)
                                              : _mm512_dpwssd_epi32(sum[i + v], windows[v], group);
        }
        UNROLLED
        for (size_t down = 0; down <= s.size; down++) {
            const size_t v = s.size - down;
            const __m512i below = v > 0 ? windows[v - 1] : _mm512_setzero_si512();
            windows[v] =
                s.group == 4 ? SHIFT_UP(windows[v], below, 4) : SHIFT_UP(windows[v], below, 2);
        }
    }
}

/* small_reduce in each lane. */
VNNI_KERNEL __m512i reduce(const struct small_extension *small, __m512i x)
{
    const __m512i p = _mm512_set1_epi32((int)small->p);
    const __m512i inverse = _mm512_set1_epi32((int)small->inverse);
    const __m512i even = _mm512_mul_epu32(x, inverse);
    const __m512i odd = _mm512_mul_epu32(_mm512_srli_epi64(x, 32), inverse);
    const __m512i quotient = _mm512_mask_shuffle_epi32(odd, 0x5555, even, _MM_PERM_DDBB);
    const __m512i rest = _mm512_sub_epi32(x, _mm512_mullo_epi32(quotient, p));
    return _mm512_min_epu32(rest, _mm512_sub_epi32(rest, p));
}

/* Vector v of sum div X^D. */
VNNI_KERNEL __m512i high_part(const struct small_extension *small, const __m512i *sum, size_t v,
                              struct vnni_size s)
{
    const __m512i index = _mm512_add_epi32(
        _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
        _mm512_set1_epi32((int)(small->field.shape.degree - (s.size - 1) * LANES)));
    return _mm512_permutex2var_epi32(sum[s.size - 1 + v], index, sum[s.size + v]);
}

/* Two vectors make a block. Lanes from the degree on become zero. */
VNNI_KERNEL void store(const struct small_extension *small, limb *r, __m512i *sum,
                       struct vnni_size s)
{
    const size_t last_lanes = small->field.shape.degree - (s.size - 1) * LANES;
    sum[s.size - 1] = _mm512_maskz_mov_epi32((__mmask16)((1U << last_lanes) - 1), sum[s.size - 1]);
    UNROLLED
    for (size_t v = 0; v < s.size; v += 2) {
        const __m512i upper = v + 1 < s.size ? reduce(small, sum[v + 1]) : _mm512_setzero_si512();
        const __m512i mixed = _mm512_packus_epi32(reduce(small, sum[v]), upper);
        _mm512_storeu_si512(
            (coefficient *)r + v * LANES,
            _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), mixed));
    }
}

VNNI_KERNEL void multiply(const struct field *field, limb *r, const limb *a, const limb *b,
                          struct vnni_size s)
{
    const struct small_extension *small = as_small(field);
    const size_t tail = small->tail_length;
    __m512i sum[2 * MAX_SIZE], correction[2 * MAX_SIZE], x[MAX_SIZE];
    ALIGNED uint32_t groups[(MAX_SIZE + 1) * LANES / 2];
    UNROLLED
    for (size_t v = 0; v < s.size; v++) {
        sum[v] = sum[s.size + v] = correction[v] = correction[s.size + v] = _mm512_setzero_si512();
        x[v] = _mm512_cvtepu16_epi32(_mm256_loadu_si256((const __m256i *)b + v));
        if (v % 2 != 0)
            continue;
        const __m512i block = _mm512_loadu_si512((const coefficient *)a + v * LANES);
        if (s.group == 4)
            _mm256_store_si256((__m256i *)groups + v / 2, _mm512_cvtepi16_epi8(block));
        else
            _mm512_store_si512(groups + v * LANES / 2, block);
    }
    convolve(sum, 0, 2 * s.size, groups, s.size * LANES, x, s);

    UNROLLED
    for (size_t v = 0; v < s.size; v++)
        x[v] = reduce(small, high_part(small, sum, v, s));
    if (tail > 2) { /* or else the product with the reciprocal stays below X^D */
        convolve(correction, s.size - 1, 2 * s.size, small->prepared + small->padded, tail, x, s);
        UNROLLED
        for (size_t v = 0; v < s.size; v++)
            if (v * LANES < tail)
                x[v] = reduce(small, _mm512_add_epi32(x[v], high_part(small, correction, v, s)));
    }
    convolve(sum, 0, s.size, small->prepared, tail, x, s);
    store(small, r, sum, s);
}

#define DEFINE_MULTIPLY(size, group)                                                               \
    TARGET_AVX512 static void multiply_##size##_##group(                                           \
        const struct field *field, limb *r, const limb *a, const limb *b, struct work work)        \
    {                                                                                              \
        (void)work;                                                                                \
        multiply(field, r, a, b, (struct vnni_size){size, group});                                 \
    }

/* clang-format off */
#define EACH_SIZE(f) f(1, 2) f(2, 2) f(3, 2) f(3, 4) f(4, 4) f(5, 4) f(6, 4) f(7, 4) f(8, 4) \
                     f(9, 4) f(10, 4) f(11, 4)
/* clang-format on */

EACH_SIZE(DEFINE_MULTIPLY)

TARGET_AVX512 static void add(const struct field *field, limb *r, const limb *a, const limb *b)
{
    const __m512i p = _mm512_set1_epi16((int16_t)as_small(field)->p);
    for (size_t i = 0, words = field->words; i < words; i += 8) {
        const __m512i sum = _mm512_add_epi16(_mm512_loadu_si512(a + i), _mm512_loadu_si512(b + i));
        _mm512_storeu_si512(r + i, _mm512_min_epu16(sum, _mm512_sub_epi16(sum, p)));
    }
}

TARGET_AVX512 static void subtract(const struct field *field, limb *r, const limb *a, const limb *b)
{
    const __m512i p = _mm512_set1_epi16((int16_t)as_small(field)->p);
    for (size_t i = 0, words = field->words; i < words; i += 8) {
        const __m512i rest = _mm512_sub_epi16(_mm512_loadu_si512(a + i), _mm512_loadu_si512(b + i));
        _mm512_storeu_si512(r + i, _mm512_min_epu16(rest, _mm512_add_epi16(rest, p)));
    }
}

TARGET_AVX512 static void halve(const struct field *field, limb *r, const limb *a)
{
    const __m512i p = _mm512_set1_epi16((int16_t)as_small(field)->p), one = _mm512_set1_epi16(1);
    for (size_t i = 0, words = field->words; i < words; i += 8) {
        const __m512i x = _mm512_loadu_si512(a + i);
        _mm512_storeu_si512(
            r + i, _mm512_srli_epi16(_mm512_add_epi16(x, _mm512_mullo_epi16(x & one, p)), 1));
    }
}

static void pack(uint32_t *groups, const coefficient *a, size_t length, size_t group)
{
    for (size_t i = 0; i < length; i++)
        groups[i / group] |= (uint32_t)a[i] << (i % group * 32 / group);
}

void small_extension_use_vnni(struct small_extension *small)
{
#define ROW(size, group) {{size, group}, multiply_##size##_##group},
    static const struct {
        struct vnni_size s;
        field_binary_fn *multiply;
    } kernels[] = {EACH_SIZE(ROW)};
    const size_t size = divide_up(small->field.shape.degree, LANES);
    const size_t group = small->p < 128 && size > 2 ? 4 : 2;
    for (size_t i = 0; i < sizeof kernels / sizeof *kernels; i++) {
        if (kernels[i].s.size != size || kernels[i].s.group != group)
            continue;
        small->field.add = add;
        small->field.subtract = subtract;
        small->field.halve = halve;
        small->field.multiply = kernels[i].multiply;
        memset(small->prepared, 0, 2 * small->padded * sizeof *small->prepared);
        pack(small->prepared, small->fold, small->tail_length, group);
        pack(small->prepared + small->padded, small->reciprocal, small->tail_length, group);
    }
}
