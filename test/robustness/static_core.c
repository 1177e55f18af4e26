/*
 * Linked with libcrypto.a, so the module's libcrypto is another copy than the core's, and the
 * provider has to work through a child library context.
 */
#include "test/provider/evp.h"

#include <openssl/err.h>
#include <stdio.h>
#include <stdlib.h>

static bool sign_and_derive(struct side ours, struct side stock, EVP_PKEY *key)
{
    static const struct octets message = {6, "sample"};
    const OSSL_PARAM *kdf =
        PARAMS(TEXT("kdf-type", "X963KDF"), TEXT("kdf-digest", "SHA256"), NUMBER("kdf-outlen", 16));
    struct octets signature, first, second;
    bool ok = key != NULL;
    for (int type = 0; ok && type <= 1; type++)
        ok = evp_sign(ours, &signature, key, "SHA256", PARAMS(NUMBER("nonce-type", type)),
                      &message) &&
             evp_verify(stock, &signature, key, "SHA256", NULL, &message) == 1;
    return ok && evp_derive(ours, &first, key, key, kdf) &&
           evp_derive(stock, &second, key, key, kdf) && octets_equal(&first, &second);
}

int main(void)
{
    struct library library;
    bool ok = library_open(&library);
    const struct side ours = {library.context, OURS}, stock = {library.context, STOCK};
    EVP_PKEY *key = ok ? evp_generate_on(ours, "P-256") : NULL;
    ok = sign_and_derive(ours, stock, key) && evp_generate_on(ours, "P-257") == NULL &&
         raised("unknown-curve");
    ERR_print_errors_fp(stderr);
    EVP_PKEY_free(key);
    library_close(&library);
    printf("a statically linked core: %s\n", ok ? "works" : "FAILED");
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
