/* The ladder of ladder.c with four field elements side by side, on VPCLMULQDQ. */
#include "arith/curve/ladder.h"

#include "arith/x86/binary_lanes.h"

enum {
    LAST_LANE = 0x40
};

/*
 * Between steps the state stays where the rounds leave it: `first` has the two terms of X2, then
 * X1 and 0; `second` has Z2 and Z1. An index picks from X1, Z1, X2, Z2.
 */
struct selection {
    pair term, other_term;
};

BINARY_KERNEL struct selection select_state(pair index, limb swap)
{
    const pair swapped = pair_xor(index, pair_of(4 * swap));
    return (struct selection){_mm512_permutexvar_epi64(swapped, lanes(2, 5, 0, 4)),
                              _mm512_permutexvar_epi64(swapped, lanes(3, 3, 1, 3))};
}

BINARY_KERNEL pair read_state(pair first, pair second, struct selection selection)
{
    return pair_xor(pick(first, second, selection.term),
                    _mm512_permutexvar_epi64(selection.other_term, first));
}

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
    pair first[MAX_LIMBS], second[MAX_LIMBS], left[MAX_LIMBS], right[MAX_LIMBS];
    pair scratch[3 * MAX_LIMBS];
    UNROLLED
    for (size_t i = 0; i < n; i++) {
        first[i] =
            _mm512_setr_epi64((int64_t)state[2 * n + i], 0, 0, 0, (int64_t)state[i], 0, 0, 0);
        second[i] =
            _mm512_setr_epi64((int64_t)state[3 * n + i], 0, (int64_t)state[n + i], 0, 0, 0, 0, 0);
    }
    limb swapped = 0;
    while (bits-- > 0) {
        const limb bit = scalar[bits / LIMB_BITS] >> (bits % LIMB_BITS) & 1;
        const struct selection on_left = select_state(lanes(0, 2, 0, 1), bit ^ swapped);
        struct selection on_right = select_state(lanes(3, 1, 1, 1), bit ^ swapped);
        on_right.term = _mm512_mask_mov_epi64(on_right.term, LAST_LANE, lanes(0, 0, 0, 7));
        swapped = bit;
        UNROLLED
        for (size_t i = 0; i < n; i++) {
            second[i] =
                _mm512_mask_mov_epi64(second[i], LAST_LANE, pair_of(curve->fourth_root_of_b[i]));
            left[i] = read_state(first[i], second[i], on_left);
            right[i] = read_state(first[i], second[i], on_right);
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
    }
    UNROLLED
    for (size_t i = 0; i < n; i++) {
        limb limbs[8];
        _mm512_storeu_si512(
            limbs, read_state(first[i], second[i], select_state(lanes(0, 1, 2, 3), swapped)));
        for (size_t lane = 0; lane < 4; lane++)
            state[lane * n + i] = limbs[2 * lane];
    }
}

#define DEFINE_LADDER(n)                                                                           \
    TARGET_AVX512 static void climb_##n(const struct curve *curve, limb *state, const limb *x,     \
                                        const limb *scalar, size_t bits, struct work work)         \
    {                                                                                              \
        (void)work;                                                                                \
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
