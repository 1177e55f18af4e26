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
    BACKEND_ADX_NARROW, /* MULX, ADX, PCLMULQDQ and AVX2 */
    BACKEND_ADX,        /* VPCLMULQDQ, which came with vector units that make AVX2's lanes pay */
    BACKEND_AVX512,     /* IFMA and VNNI */
#endif
    BACKEND_COUNT
};

/* The highest level that this CPU and its operating system can run. */
enum backend backend_best(void);

/* The level that this CPU runs when one is asked for, or BACKEND_COUNT if it has none for that. */
enum backend backend_granted(enum backend wanted);

#ifdef __aarch64__
#define BACKEND_NAMES "portable, armv8 or pmull"
#else
#define BACKEND_NAMES "portable, adx-narrow, adx or avx512"
#endif
const char *backend_name(enum backend backend);

#endif
