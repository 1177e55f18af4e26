/* EVP_PKEY_derive_SKEY, which OpenSSL has from 3.6. */
#include <openssl/opensslv.h>
#include <string.h>

#if OPENSSL_VERSION_PREREQ(3, 6)

#include "test/provider/fixture.h"

#include <openssl/err.h>

PROVIDER_SUITE(stray_error);

static EVP_SKEY *derive(struct side side, EVP_PKEY *key, const char *type, size_t length)
{
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(side.context, key, side.query);
    cr_assert(EVP_PKEY_derive_init(context) > 0 && EVP_PKEY_derive_set_peer(context, key) > 0);
    EVP_SKEY *secret = EVP_PKEY_derive_SKEY(context, NULL, type, NULL, length, NULL);
    EVP_PKEY_CTX_free(context);
    return secret;
}

/* Frees the secret. */
static struct octets encrypt_with(EVP_SKEY *secret)
{
    static const uint8_t zeros[16];
    struct octets block = {.length = sizeof zeros};
    int length;
    EVP_CIPHER *cipher = EVP_CIPHER_fetch(library.context, "AES-256-ECB", NULL);
    EVP_CIPHER_CTX *context = EVP_CIPHER_CTX_new();
    cr_assert(EVP_CipherInit_SKEY(context, cipher, secret, NULL, 0, 1, NULL));
    cr_assert(EVP_CipherUpdate(context, block.data, &length, zeros, sizeof zeros));
    EVP_CIPHER_CTX_free(context);
    EVP_CIPHER_free(cipher);
    EVP_SKEY_free(secret);
    return block;
}

Test(stray_error, keys_a_cipher_and_leaves_no_error)
{
    static const char *const types[] = {"GENERIC-SECRET", "AES"};
    EVP_PKEY *key = evp_generate_on(ours, "P-256");
    for (size_t i = 0; i < COUNT(types); i++) {
        const struct octets mine = encrypt_with(derive(ours, key, types[i], 32));
        cr_assert_eq(ERR_peek_error(), 0, "%s", types[i]);
        const struct octets theirs = encrypt_with(derive(stock, key, types[i], 32));
        cr_assert(octets_equal(&mine, &theirs), "%s", types[i]);
    }
    EVP_PKEY_free(key);
}

Test(stray_error, the_programs_own_errors_stay)
{
    EVP_PKEY *key = evp_generate_on(ours, "P-256");
    cr_assert_null(EVP_CIPHER_fetch(library.context, "AES-257", NULL));
    const unsigned long own = ERR_peek_last_error();
    struct octets secret;
    cr_assert(evp_derive(ours, &secret, key, key, NULL));
    EVP_SKEY_free(derive(ours, key, "AES", 32));
    cr_assert(own != 0 && ERR_get_error() == own && ERR_get_error() == 0);
    EVP_PKEY_free(key);
}

#endif
