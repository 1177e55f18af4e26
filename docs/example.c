/*
 * Prints a key of any recognised format as a DNSKEY record, then makes a key of its own with the
 * default provider, prints that as XML, and signs a message with it as XML Signature does.
 *
 *     cc -o example docs/example.c -Iinclude -lcrypto
 *     OPENSSL_MODULES=build ./example test/vectors/p256/key.xml
 */
#include <eccwire.h>
#include <openssl/decoder.h>
#include <openssl/encoder.h>
#include <openssl/err.h>
#include <openssl/evp.h>
#include <openssl/provider.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static EVP_PKEY *read_key(const char *path)
{
    EVP_PKEY *key = NULL;
    BIO *file = BIO_new_file(path, "rb");
    OSSL_DECODER_CTX *decoder =
        OSSL_DECODER_CTX_new_for_pkey(&key, NULL, NULL, "EC", EVP_PKEY_PUBLIC_KEY, NULL, NULL);
    if (file != NULL && decoder != NULL)
        OSSL_DECODER_from_bio(decoder, file);
    OSSL_DECODER_CTX_free(decoder);
    BIO_free(file);
    return key;
}

static bool print_key(const EVP_PKEY *key, const char *format)
{
    char owner[] = "example.org";
    const OSSL_PARAM params[] = {OSSL_PARAM_utf8_string(ECCWIRE_PARAM_OWNER, owner, strlen(owner)),
                                 OSSL_PARAM_END};
    OSSL_ENCODER_CTX *encoder =
        OSSL_ENCODER_CTX_new_for_pkey(key, EVP_PKEY_PUBLIC_KEY, format, NULL, NULL);
    const bool printed = encoder != NULL && OSSL_ENCODER_CTX_set_params(encoder, params) &&
                         OSSL_ENCODER_to_fp(encoder, stdout);
    OSSL_ENCODER_CTX_free(encoder);
    return printed;
}

static bool print_signature(EVP_PKEY *key, const char *message)
{
    char format[] = ECCWIRE_SIGNATURE_XML;
    const OSSL_PARAM params[] = {
        OSSL_PARAM_utf8_string(ECCWIRE_PARAM_FORMAT, format, strlen(format)), OSSL_PARAM_END};
    unsigned char signature[128];
    size_t length = sizeof signature;
    EVP_MD_CTX *signer = EVP_MD_CTX_new();
    const bool done =
        signer != NULL &&
        EVP_DigestSignInit_ex(signer, NULL, "SHA256", NULL, ECCWIRE_PREFER, key, params) > 0 &&
        EVP_DigestSign(signer, signature, &length, (const unsigned char *)message,
                       strlen(message)) > 0 &&
        printf("%.*s\n", (int)length, (const char *)signature) > 0;
    EVP_MD_CTX_free(signer);
    return done;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: example KEY-FILE\n", stderr);
        return 2;
    }
    /* Loading any provider turns off the implicit default one, so both are loaded. */
    OSSL_PROVIDER *standard = OSSL_PROVIDER_load(NULL, "default");
    OSSL_PROVIDER *eccwire = OSSL_PROVIDER_load(NULL, ECCWIRE_PROVIDER);
    EVP_PKEY *theirs = eccwire != NULL ? read_key(argv[1]) : NULL;
    EVP_PKEY *ours = EVP_PKEY_Q_keygen(NULL, "provider=default", "EC", "P-256");
    const bool done = theirs != NULL && ours != NULL && print_key(theirs, ECCWIRE_KEY_DNS_ECC) &&
                      print_key(ours, ECCWIRE_KEY_XML) && print_signature(ours, "a message");

    ERR_print_errors_fp(stderr);
    EVP_PKEY_free(ours);
    EVP_PKEY_free(theirs);
    if (eccwire != NULL)
        OSSL_PROVIDER_unload(eccwire);
    OSSL_PROVIDER_unload(standard);
    return done ? 0 : 1;
}
