/*
 * The sum of many table entries, as eight running sums of sum_kernel.h.
 *
 * Products are below 3P, as in curve_ifma.c. A difference adds 3P for each that it takes away, so Y
 * is below 6P and the greatest operand, R - A, below 15P.
 */
#include "arith/x86/curve_ifma.h"
#include "arith/x86/sum_kernel.h"

#define MUL(r, a, b) kernel->multiply(r, &kernel->modulus, a, b)

/* r = expression + 3P times `thirds`, where the expression is in digit i of its operands. */
#define LINEAR(r, expression, thirds)                                                              \
    do {                                                                                           \
        __m512i carried = _mm512_setzero_si512();                                                  \
        for (size_t i = 0; i < n; i++) {                                                           \
            const __m512i digit =                                                                  \
                (expression) + broadcast(kernel->half_bias[i] * (thirds)) + carried;               \
            carried = _mm512_srai_epi64(digit, DIGIT_BITS);                                        \
            (r)[i] = digit & broadcast(digit_mask);                                                \
        }                                                                                          \
        CHECK(_mm512_test_epi64_mask(carried, carried) == 0);                                      \
    } while (0)

/* Eight field elements, `stride` limbs apart. */
IFMA_KERNEL void load_lanes(const struct curve *curve, __m512i *r, const limb *element,
                            size_t stride)
{
    const size_t words = curve->field->words, n = curve->point_words / LANES;
    __m512i limbs[MAX_DIGITS + 1];
    for (size_t j = 0; j < words; j++, element++)
        limbs[j] = _mm512_setr_epi64((int64_t)element[0], (int64_t)element[stride],
                                     (int64_t)element[2 * stride], (int64_t)element[3 * stride],
                                     (int64_t)element[4 * stride], (int64_t)element[5 * stride],
                                     (int64_t)element[6 * stride], (int64_t)element[7 * stride]);
    limbs[words] = _mm512_setzero_si512();
    for (size_t i = 0; i < n; i++) {
        const size_t j = i * DIGIT_BITS / LIMB_BITS, shift = i * DIGIT_BITS % LIMB_BITS;
        r[i] = _mm512_setzero_si512();
        if (j < words)
            r[i] = (_mm512_srlv_epi64(limbs[j], broadcast(shift)) |
                    _mm512_sllv_epi64(limbs[j + 1], broadcast(LIMB_BITS - shift))) &
                   broadcast(digit_mask);
    }
}

TARGET_AVX512 static void load_entries(const struct curve *curve, __m512i *x, __m512i *y,
                                       const limb *entries, const limb *negative)
{
    const struct ifma_curve *kernel = curve->kernel;
    const size_t words = curve->field->words, n = kernel->n;
    const __m512i sign = _mm512_loadu_si512(negative);
    load_lanes(curve, x, entries, 2 * words);
    load_lanes(curve, y, entries + words, 2 * words);
    LINEAR(y, (y[i] ^ sign) - sign, 1);
}

TARGET_AVX512 void ifma_sum_entries(const struct curve *curve, limb *point, const limb *entries,
                                    const limb *negative, size_t count, struct work work)
{
    const struct ifma_curve *kernel = curve->kernel;
    const size_t n = kernel->n;
    __m512i *x = (__m512i *)work_take(&work, 8 * curve->point_words), *y = x + n, *z = y + n;
    __m512i *u = z + n, *v = u + n, *r = v + n, *a = r + n, *cube = a + n;
    load_entries(curve, x, y, entries, negative);
    load_lanes(curve, z, kernel->unit, 0);
    for (size_t done = LANES; done < count; done += LANES) {
        load_entries(curve, v, u, entries + done * 2 * curve->field->words, negative + done);
        ADD_ENTRIES_TO_SUMS();
    }

    limb *addend = curve_take(curve, &work);
    for (size_t lane = 0; lane < LANES; lane++) {
        const __m512i index = broadcast(lane);
        for (size_t i = 0; i < n; i++) {
            __m512i digits = _mm512_permutexvar_epi64(index, x[i]);
            digits = _mm512_mask_permutexvar_epi64(digits, Y_LANES, index, y[i]);
            digits = _mm512_mask_permutexvar_epi64(digits, Z_LANES, index, z[i]);
            _mm512_storeu_si512((lane == 0 ? point : addend) + i * LANES, digits);
        }
        if (lane > 0)
            curve->law.add(curve, point, addend, work);
    }
}
