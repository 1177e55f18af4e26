#include "arith/key_memo.h"

#include <stdlib.h>

/* A table costs about a verification and a half, and saves two thirds of each. */
enum {
    USES_BEFORE_TABLE = 4
};

/* It names its point, so that a key which has since been changed cannot be verified as it was. */
struct key_table {
    struct ec_domain *domain;
    struct table *table;
    limb point[];
};

static void key_table_free(struct key_table *kept)
{
    if (kept == NULL)
        return;
    ec_domain_release(kept->domain);
    free(kept->table);
    free(kept);
}

void ecdsa_key_memo_clear(struct ecdsa_key_memo *memo)
{
    key_table_free(atomic_exchange(&memo->table, NULL));
    atomic_store(&memo->uses, 0);
}

static struct key_table *build_vartime(const struct ec_domain *domain, const limb *x, const limb *y)
{
    const size_t words = domain->field->words;
    struct key_table *kept = malloc(sizeof *kept + 2 * words * sizeof(limb));
    if (kept == NULL || (kept->table = key_table_new_vartime(domain->curve, x, y)) == NULL) {
        free(kept);
        return NULL;
    }
    kept->domain = ec_domain_retain((struct ec_domain *)domain);
    limbs_copy(kept->point, x, words);
    limbs_copy(kept->point + words, y, words);
    return kept;
}

/* As with a generator's table, nobody waits, and a failure is tried again at each power of two. */
const struct table *key_memo_table_vartime(struct ecdsa_key_memo *memo,
                                           const struct ec_domain *domain, const limb *x,
                                           const limb *y)
{
    if (memo == NULL)
        return NULL;
    struct key_table *kept = atomic_load_explicit(&memo->table, memory_order_acquire);
    if (kept == NULL) {
        const unsigned uses = atomic_fetch_add_explicit(&memo->uses, 1, memory_order_relaxed);
        struct key_table *built = NULL;
        if (uses < USES_BEFORE_TABLE || (uses & (uses - 1)) != 0 ||
            (built = build_vartime(domain, x, y)) == NULL)
            return NULL;
        if (atomic_compare_exchange_strong(&memo->table, &kept, built))
            return built->table;
        key_table_free(built);
    }
    const size_t words = domain->field->words;
    const bool same = kept->domain == domain && memcmp(kept->point, x, words * sizeof *x) == 0 &&
                      memcmp(kept->point + words, y, words * sizeof *y) == 0;
    return same ? kept->table : NULL;
}
