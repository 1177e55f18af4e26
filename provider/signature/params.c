/* The parameters of a signature operation. */
#include "provider/signature/context.h"

#include "provider/core/digest.h"
#include "provider/core/error.h"
#include "provider/core/param.h"

#include <openssl/objects.h>
#include <string.h>

#define PARAM_SIGNATURE "signature" /* OpenSSL's headers name it from 3.4 */

/* Takes over a fetched digest. */
static bool take_digest(struct signer *signer, EVP_MD *digest, struct fault *fault)
{
    if (signer->digest_fixed) {
        const char *fixed = EVP_MD_get0_name(signer->digest);
        const bool same = EVP_MD_is_a(digest, fixed) ||
                          fault_set(fault, FAULT_SETTING, "the digest is %s, and cannot become %s",
                                    fixed, EVP_MD_get0_name(digest));
        EVP_MD_free(digest);
        return same;
    }
    EVP_MD_free(signer->digest);
    EVP_MAC_CTX_free(signer->hmac);
    signer->digest = digest;
    signer->digest_size = (size_t)EVP_MD_get_size(digest);
    signer->hmac = NULL;
    signer->settled = false;
    return true;
}

bool signer_set_digest(struct signer *signer, const char *name, struct fault *fault)
{
    if (name == NULL || name[0] == '\0' ||
        (signer->digest != NULL && EVP_MD_is_a(signer->digest, name)))
        return true;
    EVP_MD *digest = NULL;
    return digest_fetch(&digest, signer->provider, name, signer->properties, fault) &&
           take_digest(signer, digest, fault);
}

bool signer_settle(struct signer *signer, struct fault *fault)
{
    if (signer->settled)
        return true;
    const struct key *key = &signer->pkey->key;
    if (signer->scheme != NULL && !compact_curve_is(signer->scheme, key->domain))
        return fault_set(fault, FAULT_MISMATCH, "%s needs a key on %s", signer->scheme->scheme,
                         signer->scheme->curve);
    const char *demanded;
    if (!signature_format_wrap(&signer->format, signer->bare_format, signer->wrapping, fault) ||
        !signature_format_suits(&signer->format, key, &demanded, fault))
        return false;
    if (demanded != NULL && signer->digest != NULL && !EVP_MD_is_a(signer->digest, demanded))
        return fault_set(fault, FAULT_SETTING, "%s signatures with this key need %s, not %s",
                         signer->bare_format->name, demanded, EVP_MD_get0_name(signer->digest));
    signer->settled = signer_set_digest(signer, demanded, fault);
    return signer->settled;
}

static bool refuse_format(const char *name, struct fault *fault)
{
    const char *names[PARAM_MOST_CHOICES + 1] = {0};
    for (size_t i = 0; i < PARAM_MOST_CHOICES && signature_format_at(i) != NULL; i++)
        names[i] = signature_format_at(i)->name;
    return param_refuse_choice(ECCWIRE_PARAM_FORMAT, name, names, fault);
}

/* A scheme's name is a format too: before OpenSSL 3.4, no call takes a key and an algorithm. */
static bool set_format(struct signer *signer, const OSSL_PARAM *param, struct fault *fault)
{
    char name[PARAM_TEXT_SIZE];
    if (!param_get_text(param, name, fault))
        return false;
    const struct compact_curve *scheme = NULL;
    for (size_t i = 0; i < COMPACT_CURVE_COUNT; i++)
        if (OPENSSL_strcasecmp(name, compact_curves[i].scheme) == 0)
            scheme = &compact_curves[i];
    const struct signature_format *format =
        signature_format_find(scheme != NULL ? ECCWIRE_SIGNATURE_TLS_COMPACT : name);
    if (format == NULL)
        return refuse_format(name, fault);

    const struct compact_curve *fixed = signer->variant.scheme;
    if (fixed != NULL)
        return (format == signer->bare_format && (scheme == NULL || scheme == fixed)) ||
               fault_set(fault, FAULT_SETTING, "%s has no other format", fixed->scheme);
    signer->bare_format = format;
    signer->scheme = scheme;
    signer->settled = false;
    return true;
}

static bool set_encoding(struct signer *signer, const OSSL_PARAM *param, struct fault *fault)
{
    char name[PARAM_TEXT_SIZE];
    signer->settled = false;
    return param_get_text(param, name, fault) && wrapping_parse(&signer->wrapping, name, fault);
}

