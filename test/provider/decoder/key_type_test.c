/* A decoded key has the type EC only if libcrypto can make an EC_KEY of it. */
#define OPENSSL_SUPPRESS_DEPRECATED /* as in the programs that this is for */

#include "test/provider/fixture.h"
#include "test/support/files.h"

#include <glob.h>
#include <openssl/decoder.h>
#include <openssl/x509.h>
#include <stdlib.h>

PROVIDER_SUITE(key_type);

static bool is_safe(const EVP_PKEY *key)
{
    const bool ec = EVP_PKEY_get_base_id(key) == EVP_PKEY_EC || EVP_PKEY_is_a(key, "EC");
    return ec ? EVP_PKEY_get0_EC_KEY(key) != NULL : EVP_PKEY_is_a(key, ECCWIRE_KEY_TYPE);
}

/* As a certificate's key is read. */
static EVP_PKEY *through_der(const EVP_PKEY *key)
{
    uint8_t *der = NULL;
    const int length = i2d_PUBKEY(key, &der);
    const uint8_t *octets = der;
    EVP_PKEY *again = d2i_PUBKEY_ex(NULL, &octets, length, library.context, ECCWIRE_PREFER);
    OPENSSL_free(der);
    return again;
}

Test(key_type, every_vector_is_an_ec_key_or_of_our_own_type)
{
    glob_t files;
    size_t own = 0;
    cr_assert_eq(glob(VECTORS "/*/key.zone", 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *path = files.gl_pathv[i];
        const struct file zone = read_file("%s", path);
        EVP_PKEY *key = evp_decode(ours, "PEM", EVP_PKEY_PUBLIC_KEY, zone.data, zone.length);
        cr_assert(key != NULL && is_safe(key), "%s", path);
        EVP_PKEY *again = through_der(key);
        cr_expect(again != NULL && is_safe(again) && EVP_PKEY_eq(again, key) == 1, "%s", path);
        own += EVP_PKEY_is_a(key, ECCWIRE_KEY_TYPE) == 1;
        EVP_PKEY_free(again);
        EVP_PKEY_free(key);
        free(zone.data);
    }
    cr_expect(own > 0 && own < files.gl_pathc);
    globfree(&files);
}

Test(key_type, a_caller_can_ask_for_the_type_ec)
{
    struct file zone = read_file(VECTORS "/p7-binomial/key.zone");
    const uint8_t *octets = zone.data;
    EVP_PKEY *key = NULL;
    OSSL_DECODER_CTX *decoder =
        OSSL_DECODER_CTX_new_for_pkey(&key, NULL, NULL, "EC", 0, library.context, NULL);
    cr_expect(OSSL_DECODER_CTX_set_params(decoder, PARAMS(TEXT("always-ec", "yes"))) &&
              OSSL_DECODER_from_data(decoder, &octets, &zone.length) && EVP_PKEY_is_a(key, "EC"));
    OSSL_DECODER_CTX_free(decoder);
    EVP_PKEY_free(key);
    free(zone.data);
}
