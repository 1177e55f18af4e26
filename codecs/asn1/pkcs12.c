#include "codecs/asn1/pkcs12.h"

#include "codecs/asn1/encryption.h"
#include "codecs/asn1/tlv.h"

#include <openssl/err.h>
#include <openssl/pkcs12.h>
#include <string.h>

struct opening {
    const struct codec_options *options;
    struct buffer passphrase; /* without data if there is none, which is not an empty one */
    bool asked;
    struct buffer *keys, certificates;
    bool undecrypted; /* a part, as one in RC2 is without the legacy provider */
    struct fault *fault;
};

bool pkcs12_begins(const uint8_t *octets, size_t length)
{
    static const uint8_t version[] = {TLV_INTEGER, 1, 3, TLV_SEQUENCE};
    if (length < TLV_HEADER_SIZE + sizeof version || octets[0] != TLV_SEQUENCE)
        return false;
    const size_t header = 2 + (octets[1] > 0x80 ? octets[1] - 0x80U : 0);
    if (header > TLV_HEADER_SIZE || memcmp(octets + header, version, sizeof version) != 0)
        return false;
    /* Version 3 of explicit parameters begins the same, but goes on with a field's identifier. */
    static const uint8_t pkcs7[] = {TLV_OID, 9, 0x2a, 0x86, 0x48, 0x86, 0xf7, 0x0d, 1, 7};
    for (size_t at = header + sizeof version + 1; at <= header + 3 + TLV_HEADER_SIZE; at++)
        if (at + sizeof pkcs7 <= length && memcmp(octets + at, pkcs7, sizeof pkcs7) == 0)
            return true;
    return false;
}

static const char *text_of(const struct opening *opening)
{
    return (const char *)opening->passphrase.data;
}

static int length_of(const struct opening *opening)
{
    return (int)opening->passphrase.length;
}

static bool ask(struct opening *opening)
{
    if (opening->asked)
        return true;
    opening->asked = true;
    buffer_free(&opening->passphrase);
    return passphrase_ask(&opening->passphrase, opening->options, opening->fault);
}

/* A file "without a passphrase" has none or an empty one, and nobody is asked for that. */
static bool check_mac(struct opening *opening, PKCS12 *file)
{
    if (!PKCS12_mac_present(file))
        return true;
    opening->asked = PKCS12_verify_mac(file, NULL, 0);
    if (!opening->asked && PKCS12_verify_mac(file, "", 0)) {
        opening->asked = true;
        buffer_append_text(&opening->passphrase, "");
    }
    if (opening->asked)
        return buffer_check(&opening->passphrase, opening->fault);
    return ask(opening) && (PKCS12_verify_mac(file, text_of(opening), length_of(opening)) ||
                            fault_set(opening->fault, FAULT_PASSPHRASE,
                                      "the passphrase is wrong, or the PKCS#12 file is damaged"));
}

static bool take_key(struct opening *opening, const PKCS8_PRIV_KEY_INFO *info)
{
    const int length = info != NULL ? i2d_PKCS8_PRIV_KEY_INFO(info, NULL) : 0;
    if (length <= 0)
        return fault_set(opening->fault, FAULT_PASSPHRASE,
                         "the passphrase is wrong, or no loaded provider has the key's cipher");
    uint8_t *octets = buffer_extend(opening->keys, (size_t)length);
    return (octets != NULL && i2d_PKCS8_PRIV_KEY_INFO(info, &octets) == length) ||
           fault_out_of_memory(opening->fault);
}

static bool take_shrouded_key(struct opening *opening, const PKCS12_SAFEBAG *bag)
{
    if (!ask(opening))
        return false;
    PKCS8_PRIV_KEY_INFO *info = PKCS12_decrypt_skey_ex(bag, text_of(opening), length_of(opening),
                                                       opening->options->libctx, NULL);
    const bool taken = take_key(opening, info);
    PKCS8_PRIV_KEY_INFO_free(info); /* which wipes the key */
    return taken;
}

