/* ECDSA as an operation: plain, with a digest in its name, and as the compact TLS schemes. */
#include "provider/operations.h"

#include "provider/core/digest.h"
#include "provider/core/error.h"
#include "provider/ecdsa/hmac.h"
#include "provider/ecdsa/sign_verify.h"
#include "provider/key/pair.h"
#include "provider/signature/context.h"

#include <string.h>

/* OpenSSL 3.4's message API. Earlier versions pass over numbers that they do not know. */
#ifndef OSSL_FUNC_SIGNATURE_QUERY_KEY_TYPES
#define OSSL_FUNC_SIGNATURE_QUERY_KEY_TYPES 26
#define OSSL_FUNC_SIGNATURE_SIGN_MESSAGE_INIT 27
#define OSSL_FUNC_SIGNATURE_SIGN_MESSAGE_UPDATE 28
#define OSSL_FUNC_SIGNATURE_SIGN_MESSAGE_FINAL 29
#define OSSL_FUNC_SIGNATURE_VERIFY_MESSAGE_INIT 30
#define OSSL_FUNC_SIGNATURE_VERIFY_MESSAGE_UPDATE 31
#define OSSL_FUNC_SIGNATURE_VERIFY_MESSAGE_FINAL 32
#endif

static OSSL_FUNC_signature_freectx_fn free_signer;
static OSSL_FUNC_signature_dupctx_fn duplicate;
static OSSL_FUNC_signature_sign_init_fn init_for_digest, init_for_message;
static OSSL_FUNC_signature_digest_sign_init_fn init_with_digest;
static OSSL_FUNC_signature_digest_sign_update_fn update;
static OSSL_FUNC_signature_sign_fn sign;
static OSSL_FUNC_signature_digest_sign_final_fn sign_final;
static OSSL_FUNC_signature_verify_fn verify;
static OSSL_FUNC_signature_digest_verify_final_fn verify_final;

static void free_signer(void *context)
{
    struct signer *signer = context;
    if (signer == NULL)
        return;
    OPENSSL_free(signer->properties);
    pkey_release(signer->pkey);
    EVP_MD_CTX_free(signer->hash);
    EVP_MD_free(signer->digest);
    EVP_MAC_CTX_free(signer->hmac);
    buffer_free(&signer->signature);
    OPENSSL_free(signer);
}

static struct signer *new_signer(const struct provider *provider, const char *properties,
                                 struct signature_variant variant)
{
    struct signer *signer = provider_allocate(provider, sizeof *signer);
    if (signer == NULL)
        return NULL;
    signer->provider = provider;
    signer->variant = variant;
    signer->scheme = variant.scheme;
    signer->bare_format = variant.scheme != NULL
                              ? signature_format_find(ECCWIRE_SIGNATURE_TLS_COMPACT)
                              : signature_format_at(0);
    if (properties == NULL || (signer->properties = OPENSSL_strdup(properties)) != NULL)
        return signer;
    free_signer(signer);
    return NULL;
}

static void *duplicate(void *context)
{
    const struct signer *from = context;
    struct signer *to = new_signer(from->provider, from->properties, from->variant);
    if (to == NULL)
        return NULL;
    char *properties = to->properties;
    *to = *from;
    to->properties = properties;
    to->pkey = pkey_retain(from->pkey);
    to->digest = from->digest != NULL && EVP_MD_up_ref(from->digest) ? from->digest : NULL;
    to->hash = from->hash != NULL ? EVP_MD_CTX_new() : NULL;
    to->hmac = NULL;
    to->signature = (struct buffer){0};
    if (from->signature.length > 0)
        buffer_append(&to->signature, from->signature.data, from->signature.length);

    if (to->digest == from->digest && !to->signature.failed &&
        (from->hash == NULL || (to->hash != NULL && EVP_MD_CTX_copy_ex(to->hash, from->hash))))
        return to;
    free_signer(to);
    return NULL;
}

/* A NULL key keeps the present one. `digest` may be NULL. */
static bool start(struct signer *signer, struct pkey *pkey, const char *digest,
                  const OSSL_PARAM params[])
{
    if (!provider_is_usable(signer->provider))
        return false;
    if (pkey != NULL && pkey != signer->pkey) {
        pkey_hold(&signer->pkey, pkey);
        signer->settled = false;
    }
    if (!pkey_has(signer->pkey, OSSL_KEYMGMT_SELECT_DOMAIN_PARAMETERS))
        return provider_fail(signer->provider, FAULT_NO_KEY, "no key is set");

    struct fault fault;
    const struct signature_variant *variant = &signer->variant;
    const char *fixed = variant->scheme != NULL ? variant->scheme->digest : variant->digest;
    signer->takes_message = false;
    signer->digest_fixed = false;
    signer->signature.length = 0;
    if (!signer_set_digest(signer, fixed, &fault))
        return provider_raise(signer->provider, &fault);
    signer->digest_fixed = fixed != NULL;
    return signer_set_params(signer, params) &&
           ((signer_set_digest(signer, digest, &fault) && signer_settle(signer, &fault)) ||
            provider_raise(signer->provider, &fault));
}

