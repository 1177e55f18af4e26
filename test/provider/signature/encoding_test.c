/* The parameter `encoding`, with libcrypto's hex and base64 as the reference. */
#include "test/provider/fixture.h"

#include <openssl/err.h>
#include <string.h>

PROVIDER_SUITE(signature_encoding);

static const char *const encodings[] = {"hex", "base64", "base64url"};

static struct octets wrapped(const struct octets *bare, const char *encoding)
{
    struct octets out = {0};
    char *text = (char *)out.data;
    if (strcmp(encoding, "hex") == 0) {
        cr_assert(OPENSSL_buf2hexstr_ex(text, sizeof out.data, NULL, bare->data, bare->length, 0));
        for (char *c = text; *c != '\0'; c++)
            *c |= 0x20; /* lower case */
    } else {
        EVP_EncodeBlock(out.data, bare->data, (int)bare->length);
    }
    for (char *c = text; strcmp(encoding, "base64url") == 0 && *c != '\0'; c++)
        *c = (char)(*c == '+' ? '-' : *c == '/' ? '_' : *c == '=' ? '\0' : *c);
    out.length = strlen(text);
    return out;
}

static bool error_mentions(const char *word)
{
    bool found = false;
    for (const char *text; ERR_get_error_all(NULL, NULL, NULL, &text, NULL) != 0;)
        found = found || strstr(text, word) != NULL;
    return found;
}

Test(signature_encoding, both_ways_and_strictly)
{
    static const char *const formats[] = {"der", "raw", "tls-compact"};
    EVP_PKEY *key = evp_generate_on(ours, "P-521");
    for (size_t i = 0; i < COUNT(formats) * COUNT(encodings); i++) {
        const char *encoding = encodings[i % COUNT(encodings)];
        const OSSL_PARAM format = TEXT("format", formats[i / COUNT(encodings)]);
        const OSSL_PARAM fixed = NUMBER("nonce-type", 1);
        const OSSL_PARAM *plain = PARAMS(format, fixed);
        const OSSL_PARAM *asked = PARAMS(TEXT("encoding", encoding), format, fixed);
        struct octets bare, made;
        cr_assert(evp_sign(ours, &bare, key, "SHA512", plain, &message));
        cr_assert(evp_sign(ours, &made, key, "SHA512", asked, &message));
        const struct octets expected = wrapped(&bare, encoding);
        cr_assert(octets_equal(&made, &expected), "case %zu", i);
        cr_assert_eq(evp_verify(ours, &expected, key, "SHA512", asked, &message), 1);

        cr_assert_leq(evp_verify(ours, &bare, key, "SHA512", asked, &message), 0);
        ERR_clear_error();
        cr_assert_leq(evp_verify(ours, &expected, key, "SHA512", plain, &message), 0);
        cr_assert(error_mentions(i % COUNT(encodings) == 0 ? "hex" : "base64"), "case %zu", i);
    }
    EVP_PKEY_free(key);
}

Test(signature_encoding, what_cannot_be_is_refused)
{
    struct octets signature;
    EVP_PKEY *key = evp_generate_on(ours, "P-256");
    cr_assert_not(
        evp_sign(ours, &signature, key, "SHA256", PARAMS(TEXT("encoding", "base32")), &message));
    cr_assert(error_mentions("base32"));
    cr_assert_not(evp_sign(ours, &signature, key, "SHA256",
                           PARAMS(TEXT("encoding", "hex"), TEXT("format", "jose")), &message));
    cr_assert(raised("setting"));

    /* A certificate must never call a text ecdsa-with-SHA256. */
    OSSL_PARAM *id = PARAMS(OCTETS("algorithm-id", signature.data, sizeof signature.data));
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(library.context, key, OURS);
    cr_assert_gt(
        EVP_PKEY_sign_init_ex(context, PARAMS(TEXT("digest", "SHA256"), TEXT("encoding", "hex"))),
        0);
    cr_assert(EVP_PKEY_CTX_get_params(context, id));
    cr_assert_eq(id->return_size, 0);
    EVP_PKEY_CTX_free(context);
    EVP_PKEY_free(key);
}
