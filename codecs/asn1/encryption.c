#include "codecs/asn1/encryption.h"

#include "codecs/asn1/armour.h"
#include "codecs/asn1/tlv.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/pkcs12.h>
#include <stdio.h>
#include <string.h>

bool passphrase_ask(struct buffer *passphrase, const struct codec_options *options,
                    struct fault *fault)
{
    passphrase->secure = true;
    char *text = (char *)buffer_extend(passphrase, PEM_BUFSIZE);
    if (text == NULL)
        return fault_out_of_memory(fault);
    if (options->passphrase == NULL ||
        !options->passphrase(text, PEM_BUFSIZE, &passphrase->length, options->passphrase_argument))
        return fault_set(fault, FAULT_PASSPHRASE, "the key needs a passphrase");
    text[passphrase->length] = '\0';
    return true;
}

static int copy_passphrase(char *text, int size, int writing, void *argument)
{
    (void)writing;
    const struct buffer *passphrase = argument;
    if (passphrase->length > (size_t)size)
        return -1;
    memcpy(text, passphrase->data, passphrase->length);
    return (int)passphrase->length;
}

static bool replace(struct buffer *der, const void *octets, size_t length, struct fault *fault)
{
    buffer_free(der);
    buffer_append(der, octets, length);
    return buffer_check(der, fault);
}

/* The padding comes out right for one wrong passphrase in 256, so the shape is checked too. */
static bool check_plain(const struct buffer *der, bool decrypted, struct fault *fault)
{
    struct tlv in = {der->data, der->length, 0};
    if (decrypted && tlv_size(der->data, der->length) == der->length &&
        tlv_enter(&in, TLV_SEQUENCE) && tlv_next_is(&in, TLV_INTEGER))
        return true;
    return fault_set(fault, FAULT_PASSPHRASE,
                     "the passphrase is wrong, or no loaded provider has the key's cipher");
}

static bool open_pkcs8(struct buffer *der, const X509_SIG *info, const struct buffer *passphrase,
                       OSSL_LIB_CTX *libctx, struct fault *fault)
{
    const X509_ALGOR *algorithm = NULL;
    const ASN1_OCTET_STRING *sealed = NULL;
    uint8_t *plain = NULL;
    int length = 0;
    X509_SIG_get0(info, &algorithm, &sealed);
    if (PKCS12_pbe_crypt_ex(algorithm, (const char *)passphrase->data, (int)passphrase->length,
                            ASN1_STRING_get0_data(sealed), ASN1_STRING_length(sealed), &plain,
                            &length, 0, libctx, NULL) == NULL)
        return check_plain(der, false, fault);
    const bool kept = replace(der, plain, (size_t)length, fault);
    OPENSSL_clear_free(plain, (size_t)length);
    return kept && check_plain(der, true, fault);
}

bool pkcs8_decrypt(struct buffer *der, const struct codec_options *options, struct fault *fault)
{
    struct buffer passphrase = {0};
    const uint8_t *octets = der->data;
    ERR_set_mark();
    X509_SIG *info = d2i_X509_SIG(NULL, &octets, (long)der->length);
    const bool done =
        (info != NULL || fault_set(fault, FAULT_SYNTAX, "the EncryptedPrivateKeyInfo is broken")) &&
        passphrase_ask(&passphrase, options, fault) &&
        open_pkcs8(der, info, &passphrase, options->libctx, fault);
    X509_SIG_free(info);
    ERR_pop_to_mark();
    buffer_free(&passphrase);
    return done;
}

static bool refuse_cipher(const EVP_CIPHER *cipher, struct fault *fault)
{
    return fault_set(fault, FAULT_LIBCRYPTO, "the key could not be encrypted with %s",
                     EVP_CIPHER_get0_name(cipher));
}

static bool seal_pkcs8(struct buffer *der, const EVP_CIPHER *cipher,
                       const struct buffer *passphrase, OSSL_LIB_CTX *libctx, struct fault *fault)
{
    const uint8_t *octets = der->data;
    PKCS8_PRIV_KEY_INFO *plain = d2i_PKCS8_PRIV_KEY_INFO(NULL, &octets, (long)der->length);
    X509_SIG *info =
        plain == NULL ? NULL
                      : PKCS8_encrypt_ex(-1, cipher, (const char *)passphrase->data,
                                         (int)passphrase->length, NULL, 0, 0, plain, libctx, NULL);
    uint8_t *sealed = NULL;
    const int length = info != NULL ? i2d_X509_SIG(info, &sealed) : 0;
    const bool done =
        length > 0 ? replace(der, sealed, (size_t)length, fault) : refuse_cipher(cipher, fault);
    OPENSSL_free(sealed);
    X509_SIG_free(info);
    PKCS8_PRIV_KEY_INFO_free(plain); /* which wipes the key */
    return done;
}

bool pkcs8_encrypt(struct buffer *der, const EVP_CIPHER *cipher,
                   const struct codec_options *options, struct fault *fault)
{
    struct buffer passphrase = {0};
    const bool done = passphrase_ask(&passphrase, options, fault) &&
                      seal_pkcs8(der, cipher, &passphrase, options->libctx, fault);
    buffer_free(&passphrase);
    return done;
}

static bool open_pem(struct buffer *der, EVP_CIPHER_INFO *cipher, struct buffer *passphrase,
                     struct fault *fault)
{
    long length = (long)der->length;
    const bool decrypted = PEM_do_header(cipher, der->data, &length, copy_passphrase, passphrase);
    if (decrypted)
        der->length = (size_t)length;
    return check_plain(der, decrypted, fault);
}

bool pem_decrypt(struct buffer *der, const char *dek_info, const struct codec_options *options,
                 struct fault *fault)
{
    struct buffer passphrase = {0};
    EVP_CIPHER_INFO cipher;
    char headers[2 * ARMOUR_LINE_SIZE];
    snprintf(headers, sizeof headers, "Proc-Type: 4,ENCRYPTED\nDEK-Info: %s\n", dek_info);
    ERR_set_mark();
    const bool done = (PEM_get_EVP_CIPHER_INFO(headers, &cipher) ||
                       fault_set(fault, FAULT_SYNTAX, "DEK-Info \"%s\" is not known", dek_info)) &&
                      passphrase_ask(&passphrase, options, fault) &&
                      open_pem(der, &cipher, &passphrase, fault);
    ERR_pop_to_mark();
    buffer_free(&passphrase);
    return done;
}

/* An i2d function for DER that is there already. */
static int copy_der(const void *object, unsigned char **out)
{
    const struct buffer *der = object;
    if (out != NULL) {
        memcpy(*out, der->data, der->length);
        *out += der->length;
    }
    return (int)der->length;
}

bool pem_encrypt(struct buffer *der, const char *label, const EVP_CIPHER *cipher,
                 const struct codec_options *options, struct fault *fault)
{
    struct buffer passphrase = {0};
    BIO *block = BIO_new(BIO_s_mem());
    bool done = (block != NULL || fault_out_of_memory(fault)) &&
                passphrase_ask(&passphrase, options, fault) &&
                (PEM_ASN1_write_bio(copy_der, label, block, der, cipher, NULL, 0, copy_passphrase,
                                    &passphrase) ||
                 refuse_cipher(cipher, fault));
    if (done) {
        char *text = NULL;
        const long length = BIO_get_mem_data(block, &text);
        done = replace(der, text, (size_t)length, fault);
    }
    BIO_free(block);
    buffer_free(&passphrase);
    return done;
}
