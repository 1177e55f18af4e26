/* ECDH, plain or with the cofactor, and with or without X9.63's key derivation. */
#include "provider/operations.h"

#include "arith/secret.h"
#include "provider/core/digest.h"
#include "provider/core/error.h"
#include "provider/core/param.h"
#include "provider/exchange/stray_error.h"
#include "provider/key/pair.h"

#include <openssl/evp.h>
#include <string.h>

static OSSL_FUNC_keyexch_newctx_fn new_exchange;
static OSSL_FUNC_keyexch_freectx_fn free_exchange;
static OSSL_FUNC_keyexch_dupctx_fn duplicate;
static OSSL_FUNC_keyexch_init_fn init;
static OSSL_FUNC_keyexch_set_peer_fn set_peer;
static OSSL_FUNC_keyexch_derive_fn derive;
static OSSL_FUNC_keyexch_set_ctx_params_fn set_params;
static OSSL_FUNC_keyexch_settable_ctx_params_fn settable_params;
static OSSL_FUNC_keyexch_get_ctx_params_fn get_params;
static OSSL_FUNC_keyexch_gettable_ctx_params_fn gettable_params;

enum {
    COFACTOR_AS_KEY = -1,
    KDF_MOST_OCTETS = 1 << 30 /* as in libcrypto */
};

enum kdf_type {
    KDF_NONE,
    KDF_X963
};

static const char *const kdf_names[] = {[KDF_NONE] = "", [KDF_X963] = OSSL_KDF_NAME_X963KDF, NULL};

struct exchange {
    const struct provider *provider;
    struct pkey *own, *peer;
    int cofactor_mode;
    int kdf_type;
    EVP_MD *kdf_digest;
    size_t kdf_length;
    struct buffer kdf_ukm;
};

static void *new_exchange(void *provider)
{
    struct exchange *exchange = provider_allocate(provider, sizeof *exchange);
    if (exchange != NULL)
        exchange->provider = provider;
    return exchange;
}

static void free_exchange(void *context)
{
    struct exchange *exchange = context;
    if (exchange == NULL)
        return;
    pkey_release(exchange->own);
    pkey_release(exchange->peer);
    EVP_MD_free(exchange->kdf_digest);
    buffer_free(&exchange->kdf_ukm);
    OPENSSL_free(exchange);
}

static void *duplicate(void *context)
{
    const struct exchange *from = context;
    struct exchange *to = provider_allocate(from->provider, sizeof *to);
    if (to == NULL)
        return NULL;
    *to = *from;
    pkey_retain(to->own);
    pkey_retain(to->peer);
    if (to->kdf_digest != NULL && !EVP_MD_up_ref(to->kdf_digest))
        to->kdf_digest = NULL;
    to->kdf_ukm = (struct buffer){0};
    if (from->kdf_ukm.length > 0)
        buffer_append(&to->kdf_ukm, from->kdf_ukm.data, from->kdf_ukm.length);
    if (to->kdf_digest == from->kdf_digest && !to->kdf_ukm.failed)
        return to;
    free_exchange(to);
    return NULL;
}

static int init(void *context, void *pkey, const OSSL_PARAM params[])
{
    struct exchange *exchange = context;
    if (!provider_is_usable(exchange->provider))
        return 0;
    if (!pkey_has(pkey, OSSL_KEYMGMT_SELECT_DOMAIN_PARAMETERS))
        return provider_fail(exchange->provider, FAULT_NO_KEY, "no key is set");
    pkey_hold(&exchange->own, pkey);
    pkey_hold(&exchange->peer, NULL);
    exchange->cofactor_mode = COFACTOR_AS_KEY;
    exchange->kdf_type = KDF_NONE;
    return set_params(exchange, params);
}

/* A key holds only a point that was validated in full, so the domain is all there is to check. */
static int set_peer(void *context, void *key)
{
    struct exchange *exchange = context;
    struct pkey *peer = key;
    if (!pkey_has(peer, OSSL_KEYMGMT_SELECT_PUBLIC_KEY))
        return provider_fail(exchange->provider, FAULT_NO_KEY, "the peer has no public key");
    if (!ec_domain_equal_vartime(exchange->own->key.domain, peer->key.domain))
        return provider_fail(exchange->provider, FAULT_MISMATCH, "the peer is on another curve");
    pkey_hold(&exchange->peer, peer);
    return 1;
}

static bool uses_cofactor(const struct exchange *exchange)
{
    return exchange->cofactor_mode == COFACTOR_AS_KEY ? exchange->own->cofactor_ecdh
                                                      : exchange->cofactor_mode == 1;
}