static bool set_digest(struct signer *signer, const OSSL_PARAM params[], struct fault *fault)
{
    const OSSL_PARAM *name = OSSL_PARAM_locate_const(params, OSSL_SIGNATURE_PARAM_DIGEST);
    const OSSL_PARAM *query = OSSL_PARAM_locate_const(params, OSSL_SIGNATURE_PARAM_PROPERTIES);
    EVP_MD *digest = NULL;
    if (name != NULL &&
        !(digest_from_param(&digest, signer->provider, name, query, signer->properties, fault) &&
          take_digest(signer, digest, fault)))
        return false;

    const OSSL_PARAM *param = OSSL_PARAM_locate_const(params, OSSL_SIGNATURE_PARAM_DIGEST_SIZE);
    size_t size = signer->digest_size;
    if (param != NULL && !param_get_size(param, &size, fault))
        return false;
    if (signer->digest_fixed && size != signer->digest_size)
        return fault_set(fault, FAULT_SETTING, "the digest has %zu octets, not %zu",
                         signer->digest_size, size);
    signer->digest_size = size;
    return true;
}

int signer_set_params(void *context, const OSSL_PARAM params[])
{
    struct signer *signer = context;
    struct fault fault;
    if (params == NULL)
        return 1;
    const OSSL_PARAM *format = OSSL_PARAM_locate_const(params, ECCWIRE_PARAM_FORMAT);
    const OSSL_PARAM *encoding = OSSL_PARAM_locate_const(params, ECCWIRE_PARAM_ENCODING);
    const OSSL_PARAM *nonce = OSSL_PARAM_locate_const(params, ECCWIRE_PARAM_NONCE_TYPE);
    const OSSL_PARAM *signature = OSSL_PARAM_locate_const(params, PARAM_SIGNATURE);
    int nonce_type = signer->deterministic;
    const bool ok = set_digest(signer, params, &fault) &&
                    (format == NULL || set_format(signer, format, &fault)) &&
                    (encoding == NULL || set_encoding(signer, encoding, &fault)) &&
                    (nonce == NULL || param_get_int(nonce, &nonce_type, 0, 1, &fault)) &&
                    (signature == NULL || param_get_octets(signature, &signer->signature, &fault));
    signer->deterministic = nonce_type == 1;
    return ok || provider_raise(signer->provider, &fault);
}

const OSSL_PARAM *signer_settable_params(void *context, void *provider)
{
    static const OSSL_PARAM settable[] = {
        OSSL_PARAM_utf8_string(OSSL_SIGNATURE_PARAM_DIGEST, NULL, 0),
        OSSL_PARAM_utf8_string(OSSL_SIGNATURE_PARAM_PROPERTIES, NULL, 0),
        OSSL_PARAM_size_t(OSSL_SIGNATURE_PARAM_DIGEST_SIZE, NULL),
        OSSL_PARAM_utf8_string(ECCWIRE_PARAM_FORMAT, NULL, 0),
        OSSL_PARAM_utf8_string(ECCWIRE_PARAM_ENCODING, NULL, 0),
        OSSL_PARAM_uint(ECCWIRE_PARAM_NONCE_TYPE, NULL),
        OSSL_PARAM_octet_string(PARAM_SIGNATURE, NULL, 0),
        OSSL_PARAM_uint(OSSL_SIGNATURE_PARAM_KAT, NULL), /* without effect, as outside FIPS */
        OSSL_PARAM_END,
    };
    (void)context;
    (void)provider;
    return settable;
}

/* For ASN1_OBJECT_free. NULL if X.509 has no name for this kind of signature. */
static ASN1_OBJECT *algorithm_object(const struct signer *signer)
{
    static const struct {
        const char *digest;
        int nid;
    } algorithms[] = {
        {"SHA256", NID_ecdsa_with_SHA256},     {"SHA384", NID_ecdsa_with_SHA384},
        {"SHA512", NID_ecdsa_with_SHA512},     {"SHA224", NID_ecdsa_with_SHA224},
        {"SHA1", NID_ecdsa_with_SHA1},         {"SHA3-224", NID_ecdsa_with_SHA3_224},
        {"SHA3-256", NID_ecdsa_with_SHA3_256}, {"SHA3-384", NID_ecdsa_with_SHA3_384},
        {"SHA3-512", NID_ecdsa_with_SHA3_512},
    };
    if (signer->wrapping != WRAPPING_NONE)
        return NULL;
    if (signer->variant.scheme != NULL)
        return OBJ_txt2obj(signer->variant.scheme->scheme_oid, 1);
    if (signer->bare_format->layout != SIGNATURE_DER || signer->digest == NULL)
        return NULL;
    for (size_t i = 0; i < sizeof algorithms / sizeof algorithms[0]; i++)
        if (EVP_MD_is_a(signer->digest, algorithms[i].digest))
            return OBJ_nid2obj(algorithms[i].nid);
    return NULL;
}