static int init_for_digest(void *context, void *pkey, const OSSL_PARAM params[])
{
    return start(context, pkey, NULL, params);
}

static int init_with_digest(void *context, const char *digest, void *pkey,
                            const OSSL_PARAM params[])
{
    struct signer *signer = context;
    if (!start(signer, pkey, digest, params))
        return 0;
    if (signer->digest == NULL)
        return provider_fail(signer->provider, FAULT_SETTING, "no digest is set");
    if (signer->hash == NULL)
        signer->hash = EVP_MD_CTX_new();
    if (signer->hash == NULL || !EVP_DigestInit_ex2(signer->hash, signer->digest, params))
        return provider_fail(signer->provider, FAULT_LIBCRYPTO, "the digest failed");
    signer->digest_size = (size_t)EVP_MD_get_size(signer->digest);
    signer->digest_fixed = true;
    signer->takes_message = true;
    return 1;
}

static int init_for_message(void *context, void *pkey, const OSSL_PARAM params[])
{
    return init_with_digest(context, NULL, pkey, params);
}

static int update(void *context, const unsigned char *data, size_t length)
{
    const struct signer *signer = context;
    return signer->takes_message && EVP_DigestUpdate(signer->hash, data, length);
}

static bool is_ready_for(struct signer *signer, size_t digest_length, struct fault *fault)
{
    return signer_settle(signer, fault) &&
           (signer->digest_size == 0 || digest_length == signer->digest_size ||
            fault_set(fault, FAULT_LENGTH, "the digest has %zu octets where %zu are needed",
                      digest_length, signer->digest_size));
}

static bool find_nonce_source(struct signer *signer, struct nonce_source *source,
                              struct fault *fault)
{
    *source = (struct nonce_source){.libctx = signer->provider->options.libctx};
    if (!signer->deterministic)
        return true;
    if (signer->digest == NULL)
        return fault_set(fault, FAULT_SETTING, "RFC 6979 needs to know the digest");
    if (signer->hmac == NULL)
        signer->hmac = hmac_new(source->libctx, EVP_MD_get0_name(signer->digest),
                                digest_properties(signer->properties), fault);
    source->deterministic = signer->hmac;
    return signer->hmac != NULL;
}

/* Answers a request for the size, and refuses a short buffer before the message is used up. */
static bool has_room(struct signer *signer, const uint8_t *out, size_t *length, size_t room)
{
    struct fault fault;
    if (!signer_settle(signer, &fault))
        return provider_raise(signer->provider, &fault);
    const size_t size = signature_size(&signer->format, &signer->pkey->key);
    if (out == NULL)
        *length = size;
    return out == NULL || room >= size ||
           provider_fail(signer->provider, FAULT_LENGTH,
                         "the signature needs room for %zu octets, not %zu", size, room);
}

static bool sign_hashed(struct signer *signer, uint8_t *out, size_t *length, const uint8_t *digest,
                        size_t digest_length)
{
    const struct key *key = &signer->pkey->key;
    struct buffer *octets = &signer->signature;
    struct ecdsa_signature *signature = &signer->numbers;
    struct nonce_source source;
    struct fault fault;
    octets->length = 0;
    octets->failed = false;
    if (!is_ready_for(signer, digest_length, &fault) || !pair_confirm(signer->pkey, &fault) ||
        !find_nonce_source(signer, &source, &fault) ||
        !sign_digest(&signer->format, signature, key, digest, digest_length, &source, &fault) ||
        !signature_write(&signer->format, octets, key, signature, &fault))
        return provider_raise(signer->provider, &fault);
    memcpy(out, octets->data, octets->length);
    *length = octets->length;
    return true;
}

static bool finish_hash(const struct signer *signer, uint8_t digest[EVP_MAX_MD_SIZE])
{
    return (signer->takes_message && EVP_DigestFinal_ex(signer->hash, digest, NULL)) ||
           provider_fail(signer->provider, FAULT_LIBCRYPTO, "the digest failed");
}

