/* AVX-512 for a CPU without it: SIMDe under the intrinsics' own names, and those that it lacks. */
#ifndef TEST_TRUST_AVX512_IMMINTRIN_H
#define TEST_TRUST_AVX512_IMMINTRIN_H

#define SIMDE_NO_NATIVE
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#include <simde/x86/clmul.h>
#include <stdint.h>
#include <string.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the names are Intel's */
typedef uint8_t __mmask8;
typedef uint16_t __mmask16;
__extension__ typedef unsigned __int128 wide_lane;
typedef uint32_t words_of_vector __attribute__((vector_size(64)));

enum {
    _MM_PERM_DDBB = 0xf5
};

static inline wide_lane product_52(int64_t a, int64_t b)
{
    const uint64_t digit = ((uint64_t)1 << 52) - 1;
    return (wide_lane)((uint64_t)a & digit) * ((uint64_t)b & digit);
}

static inline __m512i _mm512_madd52lo_epu64(__m512i sum, __m512i a, __m512i b)
{
    for (int i = 0; i < 8; i++)
        sum[i] = (int64_t)((uint64_t)sum[i] + ((uint64_t)product_52(a[i], b[i]) << 12 >> 12));
    return sum;
}

static inline __m512i _mm512_madd52hi_epu64(__m512i sum, __m512i a, __m512i b)
{
    for (int i = 0; i < 8; i++)
        sum[i] = (int64_t)((uint64_t)sum[i] + (uint64_t)(product_52(a[i], b[i]) >> 52));
    return sum;
}

static inline __m512i _mm512_srai_epi64(__m512i a, int count)
{
    return a >> count;
}

static inline __mmask8 _mm512_cmpgt_epu64_mask(__m512i a, __m512i b)
{
    unsigned mask = 0;
    for (int i = 0; i < 8; i++)
        mask |= (unsigned)((uint64_t)a[i] > (uint64_t)b[i]) << i;
    return (__mmask8)mask;
}

static inline __m512i _mm512_alignr_epi32(__m512i high, __m512i low, int count)
{
    const __m512i both[] = {low, high};
    memcpy(&low, (const uint32_t *)both + count, sizeof low);
    return low;
}

#define _mm512_alignr_epi64(high, low, count) _mm512_alignr_epi32(high, low, 2 * (count))

static inline __m512i _mm512_bsrli_epi128(__m512i a, int octets)
{
    for (int i = 0; i < 8; i += 2) {
        const wide_lane lane = ((wide_lane)(uint64_t)a[i + 1] << 64 | (uint64_t)a[i]) >> 8 * octets;
        a[i] = (int64_t)lane;
        a[i + 1] = (int64_t)(lane >> 64);
    }
    return a;
}

static inline __m512i _mm512_cvtepu16_epi32(__m256i a)
{
    uint16_t narrow[16];
    words_of_vector wide;
    memcpy(narrow, &a, sizeof narrow);
    for (int i = 0; i < 16; i++)
        wide[i] = narrow[i];
    return (__m512i)wide;
}

static inline __m512i _mm512_mask_shuffle_epi32(__m512i kept, __mmask16 mask, __m512i a, int order)
{
    words_of_vector result = (words_of_vector)kept;
    for (int i = 0; i < 16; i++)
        if ((mask >> i & 1) != 0)
            result[i] = ((words_of_vector)a)[i / 4 * 4 + (order >> i % 4 * 2 & 3)];
    return (__m512i)result;
}

/* SIMDe's own is too slow, so each lane takes the real instruction. */
static inline __m512i carryless_lanes(__m512i a, __m512i b, int choice)
{
    typedef int64_t lane __attribute__((vector_size(16)));
    for (int i = 0; i < 8; i += 2) {
        lane product = {a[i + (choice & 1)]};
        __asm__("pclmulqdq $0, %1, %0" : "+x"(product) : "x"((lane){b[i + (choice >> 4)]}));
        a[i] = product[0];
        a[i + 1] = product[1];
    }
    return a;
}

static inline __m256i carryless_halves(__m256i a, __m256i b, int choice)
{
    const __m512i product = carryless_lanes((__m512i){a[0], a[1], a[2], a[3]},
                                            (__m512i){b[0], b[1], b[2], b[3]}, choice);
    return (__m256i){product[0], product[1], product[2], product[3]};
}

#undef _mm256_clmulepi64_epi128
#define _mm256_clmulepi64_epi128 carryless_halves
#undef _mm512_clmulepi64_epi128
#define _mm512_clmulepi64_epi128 carryless_lanes
/* NOLINTEND(bugprone-reserved-identifier) */

#endif
