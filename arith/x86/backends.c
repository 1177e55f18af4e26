/* Which kernels make up each back end. */
#include "arith/curve/curve.h"
#include "arith/tuned/prime.h"
#include "arith/x86/kernels.h"

static void tune_prime(struct prime_field *prime)
{
    prime_field_use_rows(prime);
    prime_field_use_cmov_inversion(prime);
}

static bool tune_curve_narrow(struct curve *curve, struct work work)
{
    (void)work;
    curve->lookup = lookup_avx2;
    curve_use_rows(curve);
    ladder_use_clmul(curve);
    return true;
}

static const struct kernels adx_narrow = {
    .tune_prime = tune_prime,
    .tune_binary = binary_field_use_clmul,
    .tune_small_extension = small_extension_use_avx2,
    .tune_curve = tune_curve_narrow,
};

static bool tune_curve_adx(struct curve *curve, struct work work)
{
    tune_curve_narrow(curve, work);
    ladder_use_vpclmul_halves(curve);
    return p384_use_avx2(curve, work) && p521_use_avx2(curve, work);
}

static const struct kernels adx = {
    .tune_prime = tune_prime,
    .tune_binary = binary_field_use_clmul,
    .tune_small_extension = small_extension_use_avx2,
    .tune_curve = tune_curve_adx,
};

static void tune_small_extension_avx512(struct small_extension *small)
{
    small_extension_use_avx2(small);
    small_extension_use_vnni(small);
}

static bool tune_curve_avx512(struct curve *curve, struct work work)
{
    tune_curve_narrow(curve, work);
    curve->lookup = lookup_avx512;
    if (curve->equation == EC_BINARY) {
        ladder_use_vpclmul(curve);
        lambda_use_vpclmul(curve);
    }
    return curve_use_ifma(curve, work);
}

DEFINE_STACK_WIPER(wipe_stack_avx512, AVX512_STACK_OCTETS)

static const struct kernels avx512 = {
    .tune_prime = tune_prime,
    .tune_binary = binary_field_use_clmul,
    .tune_small_extension = tune_small_extension_avx512,
    .large_extension_words = large_extension_ifma_words,
    .tune_large_extension = large_extension_use_ifma,
    .tune_curve = tune_curve_avx512,
    .wipe_stack = wipe_stack_avx512,
};

const struct kernels *const tuned_kernels[BACKEND_COUNT] = {
    [BACKEND_ADX_NARROW] = &adx_narrow, [BACKEND_ADX] = &adx, [BACKEND_AVX512] = &avx512};