/* An AlgorithmIdentifier without parameters, or nothing. Every length is below 128. */
static bool get_algorithm_id(const struct signer *signer, OSSL_PARAM *param)
{
    ASN1_OBJECT *object = algorithm_object(signer);
    const size_t length = OBJ_length(object);
    struct buffer der = {0};
    if (length > 0) {
        const uint8_t head[] = {V_ASN1_CONSTRUCTED | V_ASN1_SEQUENCE, (uint8_t)(length + 2),
                                V_ASN1_OBJECT, (uint8_t)length};
        buffer_append(&der, head, sizeof head);
        buffer_append(&der, OBJ_get0_data(object), length);
    }
    ASN1_OBJECT_free(object);
    return param_set_buffer(param, &der);
}

static bool get_param(const struct signer *signer, OSSL_PARAM *param)
{
    if (strcmp(param->key, OSSL_SIGNATURE_PARAM_ALGORITHM_ID) == 0)
        return get_algorithm_id(signer, param);
    if (strcmp(param->key, OSSL_SIGNATURE_PARAM_DIGEST) == 0)
        return OSSL_PARAM_set_utf8_string(
            param, signer->digest != NULL ? EVP_MD_get0_name(signer->digest) : "");
    if (strcmp(param->key, OSSL_SIGNATURE_PARAM_DIGEST_SIZE) == 0)
        return OSSL_PARAM_set_size_t(param, signer->digest_size);
    if (strcmp(param->key, ECCWIRE_PARAM_FORMAT) == 0)
        return OSSL_PARAM_set_utf8_string(param, signer->bare_format->name);
    if (strcmp(param->key, ECCWIRE_PARAM_ENCODING) == 0)
        return OSSL_PARAM_set_utf8_string(param, wrapping_name(signer->wrapping));
    if (strcmp(param->key, ECCWIRE_PARAM_NONCE_TYPE) == 0)
        return OSSL_PARAM_set_uint(param, signer->deterministic);
    return true;
}

int signer_get_params(void *context, OSSL_PARAM params[])
{
    for (OSSL_PARAM *param = params; param != NULL && param->key != NULL; param++)
        if (!get_param(context, param))
            return 0;
    return 1;
}

const OSSL_PARAM *signer_gettable_params(void *context, void *provider)
{
    static const OSSL_PARAM gettable[] = {
        OSSL_PARAM_octet_string(OSSL_SIGNATURE_PARAM_ALGORITHM_ID, NULL, 0),
        OSSL_PARAM_utf8_string(OSSL_SIGNATURE_PARAM_DIGEST, NULL, 0),
        OSSL_PARAM_size_t(OSSL_SIGNATURE_PARAM_DIGEST_SIZE, NULL),
        OSSL_PARAM_utf8_string(ECCWIRE_PARAM_FORMAT, NULL, 0),
        OSSL_PARAM_utf8_string(ECCWIRE_PARAM_ENCODING, NULL, 0),
        OSSL_PARAM_uint(ECCWIRE_PARAM_NONCE_TYPE, NULL),
        OSSL_PARAM_END,
    };
    (void)context;
    (void)provider;
    return gettable;
}

int signer_set_hash_params(void *context, const OSSL_PARAM params[])
{
    const struct signer *signer = context;
    return signer->hash != NULL && EVP_MD_CTX_set_params(signer->hash, params);
}

const OSSL_PARAM *signer_settable_hash_params(void *context)
{
    return EVP_MD_settable_ctx_params(((const struct signer *)context)->digest);
}

int signer_get_hash_params(void *context, OSSL_PARAM params[])
{
    const struct signer *signer = context;
    return signer->hash != NULL && EVP_MD_CTX_get_params(signer->hash, params);
}

const OSSL_PARAM *signer_gettable_hash_params(void *context)
{
    return EVP_MD_gettable_ctx_params(((const struct signer *)context)->digest);
}
