/* Which kernels make up each of the two back ends, and which this CPU can run. */
#include "arith/arm/kernels.h"
#include "arith/tuned/prime.h"

#ifdef __linux__
#include <sys/auxv.h>
#endif

enum backend backend_best(void)
{
#if defined(__ARM_FEATURE_AES)
    return BACKEND_PMULL;
#elif defined(HWCAP_PMULL)
    return (getauxval(AT_HWCAP) & HWCAP_PMULL) != 0 ? BACKEND_PMULL : BACKEND_ARMV8;
#else
    return BACKEND_ARMV8;
#endif
}

static bool tune_curve(struct curve *curve, struct work work)
{
    (void)work;
    curve->lookup = lookup_neon;
    curve_use_rows(curve);
    return true;
}

static bool tune_curve_pmull(struct curve *curve, struct work work)
{
    ladder_use_pmull(curve);
    return tune_curve(curve, work);
}

static const struct kernels armv8 = {.tune_prime = prime_field_use_rows, .tune_curve = tune_curve};
static const struct kernels pmull = {.tune_prime = prime_field_use_rows,
                                     .tune_binary = binary_field_use_pmull,
                                     .tune_curve = tune_curve_pmull};

const struct kernels *const tuned_kernels[BACKEND_COUNT] = {
    [BACKEND_ARMV8] = &armv8, [BACKEND_PMULL] = &pmull};
