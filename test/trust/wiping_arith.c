/* After an operation of arith/, stack and heap are the same whatever the secrets were. */
#include "test/trust/painted.h"
#include "test/trust/planted.h"
#include "test/trust/verdict.h"

#include <string.h>

static struct leavings leavings_of(const struct trial *trial, size_t variant)
{
    static struct secrets secrets;
    secrets_choose(&secrets, trial->domain, variant);
    return trial_run_painted(trial, &secrets);
}

struct residue {
    size_t stack_depth; /* of the deepest difference, or 0 */
    bool in_heap;
};

static struct residue find_residue(const struct trial *trial)
{
    static uint8_t stack[PAINTED_OCTETS], heap[PAINTED_OCTETS];
    const struct leavings first = leavings_of(trial, 0);
    memcpy(stack, first.stack, sizeof stack);
    memcpy(heap, first.heap, sizeof heap);
    const struct leavings second = leavings_of(trial, 4);
    size_t same = memcmp(stack, second.stack, sizeof stack) == 0 ? sizeof stack : 0;
    while (same < sizeof stack && stack[same] == second.stack[same])
        same++;
    return (struct residue){sizeof stack - same, memcmp(heap, second.heap, sizeof heap) != 0};
}

static bool check(const struct trial *trial)
{
    const struct residue residue = find_residue(trial);
    verdict(residue.stack_depth == 0,
            "%s, %s: the stack depends on a secret at a depth of %zu octets", trial->subject,
            trial->name, residue.stack_depth);
    verdict(!residue.in_heap, "%s, %s: the working memory depends on a secret", trial->subject,
            trial->name);
    return true;
}

int main(int argc, char **argv)
{
    const struct trial planted = trial_of_planted(planted_residue);
    const struct residue residue = find_residue(&planted);
    verdict(residue.stack_depth > 0 && residue.in_heap, "the planted residue went unseen");
    each_trial(argc, argv, backend_best(), check);
    return verdict_summary("wiping-arith");
}
