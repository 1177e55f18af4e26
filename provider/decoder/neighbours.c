#include "provider/decoder/neighbours.h"

#include <eccwire.h>
#include <openssl/err.h>
#include <openssl/evp.h>
#include <openssl/provider.h>
#include <string.h>

bool is_excluded(const struct provider *provider)
{
    ERR_set_mark();
    EVP_KEYMGMT *ours = EVP_KEYMGMT_fetch(provider->options.libctx, ECCWIRE_KEY_TYPE, NULL);
    const bool excluded = ours == NULL;
    ERR_pop_to_mark();
    EVP_KEYMGMT_free(ours);
    return excluded;
}

struct survey {
    const struct provider *ours;
    bool found;
};

static int look_at(OSSL_PROVIDER *other, void *argument)
{
    struct survey *survey = argument;
    const char *name = OSSL_PROVIDER_get0_name(other);
    int no_store = 0;
    if (OSSL_PROVIDER_get0_provider_ctx(other) == survey->ours || strcmp(name, "default") == 0 ||
        strcmp(name, "base") == 0 || strcmp(name, ECCWIRE_PROVIDER) == 0)
        return true;
    const OSSL_ALGORITHM *list = OSSL_PROVIDER_query_operation(other, OSSL_OP_DECODER, &no_store);
    if (list != NULL) {
        survey->found |= list->algorithm_names != NULL;
        OSSL_PROVIDER_unquery_operation(other, OSSL_OP_DECODER, list);
    }
    return true;
}

bool others_decode(const struct provider *provider)
{
    struct survey survey = {provider, false};
    return !OSSL_PROVIDER_do_all(provider->options.libctx, look_at, &survey) || survey.found;
}
