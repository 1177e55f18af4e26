/* Key management for EC, and for the key types of the compact TLS groups and schemes. */
#include "provider/operations.h"

#include "arith/point.h"
#include "arith/secret.h"
#include "arith/taint.h"
#include "provider/core/error.h"
#include "provider/key/keygen.h"

#include <openssl/core_names.h>
#include <openssl/crypto.h>
#include <openssl/params.h>

static OSSL_FUNC_keymgmt_free_fn free_key;
static OSSL_FUNC_keymgmt_load_fn load;
static OSSL_FUNC_keymgmt_dup_fn duplicate;
static OSSL_FUNC_keymgmt_has_fn has;
static OSSL_FUNC_keymgmt_match_fn match;
static OSSL_FUNC_keymgmt_validate_fn validate;
static OSSL_FUNC_keymgmt_import_fn import;
static OSSL_FUNC_keymgmt_export_fn export;
static OSSL_FUNC_keymgmt_get_params_fn get_params;
static OSSL_FUNC_keymgmt_gettable_params_fn gettable_params;
static OSSL_FUNC_keymgmt_set_params_fn set_params;
static OSSL_FUNC_keymgmt_settable_params_fn settable_params;

static void free_key(void *pkey)
{
    pkey_release(pkey);
}

static void *load(const void *reference, size_t size)
{
    return pkey_retain(pkey_from_reference(reference, size));
}

static void *duplicate(const void *pkey, int selection)
{
    return pkey_copy(pkey, selection);
}

static int has(const void *pkey, int selection)
{
    return pkey_has(pkey, selection);
}

static int match(const void *first, const void *second, int selection)
{
    const struct key *a = &((const struct pkey *)first)->key;
    const struct key *b = &((const struct pkey *)second)->key;
    if (!(selection & ~OSSL_KEYMGMT_SELECT_OTHER_PARAMETERS))
        return 1;
    if (a->domain == NULL || b->domain == NULL || !ec_domain_equal_vartime(a->domain, b->domain))
        return 0;
    if ((selection & OSSL_KEYMGMT_SELECT_PUBLIC_KEY) && a->has_point && b->has_point)
        return ec_point_equal_vartime(&a->point, &b->point);
    if ((selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY) && a->secret != NULL && b->secret != NULL) {
        const size_t size = ec_domain_facts(a->domain)->order_octets;
        return declassify_bool(CRYPTO_memcmp(a->secret, b->secret, size) == 0); /* the answer */
    }
    return !(selection & OSSL_KEYMGMT_SELECT_KEYPAIR);
}

static bool passes_group_check(const struct pkey *pkey)
{
    const struct named_curve *named = ec_domain_facts(pkey->key.domain)->named;
    if (pkey->group_check == GROUP_CHECK_DEFAULT ||
        (named != NULL && (pkey->group_check == GROUP_CHECK_NAMED || named->nist != NULL)))
        return true;
    return provider_fail(pkey->provider, FAULT_UNKNOWN_CURVE, "the curve is not a %s one",
                         pkey->group_check == GROUP_CHECK_NAMED ? "named" : "NIST");
}

static bool halves_agree(const struct pkey *pkey)
{
    struct fault fault;
    struct ec_point *point = provider_allocate(pkey->provider, sizeof *point);
    if (point == NULL)
        return false;
    const bool agree =
        ec_secret_to_point(pkey->key.domain, point, pkey->key.secret, &fault) &&
        (ec_point_equal_vartime(point, &pkey->key.point) ||
         fault_set(&fault, FAULT_MISMATCH, "the public key does not belong to the private key"));
    OPENSSL_free(point);
    return agree || provider_raise(pkey->provider, &fault);
}

/* Each part was validated in full when the key took it. What is left is how they fit together. */
static int validate(const void *key, int selection, int depth)
{
    const struct pkey *pkey = key;
    (void)depth;
    if (!pkey_has(pkey, selection))
        return provider_fail(pkey->provider, FAULT_NO_KEY, "the key lacks the part to be checked");
    return (!(selection & OSSL_KEYMGMT_SELECT_DOMAIN_PARAMETERS) || passes_group_check(pkey)) &&
           ((selection & OSSL_KEYMGMT_SELECT_KEYPAIR) != OSSL_KEYMGMT_SELECT_KEYPAIR ||
            halves_agree(pkey));
}

static int import(void *pkey, int selection, const OSSL_PARAM params[])
{
    return pkey != NULL && pkey_import(pkey, selection, params);
}

static int export(void *pkey, int selection, OSSL_CALLBACK *callback, void *argument)
{
    return pkey != NULL && pkey_export(pkey, selection, callback, argument);
}

static int get_params(void *pkey, OSSL_PARAM params[])
{
    return pkey != NULL && pkey_get_params(pkey, params);
}

static const OSSL_PARAM *gettable_params(void *provider)
{
    (void)provider;
    return pkey_gettable;
}

static int set_params(void *key, const OSSL_PARAM params[])
{
    struct pkey *pkey = key;
    if (pkey == NULL || !pkey_set_params(pkey, params))
        return false;
    if (OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_EC_ENCODING) != NULL)
        pkey->params_chosen = true;
    return true;
}

