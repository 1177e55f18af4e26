#include "provider/pkey.h"

#include "provider/error.h"

#include <openssl/crypto.h>
#include <string.h>

struct pkey *pkey_new(const struct provider *provider, struct pkey_type type)
{
    struct pkey *pkey = provider_allocate(provider, sizeof *pkey);
    if (pkey == NULL)
        return NULL;
    pkey->provider = provider;
    pkey->type = type;
    atomic_init(&pkey->references, 1);
    return pkey;
}

struct pkey *pkey_retain(struct pkey *pkey)
{
    if (pkey != NULL)
        atomic_fetch_add_explicit(&pkey->references, 1, memory_order_relaxed);
    return pkey;
}

void pkey_release(struct pkey *pkey)
{
    if (pkey == NULL || atomic_fetch_sub_explicit(&pkey->references, 1, memory_order_acq_rel) > 1)
        return;
    key_clear(&pkey->key);
    OPENSSL_free(pkey);
}

struct pkey *pkey_from_reference(const void *reference, size_t size)
{
    void *pkey = NULL;
    if (size == sizeof pkey)
        memcpy(&pkey, reference, size);
    return pkey;
}

bool pkey_has(const struct pkey *pkey, int selection)
{
    return pkey != NULL &&
           (!(selection & OSSL_KEYMGMT_SELECT_DOMAIN_PARAMETERS) || pkey->key.domain != NULL) &&
           (!(selection & OSSL_KEYMGMT_SELECT_PUBLIC_KEY) || pkey->key.has_point) &&
           (!(selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY) || pkey->key.secret != NULL);
}
