/*
 * Fails each allocation of each operation in turn, in a fork of the same prepared process. The
 * operation must fail or give the right result, and leave no block behind.
 *
 * The allocations are those of the module and of what it calls, in libcrypto and in Expat.
 */
#define _GNU_SOURCE /* NOLINT: for dladdr and _dl_find_object */

#include "test/robustness/allocator.h"
#include "test/robustness/scenarios.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>
#include <openssl/err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_REQUESTS = 1 << 16,
    MOST_FRAMES = 64
};

enum outcome {
    FAILED,
    RIGHT,
    WRONG
};

/* What the forks tell their parent. */
static struct report {
    size_t requests;
    bool ours[MOST_REQUESTS];
    enum outcome outcome;
    long live_blocks;
} * report;

static size_t doomed;

static bool is_in_module(void *address)
{
    struct dl_find_object object;
    return _dl_find_object(address, &object) == 0 &&
           strstr(object.dlfo_link_map->l_name, "eccwire.so") != NULL;
}

/*
 * Left out, as OpenSSL 3.0 itself fails there when memory runs out. It leaks in the first two. Its
 * store uses the result of the third unchecked, and drops a provider's key if the last two fail.
 */
static bool is_frail(void *address)
{
    static const char *const names[] = {"OBJ_create", "EVP_KEYMGMT_fetch",
                                        "OSSL_DECODER_CTX_new_for_pkey", "EVP_PKEY_new",
                                        "EVP_PKEY_set_type_by_keymgmt"};
    Dl_info place;
    if (!dladdr(address, &place) || place.dli_sname == NULL)
        return false;
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        if (strcmp(place.dli_sname, names[i]) == 0)
            return true;
    return false;
}

static bool is_for_the_module(void)
{
    void *frames[MOST_FRAMES];
    int outermost = backtrace(frames, MOST_FRAMES) - 1;
    while (outermost >= 0 && !is_in_module(frames[outermost]))
        outermost--;
    for (int i = 0; i < outermost; i++)
        if (is_frail(frames[i]))
            return false;
    return outermost >= 0;
}

static bool survey(size_t request)
{
    if (request >= MOST_REQUESTS)
        abort();
    report->ours[request] = is_for_the_module();
    report->requests = request + 1;
    return false;
}

static bool fail_one(size_t request)
{
    return request == doomed;
}

/* False if the fork crashed. */
static bool run_in_fork(const struct scenario *scenario, bool (*watcher)(size_t))
{
    const pid_t child = fork();
    if (child == 0) {
        allocator_watch(watcher);
        const bool done = scenario->run(scenario);
        allocator_watch(NULL);
        report->outcome = !done ? FAILED : scenario->is_right(scenario) ? RIGHT : WRONG;
        scenario_clean_up();
        OPENSSL_cleanup();
        report->live_blocks = allocator_live_blocks();
        _exit(EXIT_SUCCESS);
    }
    int status = -1;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

static size_t count_defects(const struct scenario *scenario)
{
    if (!scenario_prepare(scenario) || !run_in_fork(scenario, survey) || report->outcome != RIGHT) {
        ERR_print_errors_fp(stdout);
        printf("%s %s: fails with all the memory that it wants\n", scenario->name, scenario->input);
        return 1;
    }
    const long clean = report->live_blocks;
    size_t tried = 0, failed = 0, defects = 0;
    for (doomed = 0; doomed < report->requests; doomed++) {
        if (!report->ours[doomed])
            continue;
        const char *defect = !run_in_fork(scenario, fail_one) ? "a crash"
                             : report->outcome == WRONG       ? "a wrong result"
                             : report->live_blocks > clean    ? "a leak"
                                                              : NULL;
        if (defect != NULL)
            printf("%s %s: %s at allocation %zu\n", scenario->name, scenario->input, defect,
                   doomed);
        tried++;
        failed += report->outcome == FAILED;
        defects += defect != NULL;
    }
    printf("%-9s %-24s %-11s %4zu allocations, %4zu errors, %zu defects\n", scenario->name,
           scenario->input, scenario->format != NULL ? scenario->format : "", tried, failed,
           defects);
    scenario_clean_up();
    return defects + (failed == 0); /* no error at all means that nothing was injected */
}

int main(void)
{
    void *frame;
    backtrace(&frame, 1); /* its first call allocates */
    setvbuf(stdout, NULL, _IONBF, 0);
    report = mmap(NULL, sizeof *report, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (report == MAP_FAILED)
        return EXIT_FAILURE;
    size_t defects = 0;
    for (const struct scenario *scenario = scenarios; scenario->name != NULL; scenario++)
        defects += count_defects(scenario);
    return defects == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
