/* binary_kernel.h for four field elements side by side, on VPCLMULQDQ. */
#ifndef ARITH_X86_BINARY_LANES_H
#define ARITH_X86_BINARY_LANES_H

#include "arith/field/binary.h"
#include "arith/x86/kernels.h"

#include <immintrin.h>

typedef __m512i pair;

#define BINARY_KERNEL TARGET_AVX512 KERNEL
#define BINARY_LOOP UNROLLED
#define pair_zero _mm512_setzero_si512
#define pair_of(value) _mm512_set1_epi64((int64_t)(value))
#define pair_xor _mm512_xor_si512
#define pair_join _mm512_unpacklo_epi64
#define pair_high(a) _mm512_bsrli_epi128(a, 8)
#define pair_times(a, b) _mm512_clmulepi64_epi128(a, b, 0x00)

BINARY_KERNEL pair pair_cross(pair a)
{
    return _mm512_clmulepi64_epi128(a, a, 0x10);
}

#include "arith/field/binary_kernel.h"

enum {
    MAX_LIMBS = 9
};

/* An index vector for the low limbs of four lanes. Lanes 4 to 7 are those of a second vector. */
BINARY_KERNEL pair lanes(int64_t first, int64_t second, int64_t third, int64_t fourth)
{
    return _mm512_setr_epi64(2 * first, 0, 2 * second, 0, 2 * third, 0, 2 * fourth, 0);
}

BINARY_KERNEL pair pick(pair a, pair b, pair index)
{
    return _mm512_permutex2var_epi64(a, index, b);
}

/* clang-format off */
#define EACH_SIZE(f) f(3) f(4) f(5) f(6) f(7) f(8) f(9)
/* clang-format on */

#endif