static bool compute_shared(const struct exchange *exchange, uint8_t *shared)
{
    const struct key *own = &exchange->own->key;
    const bool cofactor = uses_cofactor(exchange);
    if (own->secret == NULL)
        return provider_fail(exchange->provider, FAULT_NO_KEY, "ECDH needs a private key");
    if (cofactor && nat_equals_vartime(&ec_domain_parameters(own->domain)->cofactor, 0))
        return provider_fail(exchange->provider, FAULT_COFACTOR, "the cofactor is not known");
    struct fault fault;
    return (pair_confirm(exchange->own, &fault) &&
            ecdh_derive(own->domain, shared, own->secret, &exchange->peer->key.point,
                        cofactor ? ECDH_COFACTOR : ECDH_PLAIN, &fault)) ||
           provider_raise(exchange->provider, &fault);
}

/*
 * SEC 1 section 3.6.1, on the digest that is already fetched. libcrypto's X963KDF would fetch it
 * again for each secret, and in 3.0 crashes when memory runs out.
 */
static bool apply_kdf(const struct exchange *exchange, uint8_t *out, const uint8_t *shared,
                      size_t size)
{
    if (exchange->kdf_digest == NULL || exchange->kdf_length == 0 ||
        exchange->kdf_length > KDF_MOST_OCTETS)
        return provider_fail(exchange->provider, FAULT_SETTING,
                             "the KDF needs a digest, and a length from 1 to 2^30");
    const size_t step = (size_t)EVP_MD_get_size(exchange->kdf_digest);
    uint8_t block[EVP_MAX_MD_SIZE];
    EVP_MD_CTX *hash = EVP_MD_CTX_new();
    bool ok = hash != NULL;
    for (size_t done = 0, n = 1; ok && done < exchange->kdf_length; done += step, n++) {
        const uint8_t counter[] = {(uint8_t)(n >> 24), (uint8_t)(n >> 16), (uint8_t)(n >> 8),
                                   (uint8_t)n};
        const size_t left = exchange->kdf_length - done;
        ok = EVP_DigestInit_ex2(hash, exchange->kdf_digest, NULL) &&
             EVP_DigestUpdate(hash, shared, size) &&
             EVP_DigestUpdate(hash, counter, sizeof counter) &&
             EVP_DigestUpdate(hash, exchange->kdf_ukm.data, exchange->kdf_ukm.length) &&
             EVP_DigestFinal_ex(hash, block, NULL);
        if (ok)
            memcpy(out + done, block, left < step ? left : step);
    }
    EVP_MD_CTX_free(hash);
    OPENSSL_cleanse(block, sizeof block);
    return ok || provider_fail(exchange->provider, FAULT_LIBCRYPTO, "the digest failed");
}

/* As in OpenSSL, a short buffer gets the first octets of a plain secret. */
static int derive(void *context, unsigned char *out, size_t *length, size_t room)
{
    const struct exchange *exchange = context;
    const bool kdf = exchange->kdf_type == KDF_X963;
    if (exchange->peer == NULL && (out != NULL || !kdf))
        return provider_fail(exchange->provider, FAULT_NO_KEY, "no peer is set");
    const size_t size = ec_domain_facts(exchange->own->key.domain)->field_octets;
    const size_t whole = kdf ? exchange->kdf_length : size;
    if (out == NULL) {
        *length = whole;
        return 1;
    }
    if (room < (kdf ? whole : 1))
        return provider_fail(exchange->provider, FAULT_LENGTH,
                             "the secret needs room for %zu octets, not %zu", whole, room);

    stray_error_drop(exchange->provider);
    uint8_t shared[EC_MAX_OCTETS];
    const bool ok =
        compute_shared(exchange, shared) && (!kdf || apply_kdf(exchange, out, shared, size));
    if (ok)
        *length = room < whole ? room : whole;
    if (ok && !kdf)
        memcpy(out, shared, *length);
    OPENSSL_cleanse(shared, size);
    return ok;
}

static bool set_param(struct exchange *exchange, const OSSL_PARAM *param, const OSSL_PARAM params[],
                      struct fault *fault)
{
    if (strcmp(param->key, OSSL_EXCHANGE_PARAM_EC_ECDH_COFACTOR_MODE) == 0)
        return param_get_int(param, &exchange->cofactor_mode, COFACTOR_AS_KEY, 1, fault);
    if (strcmp(param->key, OSSL_EXCHANGE_PARAM_KDF_TYPE) == 0)
        return param_get_choice(param, kdf_names, &exchange->kdf_type, fault);
    if (strcmp(param->key, OSSL_EXCHANGE_PARAM_KDF_DIGEST) == 0)
        return digest_from_param(
            &exchange->kdf_digest, exchange->provider, param,
            OSSL_PARAM_locate_const(params, OSSL_EXCHANGE_PARAM_KDF_DIGEST_PROPS), NULL, fault);
    if (strcmp(param->key, OSSL_EXCHANGE_PARAM_KDF_OUTLEN) == 0)
        return param_get_size(param, &exchange->kdf_length, fault);
    if (strcmp(param->key, OSSL_EXCHANGE_PARAM_KDF_UKM) == 0)
        return param_get_octets(param, &exchange->kdf_ukm, fault);
    return true;
}

