/* The ladder of ladder.c with four field elements side by side, on VPCLMULQDQ. */
#include "arith/curve/ladder.h"

#ifdef __x86_64__

#include "arith/field/binary_lanes.h"

/*
 * Three rounds for each bit:
 *   products  A = X1 Z2, B = X2 Z1, C = X1 Z1, D = Z1 b^(1/4)
 *   squares   Z2 = (A + B)^2, Z1 = C^2, E = (X1 + D)^2
 *   products  x Z2, A B, X1 = E E;  and X2 = x Z2 + A B
 * The swap is a register permutation, whose time does not depend on its indices.
 */
BINARY_KERNEL void climb(const struct curve *curve, limb *state, const limb *x, const limb *scalar,
                         size_t bits, size_t n)
{
    const struct binary_field *binary = as_binary(curve->field);
    pair points[MAX_LIMBS], first[MAX_LIMBS], second[MAX_LIMBS], left[MAX_LIMBS], right[MAX_LIMBS];
    pair scratch[3 * MAX_LIMBS];
    UNROLLED
    for (size_t i = 0; i < n; i++)
        points[i] = _mm512_setr_epi64((int64_t)state[i], 0, (int64_t)state[n + i], 0,
                                      (int64_t)state[2 * n + i], 0, (int64_t)state[3 * n + i], 0);
    limb swapped = 0;
    while (bits-- > 0) {
        const limb bit = scalar[bits / LIMB_BITS] >> (bits % LIMB_BITS) & 1;
        const pair swap = pair_of(4 * (bit ^ swapped));
        swapped = bit;
        UNROLLED
        for (size_t i = 0; i < n; i++) {
            left[i] = _mm512_permutexvar_epi64(pair_xor(lanes(0, 2, 0, 1), swap), points[i]);
            right[i] = pick(points[i], pair_of(curve->fourth_root_of_b[i]),
                            pair_xor(lanes(3, 1, 1, 4), swap));
        }
        binary_multiply(binary, first, left, right, scratch, n);

        UNROLLED
        for (size_t i = 0; i < n; i++)
            left[i] = pair_xor(
                _mm512_maskz_permutexvar_epi64(0x3f, lanes(0, 2, 3, 0), first[i]),
                _mm512_maskz_permutex2var_epi64(0x11, first[i], lanes(1, 0, 4, 0), left[i]));
        binary_square(binary, second, left, scratch, n);

        UNROLLED
        for (size_t i = 0; i < n; i++) {
            left[i] = pick(second[i], first[i], lanes(0, 4, 2, 3));
            right[i] = pick(second[i], _mm512_mask_mov_epi64(first[i], 1, pair_of(x[i])),
                            lanes(4, 5, 2, 3));
        }
        binary_multiply(binary, first, left, right, scratch, n);

        UNROLLED
        for (size_t i = 0; i < n; i++)
            points[i] = pair_xor(pick(first[i], second[i], lanes(2, 5, 0, 4)),
                                 _mm512_maskz_permutexvar_epi64(0x10, lanes(0, 0, 1, 0), first[i]));
    }
    UNROLLED
    for (size_t i = 0; i < n; i++) {
        limb limbs[8];
        const pair order = pair_xor(lanes(0, 1, 2, 3), pair_of(4 * swapped));
        _mm512_storeu_si512(limbs, _mm512_permutexvar_epi64(order, points[i]));
        for (size_t lane = 0; lane < 4; lane++)
            state[lane * n + i] = limbs[2 * lane];
    }
}

#define DEFINE_LADDER(n)                                                                           \
    TARGET_AVX512 static void climb_##n(const struct curve *curve, limb *state, const limb *x,     \
                                        const limb *scalar, size_t bits)                           \
    {                                                                                              \
        climb(curve, state, x, scalar, bits, n);                                                   \
    }

EACH_SIZE(DEFINE_LADDER)

void ladder_use_vpclmul(struct curve *curve)
{
#define ROW(n) [n] = climb_##n,
    static ladder_fn *const ladders[MAX_LIMBS + 1] = {EACH_SIZE(ROW)};
    const size_t n = curve->field->words;
    if (n <= MAX_LIMBS && ladders[n] != NULL)
        curve->ladder = ladders[n];
}

#else

void ladder_use_vpclmul(struct curve *curve)
{
    (void)curve;
}

#endif
