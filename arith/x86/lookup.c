/* Reading a table at a secret index, on AVX2 and AVX-512. */
#include "arith/tuned/lookup_kernel.h"
#include "arith/x86/kernels.h"

#ifdef EMULATE_AVX512
#define LOADED(vector) (void)0
#else
#define LOADED(vector) __asm__("" : "+v"(vector))
#endif

DEFINE_LOOKUP(lookup_avx2, TARGET_ADX, 4, lookup_portable)
DEFINE_LOOKUP(lookup_avx512, TARGET_AVX512, 8, lookup_avx2)