/* libcrypto gives a bag's certificate only as an X509, for which it would decode the key. */
static bool take_certificate(struct opening *opening, const PKCS12_SAFEBAG *bag)
{
    uint8_t *der = NULL;
    const int length = i2d_PKCS12_SAFEBAG(bag, &der);
    if (length <= 0)
        return fault_out_of_memory(opening->fault);
    struct tlv in = {der, (size_t)length, 0}, certificate;
    bool taken = true;
    for (size_t level = 0; taken && level < 2; level++) /* the SafeBag, then its CertBag */
        taken = tlv_enter(&in, TLV_SEQUENCE) &&
                tlv_skip(&in, TLV_OID, "a bag's type", opening->fault) &&
                tlv_enter(&in, TLV_EXPLICIT_0);
    taken = taken &&
            tlv_take(&in, TLV_OCTET_STRING, "a certificate", &certificate, opening->fault) &&
            certificate.length > 0 &&
            tlv_size(certificate.octets, certificate.length) == certificate.length;
    if (taken)
        buffer_append(&opening->certificates, certificate.octets, certificate.length);
    OPENSSL_free(der);
    return taken ||
           fault_set(opening->fault, FAULT_SYNTAX, "a certificate in the PKCS#12 is broken");
}

static bool take_bag(struct opening *opening, const PKCS12_SAFEBAG *bag)
{
    switch (PKCS12_SAFEBAG_get_nid(bag)) {
    case NID_keyBag:
        return take_key(opening, PKCS12_SAFEBAG_get0_p8inf(bag));
    case NID_pkcs8ShroudedKeyBag:
        return take_shrouded_key(opening, bag);
    case NID_certBag:
        return PKCS12_SAFEBAG_get_bag_nid(bag) != NID_x509Certificate ||
               take_certificate(opening, bag);
    default:
        return true;
    }
}

static bool take_safe(struct opening *opening, PKCS7 *safe)
{
    STACK_OF(PKCS12_SAFEBAG) *bags = NULL;
    if (safe->d.ptr == NULL) /* some releases of libcrypto would follow it */
        return true;
    if (PKCS7_type_is_data(safe)) {
        bags = PKCS12_unpack_p7data(safe);
    } else if (PKCS7_type_is_encrypted(safe) && safe->d.encrypted->enc_data->enc_data != NULL) {
        if (!ask(opening))
            return false;
        bags = PKCS12_unpack_p7encdata(safe, text_of(opening), length_of(opening));
    }
    opening->undecrypted |= bags == NULL;
    bool taken = true;
    for (int i = 0; taken && i < sk_PKCS12_SAFEBAG_num(bags); i++)
        taken = take_bag(opening, sk_PKCS12_SAFEBAG_value(bags, i));
    sk_PKCS12_SAFEBAG_pop_free(bags, PKCS12_SAFEBAG_free);
    return taken;
}

static bool take_safes(struct opening *opening, PKCS12 *file)
{
    STACK_OF(PKCS7) *safes = file != NULL ? PKCS12_unpack_authsafes(file) : NULL;
    bool taken = safes != NULL ? check_mac(opening, file)
                               : fault_set(opening->fault, FAULT_SYNTAX,
                                           "the PKCS#12 file is broken or cut short");
    for (int i = 0; taken && i < sk_PKCS7_num(safes); i++)
        taken = take_safe(opening, sk_PKCS7_value(safes, i));
    sk_PKCS7_pop_free(safes, PKCS7_free);
    if (!taken || opening->keys->length > 0)
        return taken;
    if (opening->undecrypted)
        return fault_set(opening->fault, FAULT_PASSPHRASE,
                         "a part of the PKCS#12 file cannot be decrypted; for an old cipher, "
                         "`openssl pkcs12 -legacy` reads it");
    opening->keys->secure = false;
    buffer_append(opening->keys, opening->certificates.data, opening->certificates.length);
    return buffer_check(&opening->certificates, opening->fault) &&
           buffer_check(opening->keys, opening->fault);
}

bool pkcs12_open(struct buffer *structures, const struct buffer *file,
                 const struct codec_options *options, struct fault *fault)
{
    struct opening opening = {.options = options, .keys = structures, .fault = fault};
    const uint8_t *octets = file->data;
    structures->secure = true;
    ERR_set_mark();
    PKCS12 *parsed = d2i_PKCS12(NULL, &octets, (long)file->length);
    const bool opened = take_safes(&opening, parsed);
    PKCS12_free(parsed);
    ERR_pop_to_mark();
    buffer_free(&opening.passphrase);
    buffer_free(&opening.certificates);
    return opened;
}
