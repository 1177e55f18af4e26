/* Runs arith/ on tainted secrets, under Valgrind or built with MemorySanitizer. */
#include "arith/taint.h"
#include "test/trust/planted.h"
#include "test/trust/verdict.h"

#include <string.h>

#ifdef TAINT_BY_MSAN
/* It fails the program itself: for a report, and for an expected one that does not come. */
#define reports() 0U
#define last_backend() backend_best()
#else
#include <valgrind/valgrind.h>
#define reports() VALGRIND_COUNT_ERRORS
/* Valgrind hides ADX from CPUID, but runs it on any CPU that has AVX2. */
#define last_backend() (__builtin_cpu_supports("avx2") ? BACKEND_ADX_NARROW : BACKEND_PORTABLE)
#endif

static bool leaks(const struct trial *trial)
{
    static struct secrets secrets;
    declassify(&secrets, sizeof secrets);
    secrets_choose(&secrets, trial->domain, 0);
    classify(&secrets, sizeof secrets);
    const unsigned before = reports();
    trial_run(trial, &secrets);
    return reports() != before;
}

static bool check(const struct trial *trial)
{
    /* MemorySanitizer cannot follow the VNNI kernel's packing. The probes cover these fields. */
    if (strstr(trial->subject, backend_name(BACKEND_AVX512)) != NULL &&
        ec_domain_facts(trial->domain)->field_kind == EC_FIELD_EXTENSION)
        return false;
    verdict(!leaks(trial), "%s, %s: a branch or an address depends on a secret", trial->subject,
            trial->name);
    return true;
}

static void expect_caught(operation_fn *leak, const char *name)
{
    const struct trial trial = trial_of_planted(leak);
#ifdef TAINT_BY_MSAN
    (void)name;
    __msan_set_expect_umr(true);
    (void)leaks(&trial);
    __msan_set_expect_umr(false);
#else
    verdict(leaks(&trial), "the planted %s went unseen", name);
#endif
}

int main(int argc, char **argv)
{
    expect_caught(planted_branch, "branch");
    expect_caught(planted_index, "index");
    each_trial(argc, argv, last_backend(), check);
    return verdict_summary("taint-arith");
}
