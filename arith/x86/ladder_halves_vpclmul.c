/* The ladder of ladder.c with two field elements side by side, on 256-bit VPCLMULQDQ. */
#include "arith/curve/ladder.h"
#include "arith/field/binary.h"
#include "arith/x86/kernels.h"

#include <immintrin.h>

typedef __m256i pair;

#define BINARY_KERNEL TARGET_WIDE KERNEL
#define BINARY_LOOP UNROLLED
#define pair_zero _mm256_setzero_si256
#define pair_of(value) _mm256_set1_epi64x((int64_t)(value))
#define pair_xor _mm256_xor_si256
#define pair_join _mm256_unpacklo_epi64
#define pair_high(a) _mm256_bsrli_epi128(a, 8)
#define pair_times(a, b) _mm256_clmulepi64_epi128(a, b, 0x00)

BINARY_KERNEL pair pair_cross(pair a)
{
    return _mm256_clmulepi64_epi128(a, a, 0x10);
}

#include "arith/field/binary_kernel.h"

enum {
    MAX_LIMBS = 9,
    PAIR_LIMBS = sizeof(pair) / sizeof(limb),
    ELEMENTS = 4
};

/* Halves 0 and 1 are those of a, 2 and 3 those of b. */
#define HALVES(a, b, first, second) _mm256_permute2x128_si256(a, b, (first) | (second) << 4)
#define LOW_AND_HIGH(a, b) _mm256_blend_epi32(a, b, 0xf0)
#define EACH_LIMB(i)                                                                               \
    UNROLLED                                                                                       \
    for (size_t i = 0; (i) < n; (i)++)

struct form {
    size_t n;
    void (*multiply)(const struct binary_field *binary, pair *r, const pair *a, const pair *b);
    void (*square)(const struct binary_field *binary, pair *r, const pair *a);
};

/* The half that the mask picks, in both. */
BINARY_KERNEL pair choose(pair both, pair second)
{
    const pair low = HALVES(both, both, 0, 0);
    return low ^ ((low ^ HALVES(both, both, 1, 1)) & second);
}

/*
 * Five rounds for each bit. The sum is the same either way round, so nothing is swapped: the
 * doubling picks its X and Z, and its result goes first.
 *
 *   A = X1 Z2, B = X2 Z1      E = (X + D)^2, Z2 = (A + B)^2
 *   D = Z b^(1/4), C = X Z    X1 = E^2, Z1 = C^2               X2 = A B + x Z2
 */
BINARY_KERNEL void climb(const struct curve *curve, limb *state, const limb *x, const limb *scalar,
                         size_t bits, struct form form, struct work work)
{
    const struct binary_field *binary = as_binary(curve->field);
    const size_t n = form.n;
    pair *xs = (pair *)work_take(&work, ELEMENTS * n * PAIR_LIMBS), *zs = xs + n;
    pair *left = zs + n, *right = left + n;
    EACH_LIMB (i) {
        xs[i] = LOW_AND_HIGH(pair_of(state[i]), pair_of(state[2 * n + i]));
        zs[i] = LOW_AND_HIGH(pair_of(state[n + i]), pair_of(state[3 * n + i]));
    }
    limb swapped = 0;
    while (bits-- > 0) {
        const limb bit = scalar[bits / LIMB_BITS] >> (bits % LIMB_BITS) & 1;
        const pair second = pair_of(mask_from_bit(bit ^ swapped));
        swapped = bit;
        EACH_LIMB (i) {
            left[i] = HALVES(zs[i], zs[i], 1, 0);
            zs[i] = choose(zs[i], second);
        }
        form.multiply(binary, left, left, xs); /* A, B */
        EACH_LIMB (i) {
            xs[i] = choose(xs[i], second);
            right[i] = LOW_AND_HIGH(pair_of(curve->fourth_root_of_b[i]), xs[i]);
        }
        form.multiply(binary, right, right, zs); /* D, C */
        EACH_LIMB (i)
            zs[i] = LOW_AND_HIGH(right[i], left[i]) ^ HALVES(xs[i], left[i], 0, 2);
        form.square(binary, zs, zs); /* E, Z2 */
        EACH_LIMB (i) {
            xs[i] = LOW_AND_HIGH(zs[i], right[i]);
            right[i] = HALVES(left[i], pair_of(x[i]), 1, 2);
            left[i] = LOW_AND_HIGH(left[i], zs[i]);
        }
        form.square(binary, xs, xs);              /* X1, Z1 */
        form.multiply(binary, left, left, right); /* A B, x Z2 */
        EACH_LIMB (i) {
            zs[i] = HALVES(xs[i], zs[i], 1, 3);
            xs[i] = LOW_AND_HIGH(xs[i], left[i] ^ HALVES(left[i], left[i], 0, 0));
        }
    }
    const pair second = pair_of(mask_from_bit(swapped));
    EACH_LIMB (i) {
        state[i] = (limb)choose(xs[i], second)[0];
        state[n + i] = (limb)choose(zs[i], second)[0];
        state[2 * n + i] = (limb)choose(xs[i], ~second)[0];
        state[3 * n + i] = (limb)choose(zs[i], ~second)[0];
    }
}

#define DEFINE_LADDER(size)                                                                        \
    TARGET_WIDE OWN_FRAME void multiply_##size(const struct binary_field *binary, pair *r,         \
                                               const pair *a, const pair *b)                       \
    {                                                                                              \
        const size_t n = size;                                                                     \
        pair product[size], scratch[3 * (size)];                                                   \
        binary_multiply(binary, product, a, b, scratch, n);                                        \
        EACH_LIMB (i)                                                                              \
            r[i] = product[i];                                                                     \
    }                                                                                              \
    TARGET_WIDE OWN_FRAME void square_##size(const struct binary_field *binary, pair *r,           \
                                             const pair *a)                                        \
    {                                                                                              \
        const size_t n = size;                                                                     \
        pair product[size], scratch[3 * (size)];                                                   \
        binary_square(binary, product, a, scratch, n);                                             \
        EACH_LIMB (i)                                                                              \
            r[i] = product[i];                                                                     \
    }                                                                                              \
    TARGET_WIDE static void climb_halves_##size(const struct curve *curve, limb *state,            \
                                                const limb *x, const limb *scalar, size_t bits,    \
                                                struct work work)                                  \
    {                                                                                              \
        climb(curve, state, x, scalar, bits, (struct form){size, multiply_##size, square_##size},  \
              work);                                                                               \
    }

DEFINE_LADDER(3)
DEFINE_LADDER(4)
DEFINE_LADDER(5)
DEFINE_LADDER(6)
DEFINE_LADDER(7)
DEFINE_LADDER(8)
DEFINE_LADDER(9)

void ladder_use_vpclmul_halves(struct curve *curve)
{
    static ladder_fn *const ladders[MAX_LIMBS + 1] = {
        [3] = climb_halves_3, climb_halves_4, climb_halves_5, climb_halves_6,
        climb_halves_7,       climb_halves_8, climb_halves_9};
    const size_t n = curve->field->words;
    if (curve->ladder == NULL || n > MAX_LIMBS || ladders[n] == NULL)
        return;
    curve->ladder = ladders[n];
    curve->law.work_limbs = work_span(ELEMENTS * n * PAIR_LIMBS);
}