static int sign_final(void *context, unsigned char *out, size_t *length, size_t room)
{
    struct signer *signer = context;
    uint8_t digest[EVP_MAX_MD_SIZE];
    return has_room(signer, out, length, room) &&
           (out == NULL || (finish_hash(signer, digest) &&
                            sign_hashed(signer, out, length, digest, signer->digest_size)));
}

static int sign(void *context, unsigned char *out, size_t *length, size_t room,
                const unsigned char *data, size_t data_length)
{
    struct signer *signer = context;
    if (!has_room(signer, out, length, room))
        return 0;
    if (out == NULL)
        return 1;
    if (signer->takes_message)
        return update(signer, data, data_length) && sign_final(signer, out, length, room);
    return sign_hashed(signer, out, length, data, data_length);
}

/* Like the default provider: -1 for malformed DER, and no error for a signature that is wrong. */
static int verify_hashed(struct signer *signer, const uint8_t *octets, size_t length,
                         const uint8_t *digest, size_t digest_length)
{
    const struct key *key = &signer->pkey->key;
    struct ecdsa_signature *signature = &signer->numbers;
    struct fault fault;
    if (!is_ready_for(signer, digest_length, &fault))
        return provider_raise(signer->provider, &fault);
    if (!signature_read(&signer->format, signature, key, octets, length, &fault)) {
        provider_raise(signer->provider, &fault);
        return signer->format.layout == SIGNATURE_DER && fault.rule != FAULT_SIGNATURE ? -1 : 0;
    }
    if (verify_digest(&signer->format, signature, key, &signer->pkey->memo, digest, digest_length,
                      &fault))
        return 1;
    return fault.rule != FAULT_MISMATCH && provider_raise(signer->provider, &fault);
}

static int verify_final(void *context, const unsigned char *octets, size_t length)
{
    struct signer *signer = context;
    uint8_t digest[EVP_MAX_MD_SIZE];
    if (!finish_hash(signer, digest))
        return 0;
    return verify_hashed(signer, octets, length, digest, signer->digest_size);
}

static int verify_message_final(void *context)
{
    struct signer *signer = context;
    if (signer->signature.length == 0)
        return provider_fail(signer->provider, FAULT_SETTING, "no signature is set");
    return verify_final(signer, signer->signature.data, signer->signature.length);
}

static int verify(void *context, const unsigned char *octets, size_t length,
                  const unsigned char *data, size_t data_length)
{
    struct signer *signer = context;
    if (!signer->takes_message)
        return verify_hashed(signer, octets, length, data, data_length);
    return update(signer, data, data_length) ? verify_final(signer, octets, length) : 0;
}

static const char **key_types(void)
{
    static const char *types[] = {"EC", ECCWIRE_SCHEME_P256, ECCWIRE_SCHEME_P384,
                                  ECCWIRE_SCHEME_P521, NULL};
    return types;
}