static const OSSL_PARAM *settable_params(void *provider)
{
    (void)provider;
    return pkey_settable;
}

/* NULL names the operation after the key type, which for a scheme is its signature algorithm. */
static const char *operation_name(enum pkey_kind kind, int operation)
{
    if (operation == OSSL_OP_KEYEXCH && kind != PKEY_SCHEME)
        return "ECDH";
    return operation == OSSL_OP_SIGNATURE && kind == PKEY_EC ? "ECDSA" : NULL;
}

/* Three callbacks are not told which key type they serve, so each type has its own. */
#define KEYMGMT(name, kind, compact)                                                               \
    static void *name##_new(void *provider)                                                        \
    {                                                                                              \
        return pkey_new(provider, (struct pkey_type){kind, compact});                              \
    }                                                                                              \
    static void *name##_keygen(void *provider, int selection, const OSSL_PARAM params[])           \
    {                                                                                              \
        return keygen_new(provider, (struct pkey_type){kind, compact}, selection, params);         \
    }                                                                                              \
    static const char *name##_operation(int operation)                                             \
    {                                                                                              \
        return operation_name(kind, operation);                                                    \
    }                                                                                              \
    static const OSSL_DISPATCH name[] = {                                                          \
        DISPATCH(KEYMGMT_NEW, name##_new),                                                         \
        DISPATCH(KEYMGMT_FREE, free_key),                                                          \
        DISPATCH(KEYMGMT_LOAD, load),                                                              \
        DISPATCH(KEYMGMT_DUP, duplicate),                                                          \
        DISPATCH(KEYMGMT_HAS, has),                                                                \
        DISPATCH(KEYMGMT_MATCH, match),                                                            \
        DISPATCH(KEYMGMT_VALIDATE, validate),                                                      \
        DISPATCH(KEYMGMT_IMPORT, import),                                                          \
        DISPATCH(KEYMGMT_IMPORT_TYPES, pkey_importable),                                           \
        DISPATCH(KEYMGMT_EXPORT, export),                                                          \
        DISPATCH(KEYMGMT_EXPORT_TYPES, pkey_importable),                                           \
        DISPATCH(KEYMGMT_GET_PARAMS, get_params),                                                  \
        DISPATCH(KEYMGMT_GETTABLE_PARAMS, gettable_params),                                        \
        DISPATCH(KEYMGMT_SET_PARAMS, set_params),                                                  \
        DISPATCH(KEYMGMT_SETTABLE_PARAMS, settable_params),                                        \
        DISPATCH(KEYMGMT_GEN_INIT, name##_keygen),                                                 \
        DISPATCH(KEYMGMT_GEN_SET_TEMPLATE, keygen_set_template),                                   \
        DISPATCH(KEYMGMT_GEN_SET_PARAMS, keygen_set_params),                                       \
        DISPATCH(KEYMGMT_GEN_SETTABLE_PARAMS, keygen_settable_params),                             \
        DISPATCH(KEYMGMT_GEN, keygen_generate),                                                    \
        DISPATCH(KEYMGMT_GEN_CLEANUP, keygen_free),                                                \
        DISPATCH(KEYMGMT_QUERY_OPERATION_NAME, name##_operation),                                  \
        DISPATCH_END,                                                                              \
    }

KEYMGMT(ec, PKEY_EC, NULL);
KEYMGMT(group_p256, PKEY_GROUP, &compact_curves[COMPACT_P256]);
KEYMGMT(group_p384, PKEY_GROUP, &compact_curves[COMPACT_P384]);
KEYMGMT(group_p521, PKEY_GROUP, &compact_curves[COMPACT_P521]);
KEYMGMT(scheme_p256, PKEY_SCHEME, &compact_curves[COMPACT_P256]);
KEYMGMT(scheme_p384, PKEY_SCHEME, &compact_curves[COMPACT_P384]);
KEYMGMT(scheme_p521, PKEY_SCHEME, &compact_curves[COMPACT_P521]);

const OSSL_ALGORITHM keymgmt_algorithms[] = {
    {EC_NAMES, PROVIDER_PROPERTIES, ec, "eccwire EC key"},
    {ECCWIRE_KEY_TYPE, PROVIDER_PROPERTIES, ec, "EC key that libcrypto cannot hold"},
    {ECCWIRE_GROUP_P256, PROVIDER_PROPERTIES, group_p256, "compact P-256 key share"},
    {ECCWIRE_GROUP_P384, PROVIDER_PROPERTIES, group_p384, "compact P-384 key share"},
    {ECCWIRE_GROUP_P521, PROVIDER_PROPERTIES, group_p521, "compact P-521 key share"},
    {SCHEME_NAMES(P256), PROVIDER_PROPERTIES, scheme_p256, "P-256 key for compact signatures"},
    {SCHEME_NAMES(P384), PROVIDER_PROPERTIES, scheme_p384, "P-384 key for compact signatures"},
    {SCHEME_NAMES(P521), PROVIDER_PROPERTIES, scheme_p521, "P-521 key for compact signatures"},
    {NULL, NULL, NULL, NULL},
};
