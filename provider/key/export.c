/* Export: a choice of the key's gettable values, as another provider imports them. */
#include "provider/key/pkey.h"

#include "provider/core/error.h"
#include "provider/core/param.h"
#include "provider/core/wipe_frames.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    MOST_PARAMS = 24
};

static const char *const domain_names[] = {OSSL_PKEY_PARAM_GROUP_NAME, OSSL_PKEY_PARAM_EC_ENCODING,
                                           OSSL_PKEY_PARAM_EC_DECODED_FROM_EXPLICIT_PARAMS,
                                           OSSL_PKEY_PARAM_EC_POINT_CONVERSION_FORMAT, NULL};
static const char *const explicit_names[] = {
    OSSL_PKEY_PARAM_EC_FIELD_TYPE, OSSL_PKEY_PARAM_EC_P,
    ECCWIRE_PARAM_POLYNOMIAL,      OSSL_PKEY_PARAM_EC_A,
    OSSL_PKEY_PARAM_EC_B,          ECCWIRE_PARAM_C,
    OSSL_PKEY_PARAM_EC_GENERATOR,  OSSL_PKEY_PARAM_EC_ORDER,
    OSSL_PKEY_PARAM_EC_COFACTOR,   NULL};
static const char *const option_names[] = {
    OSSL_PKEY_PARAM_USE_COFACTOR_ECDH, OSSL_PKEY_PARAM_EC_INCLUDE_PUBLIC,
    OSSL_PKEY_PARAM_EC_GROUP_CHECK_TYPE, ECCWIRE_PARAM_DNS_ORDER_OCTETS, NULL};

/* A zeroed struct is an empty list. Each value has memory of its own. */
struct exported {
    const struct pkey *pkey;
    size_t count;
    OSSL_PARAM params[MOST_PARAMS + 1];
};

/* Asks for the size and then for the value. Adds nothing if the key has no such value. */
static bool add(struct exported *list, const char *name)
{
    OSSL_PARAM query[] = {*OSSL_PARAM_locate_const(pkey_gettable, name), OSSL_PARAM_END};
    if (!pkey_get_params(list->pkey, query))
        return false;
    if (!OSSL_PARAM_modified(query))
        return true;

    const size_t size = query->data_type == OSSL_PARAM_INTEGER ? sizeof(int) : query->return_size;
    const bool secret = strcmp(name, OSSL_PKEY_PARAM_PRIV_KEY) == 0;
    query->data_size = size;
    /* One more octet terminates a text. */
    query->data = secret ? OPENSSL_secure_zalloc(size + 1) : OPENSSL_zalloc(size + 1);
    if (query->data == NULL)
        return false;
    list->params[list->count] = *query;
    list->params[list->count++].return_size = OSSL_PARAM_UNMODIFIED;
    return pkey_get_params(list->pkey, query);
}

static bool add_all(struct exported *list, const char *const names[])
{
    while (*names != NULL)
        if (!add(list, *names++))
            return false;
    return true;
}

static bool add_selected(struct exported *list, int selection)
{
    const struct key *key = &list->pkey->key;
    return add_all(list, domain_names) &&
           (ec_domain_facts(key->domain)->named != NULL || add_all(list, explicit_names)) &&
           (key->style.seed == NULL || add(list, OSSL_PKEY_PARAM_EC_SEED)) &&
           (!(selection & OSSL_KEYMGMT_SELECT_PUBLIC_KEY) || add(list, OSSL_PKEY_PARAM_PUB_KEY)) &&
           (!(selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY) ||
            add(list, OSSL_PKEY_PARAM_PRIV_KEY)) &&
           (!(selection & OSSL_KEYMGMT_SELECT_OTHER_PARAMETERS) || add_all(list, option_names));
}

bool pkey_export(const struct pkey *pkey, int selection, OSSL_CALLBACK *callback, void *argument)
{
    if (!provider_is_usable(pkey->provider))
        return false;
    if (pkey->key.domain == NULL || !(selection & OSSL_KEYMGMT_SELECT_DOMAIN_PARAMETERS))
        return provider_fail(pkey->provider, FAULT_NO_KEY,
                             "an EC key is exported only with its parameters");
    struct exported list = {.pkey = pkey};
    const bool ok = add_selected(&list, selection)
                        ? callback(list.params, argument)
                        : provider_fail(pkey->provider, FAULT_MEMORY, "out of memory");
    for (size_t i = 0; i < list.count; i++) /* this takes either heap's memory */
        OPENSSL_secure_clear_free(list.params[i].data, list.params[i].data_size);
    if (selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY)
        wipe_frames();
    return ok;
}
