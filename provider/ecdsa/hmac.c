#include "provider/ecdsa/hmac.h"

#include <openssl/core_names.h>
#include <openssl/evp.h>

EVP_MAC_CTX *hmac_new(OSSL_LIB_CTX *libctx, const char *digest, const char *properties,
                      struct fault *fault)
{
    OSSL_PARAM params[] = {
        OSSL_PARAM_construct_utf8_string(OSSL_MAC_PARAM_DIGEST, (char *)digest, 0),
        OSSL_PARAM_END,
        OSSL_PARAM_END,
    };
    if (properties != NULL)
        params[1] =
            OSSL_PARAM_construct_utf8_string(OSSL_MAC_PARAM_PROPERTIES, (char *)properties, 0);

    EVP_MAC *mac = EVP_MAC_fetch(libctx, OSSL_MAC_NAME_HMAC, properties);
    EVP_MAC_CTX *hmac = mac != NULL ? EVP_MAC_CTX_new(mac) : NULL;
    EVP_MAC_free(mac);
    if (hmac != NULL && EVP_MAC_CTX_set_params(hmac, params))
        return hmac;
    EVP_MAC_CTX_free(hmac);
    fault_set(fault, FAULT_LIBCRYPTO, "HMAC with %s is not available", digest);
    return NULL;
}

bool hmac_compute(EVP_MAC_CTX *hmac, uint8_t *out, const uint8_t *key, size_t size,
                  const struct piece pieces[], size_t count, struct fault *fault)
{
    bool ok = EVP_MAC_init(hmac, key, size, NULL);
    for (size_t i = 0; ok && i < count; i++)
        ok = EVP_MAC_update(hmac, pieces[i].data, pieces[i].length);
    size_t written;
    return (ok && EVP_MAC_final(hmac, out, &written, size) && written == size) ||
           fault_set(fault, FAULT_LIBCRYPTO, "HMAC failed");
}
