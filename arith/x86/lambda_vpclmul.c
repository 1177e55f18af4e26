/* The addition of a table entry in lambda.c, in four rounds of products on VPCLMULQDQ. */
#include "arith/curve/ladder.h"

#include "arith/x86/binary_lanes.h"

/* The loop over the rounds is not unrolled, so that each size has the product's code once. */
BINARY_KERNEL void add_entry(const struct curve *curve, limb *sum, const limb *point, limb negative,
                             size_t n)
{
    pair left[MAX_LIMBS], right[MAX_LIMBS], products[MAX_LIMBS], kept[MAX_LIMBS];
    pair scratch[3 * MAX_LIMBS];
    UNROLLED
    for (size_t i = 0; i < n; i++) { /* V = x2 Z, l2 Z */
        left[i] = _mm512_mask_mov_epi64(pair_of(point[i]), 0x0c,
                                        pair_of(point[n + i] ^ (negative & (i == 0))));
        right[i] = pair_of(sum[2 * n + i]);
        kept[i] = pair_zero();
    }
#pragma GCC unroll 1
    for (size_t round = 1; round <= 4; round++) {
        binary_multiply(as_binary(curve->field), products, left, right, scratch, n);
        if (round == 1) {
            UNROLLED
            for (size_t i = 0; i < n; i++) { /* B = (V + X)^2, A V, A X; with A = l2 Z + L */
                const pair x = pair_of(sum[i]);
                kept[i] = products[i] ^ _mm512_mask_mov_epi64(x, 0x0c, pair_of(sum[n + i]));
                left[i] = _mm512_permutexvar_epi64(lanes(0, 1, 1, 1), kept[i]);
                right[i] =
                    _mm512_mask_mov_epi64(pick(kept[i], products[i], lanes(0, 4, 0, 0)), 0x30, x);
            }
        } else if (round == 2) {
            UNROLLED
            for (size_t i = 0; i < n; i++) { /* A B, X3 = AV AX, (B + AV)^2 */
                const pair av =
                    _mm512_maskz_permutexvar_epi64(0x30, lanes(0, 0, 1, 0), products[i]);
                left[i] = pick(products[i], kept[i], lanes(5, 1, 0, 0)) ^ av;
                right[i] = _mm512_permutexvar_epi64(lanes(0, 2, 0, 0), products[i]) ^ av;
            }
        } else if (round == 3) {
            UNROLLED
            for (size_t i = 0; i < n; i++) { /* Z3 = AB Z, AB (L + Z) */
                kept[i] = products[i];
                left[i] = _mm512_permutexvar_epi64(lanes(0, 0, 0, 0), products[i]);
                right[i] =
                    pair_of(sum[2 * n + i]) ^ _mm512_maskz_mov_epi64(0x0c, pair_of(sum[n + i]));
            }
        }
    }
    UNROLLED
    for (size_t i = 0; i < n; i++) { /* L3 = AB (L + Z) + (B + AV)^2 */
        _mm_storeu_si64(sum + i, _mm512_extracti32x4_epi32(kept[i], 1));
        _mm_storeu_si64(sum + n + i, _mm512_extracti32x4_epi32(products[i], 1) ^
                                         _mm512_extracti32x4_epi32(kept[i], 2));
        _mm_storeu_si64(sum + 2 * n + i, _mm512_castsi512_si128(products[i]));
    }
}

#define DEFINE_ADDITION(n)                                                                         \
    TARGET_AVX512 static void add_entry_##n(const struct curve *curve, limb *sum,                  \
                                            const limb *point, limb negative, struct work work)    \
    {                                                                                              \
        (void)work;                                                                                \
        add_entry(curve, sum, point, negative, n);                                                 \
    }

EACH_SIZE(DEFINE_ADDITION)

void lambda_use_vpclmul(struct curve *curve)
{
#define ROW(n) [n] = add_entry_##n,
    static add_entry_fn *const additions[MAX_LIMBS + 1] = {EACH_SIZE(ROW)};
    const size_t n = curve->field->words;
    if (n <= MAX_LIMBS && additions[n] != NULL)
        curve->law.add_entry = additions[n];
}
