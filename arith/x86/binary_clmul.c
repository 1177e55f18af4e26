/* GF(2^D) on PCLMULQDQ, one element at a time. */
#include "arith/field/binary.h"
#include "arith/x86/kernels.h"

#include <immintrin.h>

typedef __m128i pair;

#define BINARY_TARGET TARGET_ADX
#define BINARY_KERNEL TARGET_ADX KERNEL
#define BINARY_LOOP UNROLLED
#define pair_zero _mm_setzero_si128
#define pair_of(value) _mm_cvtsi64_si128((int64_t)(value))
#define pair_load _mm_loadu_si64
#define pair_store _mm_storeu_si64
#define pair_xor _mm_xor_si128
#define pair_join _mm_unpacklo_epi64
#define pair_high(a) _mm_srli_si128(a, 8)
#define pair_times(a, b) _mm_clmulepi64_si128(a, b, 0x00)

BINARY_KERNEL pair pair_cross(pair a)
{
    return _mm_clmulepi64_si128(a, a, 0x10);
}

#include "arith/tuned/binary_sizes.h"

void binary_field_use_clmul(struct binary_field *binary)
{
    use_sized_kernels(binary);
}

void ladder_use_clmul(struct curve *curve)
{
    use_sized_ladder(curve);
}
