/* After an operation of arith/, the stack is the same octet for octet whatever the secrets were. */
#include "test/trust/painted.h"
#include "test/trust/planted.h"
#include "test/trust/verdict.h"

#include <string.h>

static const uint8_t *stack_after(const struct trial *trial, size_t variant)
{
    static struct secrets secrets;
    secrets_choose(&secrets, trial->domain, variant);
    return trial_run_painted(trial, &secrets);
}

/* How far below the top the deepest difference lies, or 0. */
static size_t residue_depth(const struct trial *trial)
{
    static uint8_t first[PAINTED_OCTETS];
    memcpy(first, stack_after(trial, 0), sizeof first);
    const uint8_t *second = stack_after(trial, 4);
    if (memcmp(first, second, sizeof first) == 0)
        return 0;
    size_t at = 0;
    while (first[at] == second[at])
        at++;
    return sizeof first - at;
}

static bool check(const struct trial *trial)
{
    const size_t depth = residue_depth(trial);
    verdict(depth == 0, "%s, %s: the stack depends on a secret at a depth of %zu octets",
            trial->subject, trial->name, depth);
    return true;
}

int main(int argc, char **argv)
{
    const struct trial planted = trial_of_planted(planted_residue);
    verdict(residue_depth(&planted) > 0, "the planted residue went unseen");
    each_trial(argc, argv, backend_best(), check);
    return verdict_summary("wiping-arith");
}
