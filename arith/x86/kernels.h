/* The kernels for x86-64. Each leaves alone what it does not fit. */
#ifndef ARITH_X86_KERNELS_H
#define ARITH_X86_KERNELS_H

#include "arith/curve/lookup.h"
#include "arith/kernels.h"

/* For functions that only the matching level reaches. The rest runs on any x86-64. */
#define TARGET_ADX __attribute__((target("bmi2,adx,pclmul,avx2")))

#ifdef EMULATE_AVX512 /* the tests' way to run those kernels on a CPU without it */
#define TARGET_WIDE
#define TARGET_AVX512
#else
#define TARGET_WIDE __attribute__((target("bmi2,adx,pclmul,avx2,vpclmulqdq")))
#define TARGET_AVX512                                                                              \
    __attribute__((target(                                                                         \
        "bmi2,adx,pclmul,avx2,avx512f,avx512bw,avx512vl,avx512ifma,avx512vnni,vpclmulqdq")))
#endif

enum {
    AVX512_STACK_OCTETS = 8192 /* see KERNEL_STACK_OCTETS */
};

void prime_field_use_cmov_inversion(struct prime_field *prime);
void binary_field_use_clmul(struct binary_field *binary);
void ladder_use_clmul(struct curve *curve);
void small_extension_use_avx2(struct small_extension *small);
lookup_fn lookup_avx2, lookup_avx512;

bool p384_use_avx2(struct curve *curve, struct work work); /* false if out of memory */
bool p521_use_avx2(struct curve *curve, struct work work);
void ladder_use_vpclmul_halves(struct curve *curve);

void small_extension_use_vnni(struct small_extension *small);
size_t large_extension_ifma_words(const struct field_shape *shape);
void large_extension_use_ifma(struct large_extension *large, struct work work);
bool curve_use_ifma(struct curve *curve, struct work work); /* false if out of memory */
void ladder_use_vpclmul(struct curve *curve);
void lambda_use_vpclmul(struct curve *curve);

#endif
