/* Which kernels a domain may use. Each level includes those before it. */
#ifndef ARITH_BACKEND_H
#define ARITH_BACKEND_H

#include <stdbool.h>

enum backend {
    BACKEND_PORTABLE, /* C11 alone: the reference */
#ifdef __aarch64__
    BACKEND_ARMV8, /* the carry chains and vectors that every such CPU has */
    BACKEND_PMULL,
#else
    BACKEND_ADX,    /* MULX, ADX, PCLMULQDQ and AVX2 */
    BACKEND_AVX512, /* IFMA, VPCLMULQDQ and VNNI */
#endif
    BACKEND_COUNT
};

/* The highest level that this CPU and its operating system can run. */
enum backend backend_best(void);

/* "portable", and then "adx" and "avx512", or on aarch64 "armv8" and "pmull". */
const char *backend_name(enum backend backend);

#endif
