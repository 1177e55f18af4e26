#include "provider/key/pair.h"

void pair_doubt(struct pkey *pkey)
{
    atomic_store_explicit(&pkey->unchecked_pair, pkey_has(pkey, OSSL_KEYMGMT_SELECT_KEYPAIR),
                          memory_order_relaxed);
}

/* Threads may each make the comparison: with a point present, key_derive_point writes nothing. */
bool pair_confirm(struct pkey *pkey, struct fault *fault)
{
    if (!atomic_load_explicit(&pkey->unchecked_pair, memory_order_relaxed) ||
        !pkey_has(pkey, OSSL_KEYMGMT_SELECT_KEYPAIR))
        return true;
    if (!key_derive_point(&pkey->key, fault))
        return false;
    atomic_store_explicit(&pkey->unchecked_pair, false, memory_order_relaxed);
    return true;
}
