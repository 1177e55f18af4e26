/* AVX-512 for a CPU without it: SIMDe under the intrinsics' own names, and those that it lacks. */
#ifndef TEST_TRUST_AVX512_IMMINTRIN_H
#define TEST_TRUST_AVX512_IMMINTRIN_H

#define SIMDE_NO_NATIVE
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#endif
