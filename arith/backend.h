/* Which kernels a domain may use. Each level includes those before it. */
#ifndef ARITH_BACKEND_H
#define ARITH_BACKEND_H

#include <stdbool.h>

enum backend {
    BACKEND_PORTABLE, /* C11 alone: the reference */
    BACKEND_ADX,      /* MULX, ADX, PCLMULQDQ and AVX2 */
    BACKEND_AVX512,   /* IFMA, VPCLMULQDQ and VNNI */
    BACKEND_COUNT
};

/* For functions that only the matching level reaches. The rest runs on any x86-64. */
#ifdef __x86_64__
#define TARGET_ADX __attribute__((target("bmi2,adx,pclmul,avx2")))
#define TARGET_AVX512                                                                              \
    __attribute__((target(                                                                         \
        "bmi2,adx,pclmul,avx2,avx512f,avx512bw,avx512vl,avx512ifma,avx512vnni,vpclmulqdq")))
#else
#define TARGET_ADX
#endif

/* The highest level that this CPU and its operating system can run. */
enum backend backend_best(void);

/* "portable", "adx" or "avx512". */
const char *backend_name(enum backend backend);

#endif
