/*
 * Runs arith/ with the probes of scripts/add-probes.py, and compares their hashes between secrets.
 * This works on what no taint tracker can run: AVX-512 as the compiler made it.
 *
 * It also writes to the file $COVER the few subjects that reach every block that any of them
 * reaches. The short forms of the slower checks take those.
 */
#include "test/support/backends.h"
#include "test/trust/planted.h"
#include "test/trust/verdict.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct function {
    uint64_t hash;
    const char *name;
    uint64_t backend; /* the first that may have its instructions */
};

/* The linker marks the ends of the two sections. */
extern struct function functions[] __asm__("__start_probed_functions");
extern struct function functions_end[] __asm__("__stop_probed_functions");
extern uint8_t blocks[] __asm__("__start_probed_blocks");
extern uint8_t blocks_end[] __asm__("__stop_probed_blocks");

static size_t function_count, block_count;
static uint64_t *expected;
static bool *function_reached, *block_reached;
static FILE *cover;

static void run(const struct trial *trial, size_t variant)
{
    static struct secrets secrets;
    secrets_choose(&secrets, trial->domain, variant);
    memset(blocks, 0, block_count);
    for (size_t i = 0; i < function_count; i++)
        functions[i].hash = 0;
    trial_run_painted(trial, &secrets);
}

/* After a run of variant 0: the first function that differs in another, or NULL. */
static const char *find_leak(const struct trial *trial)
{
    for (size_t i = 0; i < function_count; i++)
        expected[i] = functions[i].hash;
    for (size_t variant = 1; variant < (is_short_form() ? 3 : 6); variant++) {
        run(trial, variant);
        for (size_t i = 0; i < function_count; i++)
            if (functions[i].hash != expected[i])
                return functions[i].name;
    }
    return NULL;
}

/* Whether the last run reached a block that none before it did. */
static bool note_coverage(void)
{
    bool new_block = false;
    for (size_t i = 0; i < block_count; i++) {
        new_block |= blocks[i] > block_reached[i];
        block_reached[i] |= blocks[i];
    }
    for (size_t i = 0; i < function_count; i++)
        function_reached[i] |= functions[i].hash != 0;
    return new_block;
}

static bool check(const struct trial *trial)
{
    const bool random_curve = ec_domain_facts(trial->domain)->named == NULL;
    run(trial, 0);
    if (note_coverage())
        fprintf(cover, "%s\n", trial->subject);
    else if (is_short_form() && trial->first && random_curve)
        return false;
    const char *leak = find_leak(trial);
    verdict(leak == NULL, "%s, %s: the trace depends on a secret in %s", trial->subject,
            trial->name, leak);
    return true;
}

static void expect_caught(operation_fn *leak, const char *name)
{
    const struct trial trial = trial_of_planted(leak);
    run(&trial, 0);
    verdict(find_leak(&trial) != NULL, "the planted %s went unseen", name);
}

/* The probed code takes a 256-bit carry-less product in halves, and so runs all of `adx`. */
static enum backend last_traced(void)
{
    return last_runnable(backend_best(), false);
}

/* So that a new kernel cannot stay out of the checks. */
static void expect_all_kernels_reached(void)
{
    if (last_traced() + 1 < BACKEND_COUNT)
        printf("notice: this CPU can trace no back end above %s\n", backend_name(last_traced()));
    for (size_t i = 0; i < function_count; i++)
        if (functions[i].backend != BACKEND_PORTABLE && functions[i].backend <= last_traced() &&
            strstr(functions[i].name, "vartime") == NULL)
            verdict(function_reached[i],
                    "no secret reaches %s: add a field for it to test/arith/reference.gp, or name "
                    "it _vartime",
                    functions[i].name);
}

int main(int argc, char **argv)
{
    function_count = ((uintptr_t)functions_end - (uintptr_t)functions) / sizeof *functions;
    block_count = (uintptr_t)blocks_end - (uintptr_t)blocks;
    expected = calloc(function_count, sizeof *expected);
    function_reached = calloc(function_count, sizeof *function_reached);
    block_reached = calloc(block_count, sizeof *block_reached);
    const char *path = getenv("COVER");
    cover = fopen(path != NULL ? path : "/dev/null", "w");
    REQUIRE(expected != NULL && function_reached != NULL && block_reached != NULL && cover != NULL);

    expect_caught(planted_branch, "branch");
    expect_caught(planted_index, "index");
    expect_caught(planted_division, "division");
    each_trial(argc, argv, last_traced(), check);
    expect_all_kernels_reached();
    REQUIRE(fclose(cover) == 0);
    return verdict_summary("trace");
}
