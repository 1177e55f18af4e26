/*
 * Uses each file named on standard input as a key, and prints what came of each step. It is linked
 * with libcrypto.a, so the module brings a second libcrypto, and it leaves the last flush to exit.
 */
#define OPENSSL_SUPPRESS_DEPRECATED /* many programs expect an EC_KEY behind every EC key */

#include <openssl/decoder.h>
#include <openssl/ec.h>
#include <openssl/pem.h>
#include <stdio.h>
#include <string.h>

static EVP_PKEY *read_key(const char *path)
{
    EVP_PKEY *key = NULL;
    BIO *file = BIO_new_file(path, "rb");
    if (strstr(path, ".crt") != NULL) {
        X509 *certificate = PEM_read_bio_X509(file, NULL, NULL, NULL);
        key = certificate != NULL ? X509_get_pubkey(certificate) : NULL;
        X509_free(certificate);
    } else {
        OSSL_DECODER_CTX *decoder =
            OSSL_DECODER_CTX_new_for_pkey(&key, NULL, NULL, NULL, 0, NULL, NULL);
        OSSL_DECODER_from_bio(decoder, file);
        OSSL_DECODER_CTX_free(decoder);
    }
    BIO_free(file);
    return key;
}

static void show_public(const char *path, const EVP_PKEY *key)
{
    unsigned char *der = NULL;
    const int length = i2d_PUBKEY(key, &der);
    char *hex = length > 0 ? OPENSSL_buf2hexstr(der, length) : NULL;
    if (hex != NULL)
        printf("%s public %s\n", path, hex);
    OPENSSL_free(hex);
    OPENSSL_free(der);
}

static void sign(const char *path, EVP_PKEY *key)
{
    static const unsigned char text[] = "text";
    unsigned char signature[1024];
    size_t length = sizeof signature;
    EVP_MD_CTX *signing = EVP_MD_CTX_new(), *verifying = EVP_MD_CTX_new();
    if (EVP_DigestSignInit(signing, NULL, EVP_sha256(), NULL, key) > 0 &&
        EVP_DigestSign(signing, signature, &length, text, sizeof text) > 0 &&
        EVP_DigestVerifyInit(verifying, NULL, EVP_sha256(), NULL, key) > 0)
        printf("%s sign %d\n", path,
               EVP_DigestVerify(verifying, signature, length, text, sizeof text));
    EVP_MD_CTX_free(signing);
    EVP_MD_CTX_free(verifying);
}

int main(void)
{
    char path[256];
    while (scanf("%255s", path) == 1) {
        EVP_PKEY *key = read_key(path);
        if (key == NULL)
            continue;
        printf("%s read %d\n", path, EVP_PKEY_get_bits(key));
        show_public(path, key);
        if (EVP_PKEY_get_base_id(key) == EVP_PKEY_EC)
            printf("%s group %d\n", path,
                   EC_GROUP_get_degree(EC_KEY_get0_group(EVP_PKEY_get0_EC_KEY(key))));
        if (strstr(path, ".key") != NULL)
            sign(path, key);
        EVP_PKEY_free(key);
    }
    puts("done");
    return 0;
}
