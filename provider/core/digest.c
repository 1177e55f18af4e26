#include "provider/core/digest.h"

#include "provider/core/param.h"

#include <eccwire.h>
#include <openssl/evp.h>
#include <string.h>

/* A caller who insists on this provider cannot mean the digest, as we have none. */
const char *digest_properties(const char *properties)
{
    const char *ours = properties != NULL ? strstr(properties, ECCWIRE_REQUIRE) : NULL;
    return ours != NULL && (ours == properties || ours[-1] != '?') ? "-provider" : properties;
}

bool digest_fetch(EVP_MD **digest, const struct provider *provider, const char *name,
                  const char *properties, struct fault *fault)
{
    EVP_MD *fetched = EVP_MD_fetch(provider->options.libctx, name, digest_properties(properties));
    if (fetched == NULL)
        return fault_set(fault, FAULT_LIBCRYPTO, "no loaded provider has the digest '%s'", name);
    if (EVP_MD_get_size(fetched) <= 0 || (EVP_MD_get_flags(fetched) & EVP_MD_FLAG_XOF)) {
        EVP_MD_free(fetched);
        return fault_set(fault, FAULT_SETTING, "the digest %s has no fixed length", name);
    }
    EVP_MD_free(*digest);
    *digest = fetched;
    return true;
}

bool digest_from_param(EVP_MD **digest, const struct provider *provider, const OSSL_PARAM *name,
                       const OSSL_PARAM *properties, const char *default_properties,
                       struct fault *fault)
{
    char name_text[PARAM_TEXT_SIZE];
    char query[PARAM_TEXT_SIZE];
    return param_get_text(name, name_text, fault) &&
           (properties == NULL || param_get_text(properties, query, fault)) &&
           digest_fetch(digest, provider, name_text,
                        properties != NULL ? query : default_properties, fault);
}