/* A context is not told which algorithm it serves, so each has a constructor of its own. */
#define SIGNATURE(name, digest, scheme)                                                            \
    static void *name##_new(void *provider, const char *properties)                                \
    {                                                                                              \
        return new_signer(provider, properties, (struct signature_variant){digest, scheme});       \
    }                                                                                              \
    static const OSSL_DISPATCH name[] = {                                                          \
        DISPATCH(SIGNATURE_NEWCTX, name##_new),                                                    \
        DISPATCH(SIGNATURE_FREECTX, free_signer),                                                  \
        DISPATCH(SIGNATURE_DUPCTX, duplicate),                                                     \
        DISPATCH(SIGNATURE_QUERY_KEY_TYPES, key_types),                                            \
        DISPATCH(SIGNATURE_SIGN_INIT, init_for_digest),                                            \
        DISPATCH(SIGNATURE_SIGN, sign),                                                            \
        DISPATCH(SIGNATURE_VERIFY_INIT, init_for_digest),                                          \
        DISPATCH(SIGNATURE_VERIFY, verify),                                                        \
        DISPATCH(SIGNATURE_DIGEST_SIGN_INIT, init_with_digest),                                    \
        DISPATCH(SIGNATURE_DIGEST_SIGN_UPDATE, update),                                            \
        DISPATCH(SIGNATURE_DIGEST_SIGN_FINAL, sign_final),                                         \
        DISPATCH(SIGNATURE_DIGEST_VERIFY_INIT, init_with_digest),                                  \
        DISPATCH(SIGNATURE_DIGEST_VERIFY_UPDATE, update),                                          \
        DISPATCH(SIGNATURE_DIGEST_VERIFY_FINAL, verify_final),                                     \
        DISPATCH(SIGNATURE_SIGN_MESSAGE_INIT, init_for_message),                                   \
        DISPATCH(SIGNATURE_SIGN_MESSAGE_UPDATE, update),                                           \
        DISPATCH(SIGNATURE_SIGN_MESSAGE_FINAL, sign_final),                                        \
        DISPATCH(SIGNATURE_VERIFY_MESSAGE_INIT, init_for_message),                                 \
        DISPATCH(SIGNATURE_VERIFY_MESSAGE_UPDATE, update),                                         \
        DISPATCH(SIGNATURE_VERIFY_MESSAGE_FINAL, verify_message_final),                            \
        DISPATCH(SIGNATURE_GET_CTX_PARAMS, signer_get_params),                                     \
        DISPATCH(SIGNATURE_GETTABLE_CTX_PARAMS, signer_gettable_params),                           \
        DISPATCH(SIGNATURE_SET_CTX_PARAMS, signer_set_params),                                     \
        DISPATCH(SIGNATURE_SETTABLE_CTX_PARAMS, signer_settable_params),                           \
        DISPATCH(SIGNATURE_GET_CTX_MD_PARAMS, signer_get_hash_params),                             \
        DISPATCH(SIGNATURE_GETTABLE_CTX_MD_PARAMS, signer_gettable_hash_params),                   \
        DISPATCH(SIGNATURE_SET_CTX_MD_PARAMS, signer_set_hash_params),                             \
        DISPATCH(SIGNATURE_SETTABLE_CTX_MD_PARAMS, signer_settable_hash_params),                   \
        DISPATCH_END,                                                                              \
    }

SIGNATURE(plain, NULL, NULL);
SIGNATURE(sha1, "SHA1", NULL);
SIGNATURE(sha224, "SHA224", NULL);
SIGNATURE(sha256, "SHA256", NULL);
SIGNATURE(sha384, "SHA384", NULL);
SIGNATURE(sha512, "SHA512", NULL);
SIGNATURE(sha3_224, "SHA3-224", NULL);
SIGNATURE(sha3_256, "SHA3-256", NULL);
SIGNATURE(sha3_384, "SHA3-384", NULL);
SIGNATURE(sha3_512, "SHA3-512", NULL);
SIGNATURE(scheme_p256, NULL, &compact_curves[COMPACT_P256]);
SIGNATURE(scheme_p384, NULL, &compact_curves[COMPACT_P384]);
SIGNATURE(scheme_p521, NULL, &compact_curves[COMPACT_P521]);

#define SHA2_NAMES(bits, arc)                                                                      \
    "ECDSA-SHA2-" bits ":ECDSA-SHA" bits ":ecdsa-with-SHA" bits ":1.2.840.10045.4.3." arc
#define SHA3_NAMES(bits, arc)                                                                      \
    "ECDSA-SHA3-" bits ":ecdsa_with_SHA3-" bits ":id-ecdsa-with-sha3-" bits                        \
    ":2.16.840.1.101.3.4.3." arc

const OSSL_ALGORITHM signature_algorithms[] = {
    {"ECDSA", PROVIDER_PROPERTIES, plain, "eccwire ECDSA"},
    {"ECDSA-SHA1:ECDSA-SHA-1:ecdsa-with-SHA1:1.2.840.10045.4.1", PROVIDER_PROPERTIES, sha1, NULL},
    {SHA2_NAMES("224", "1"), PROVIDER_PROPERTIES, sha224, NULL},
    {SHA2_NAMES("256", "2"), PROVIDER_PROPERTIES, sha256, NULL},
    {SHA2_NAMES("384", "3"), PROVIDER_PROPERTIES, sha384, NULL},
    {SHA2_NAMES("512", "4"), PROVIDER_PROPERTIES, sha512, NULL},
    {SHA3_NAMES("224", "9"), PROVIDER_PROPERTIES, sha3_224, NULL},
    {SHA3_NAMES("256", "10"), PROVIDER_PROPERTIES, sha3_256, NULL},
    {SHA3_NAMES("384", "11"), PROVIDER_PROPERTIES, sha3_384, NULL},
    {SHA3_NAMES("512", "12"), PROVIDER_PROPERTIES, sha3_512, NULL},
    {SCHEME_NAMES(P256), PROVIDER_PROPERTIES, scheme_p256, NULL},
    {SCHEME_NAMES(P384), PROVIDER_PROPERTIES, scheme_p384, NULL},
    {SCHEME_NAMES(P521), PROVIDER_PROPERTIES, scheme_p521, NULL},
    {NULL, NULL, NULL, NULL},
};