static int set_params(void *context, const OSSL_PARAM params[])
{
    struct exchange *exchange = context;
    struct fault fault;
    for (const OSSL_PARAM *param = params; param != NULL && param->key != NULL; param++)
        if (!set_param(exchange, param, params, &fault))
            return provider_raise(exchange->provider, &fault);
    return 1;
}

static bool get_param(const struct exchange *exchange, OSSL_PARAM *param)
{
    if (strcmp(param->key, OSSL_EXCHANGE_PARAM_EC_ECDH_COFACTOR_MODE) == 0)
        return OSSL_PARAM_set_int(param, uses_cofactor(exchange));
    if (strcmp(param->key, OSSL_EXCHANGE_PARAM_KDF_TYPE) == 0)
        return OSSL_PARAM_set_utf8_string(param, kdf_names[exchange->kdf_type]);
    if (strcmp(param->key, OSSL_EXCHANGE_PARAM_KDF_DIGEST) == 0)
        return OSSL_PARAM_set_utf8_string(
            param, exchange->kdf_digest != NULL ? EVP_MD_get0_name(exchange->kdf_digest) : "");
    if (strcmp(param->key, OSSL_EXCHANGE_PARAM_KDF_OUTLEN) == 0)
        return OSSL_PARAM_set_size_t(param, exchange->kdf_length);
    if (strcmp(param->key, OSSL_EXCHANGE_PARAM_KDF_UKM) == 0)
        return OSSL_PARAM_set_octet_ptr(param, exchange->kdf_ukm.data, exchange->kdf_ukm.length);
    return true;
}

static int get_params(void *context, OSSL_PARAM params[])
{
    for (OSSL_PARAM *param = params; param != NULL && param->key != NULL; param++)
        if (!get_param(context, param))
            return 0;
    return 1;
}

#define COMMON_PARAMS                                                                              \
    OSSL_PARAM_int(OSSL_EXCHANGE_PARAM_EC_ECDH_COFACTOR_MODE, NULL),                               \
        OSSL_PARAM_utf8_string(OSSL_EXCHANGE_PARAM_KDF_TYPE, NULL, 0),                             \
        OSSL_PARAM_utf8_string(OSSL_EXCHANGE_PARAM_KDF_DIGEST, NULL, 0),                           \
        OSSL_PARAM_size_t(OSSL_EXCHANGE_PARAM_KDF_OUTLEN, NULL)

static const OSSL_PARAM *settable_params(void *context, void *provider)
{
    static const OSSL_PARAM settable[] = {
        COMMON_PARAMS,
        OSSL_PARAM_utf8_string(OSSL_EXCHANGE_PARAM_KDF_DIGEST_PROPS, NULL, 0),
        OSSL_PARAM_octet_string(OSSL_EXCHANGE_PARAM_KDF_UKM, NULL, 0),
        OSSL_PARAM_END,
    };
    (void)context;
    (void)provider;
    return settable;
}

static const OSSL_PARAM *gettable_params(void *context, void *provider)
{
    static const OSSL_PARAM gettable[] = {
        COMMON_PARAMS,
        OSSL_PARAM_octet_ptr(OSSL_EXCHANGE_PARAM_KDF_UKM, NULL, 0),
        OSSL_PARAM_END,
    };
    (void)context;
    (void)provider;
    return gettable;
}

static const OSSL_DISPATCH ecdh[] = {
    DISPATCH(KEYEXCH_NEWCTX, new_exchange),
    DISPATCH(KEYEXCH_FREECTX, free_exchange),
    DISPATCH(KEYEXCH_DUPCTX, duplicate),
    DISPATCH(KEYEXCH_INIT, init),
    DISPATCH(KEYEXCH_SET_PEER, set_peer),
    DISPATCH(KEYEXCH_DERIVE, derive),
    DISPATCH(KEYEXCH_SET_CTX_PARAMS, set_params),
    DISPATCH(KEYEXCH_SETTABLE_CTX_PARAMS, settable_params),
    DISPATCH(KEYEXCH_GET_CTX_PARAMS, get_params),
    DISPATCH(KEYEXCH_GETTABLE_CTX_PARAMS, gettable_params),
    DISPATCH_END,
};

const OSSL_ALGORITHM exchange_algorithms[] = {
    {"ECDH", PROVIDER_PROPERTIES, ecdh, "eccwire ECDH"},
    {NULL, NULL, NULL, NULL},
};
