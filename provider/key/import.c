/* From parameters into a key: import, and setting parameters on a key that exists. */
#include "provider/key/pkey.h"

#include "codecs/asn1/point.h"
#include "codecs/dns/layout.h"
#include "codecs/tls/compact.h"
#include "provider/core/error.h"
#include "provider/core/wipe_frames.h"
#include "provider/key/domain_request.h"
#include "provider/key/pair.h"
#include "provider/key/param_values.h"

#include <limits.h>

enum {
    FIRST_VERSION_TO_COMPLETE = 400 /* whose import gives a private key alone its point */
};

#define OPTION_PARAMS                                                                              \
    OSSL_PARAM_int(OSSL_PKEY_PARAM_USE_COFACTOR_ECDH, NULL),                                       \
        OSSL_PARAM_int(OSSL_PKEY_PARAM_EC_INCLUDE_PUBLIC, NULL),                                   \
        OSSL_PARAM_utf8_string(OSSL_PKEY_PARAM_EC_GROUP_CHECK_TYPE, NULL, 0),                      \
        OSSL_PARAM_int(ECCWIRE_PARAM_DNS_ORDER_OCTETS, NULL)

const OSSL_PARAM pkey_settable[] = {
    OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_ENCODED_PUBLIC_KEY, NULL, 0),
    OSSL_PARAM_utf8_string(OSSL_PKEY_PARAM_EC_ENCODING, NULL, 0),
    OSSL_PARAM_utf8_string(OSSL_PKEY_PARAM_EC_POINT_CONVERSION_FORMAT, NULL, 0),
    OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_EC_SEED, NULL, 0),
    OPTION_PARAMS,
    OSSL_PARAM_END,
};

const OSSL_PARAM *pkey_importable(int selection)
{
    static const OSSL_PARAM all[] = {
        OSSL_PARAM_BN(OSSL_PKEY_PARAM_PRIV_KEY, NULL, 0),
        OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_PUB_KEY, NULL, 0),
        DOMAIN_REQUEST_PARAMS,
        OSSL_PARAM_int(OSSL_PKEY_PARAM_EC_DECODED_FROM_EXPLICIT_PARAMS, NULL),
        OPTION_PARAMS,
        OSSL_PARAM_END,
    };
    if (selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY)
        return all;
    if (selection & OSSL_KEYMGMT_SELECT_PUBLIC_KEY)
        return all + 1;
    return selection & OSSL_KEYMGMT_SELECT_ALL_PARAMETERS ? all + 2 : NULL;
}

static bool set_dns_order_octets(struct key *key, const OSSL_PARAM *param, struct fault *fault)
{
    int width;
    if (!param_get_int(param, &width, 0, DNS_MAX_WIDTH, fault))
        return false;
    const size_t octets = (size_t)width;
    if (octets != 0 &&
        (octets < ec_domain_facts(key->domain)->order_octets || dns_width(octets) != octets))
        return fault_set(fault, FAULT_SETTING, "%s: no DNS key holds this order in %zu octets",
                         param->key, octets);
    key->style.dns_order_octets = octets;
    return true;
}

/* What OSSL_KEYMGMT_SELECT_OTHER_PARAMETERS covers. */
static bool set_options(struct pkey *pkey, const OSSL_PARAM params[], struct fault *fault)
{
    int value;
    const OSSL_PARAM *param = OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_USE_COFACTOR_ECDH);
    if (param != NULL) {
        if (!param_get_int(param, &value, 0, 1, fault))
            return false;
        pkey_set_cofactor_ecdh(pkey, value == 1);
    }
    param = OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_EC_INCLUDE_PUBLIC);
    if (param != NULL) {
        if (!param_get_int(param, &value, INT_MIN, INT_MAX, fault))
            return false;
        pkey->key.style.omit_public = value == 0;
    }
    param = OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_EC_POINT_CONVERSION_FORMAT);
    if (param != NULL) {
        if (!param_get_choice(param, point_form_names, &value, fault))
            return false;
        pkey->key.style.point_form = (enum point_form)value;
    }
    param = OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_EC_GROUP_CHECK_TYPE);
    if (param != NULL) {
        if (!param_get_choice(param, group_check_names, &value, fault))
            return false;
        pkey->group_check = (enum group_check)value;
    }
    param = OSSL_PARAM_locate_const(params, ECCWIRE_PARAM_DNS_ORDER_OCTETS);
    return param == NULL || set_dns_order_octets(&pkey->key, param, fault);
}

/* The domain if the key lacks one, and in any case the way that it is written. */
static bool set_domain(struct pkey *pkey, const OSSL_PARAM params[], struct fault *fault)
{
    struct domain_request request = {0};
    const bool ok =
        domain_request_add(&request, params, fault) && domain_request_apply(&request, pkey, fault);
    domain_request_clear(&request);
    return ok;
}

/* A provider exports explicit parameters that have a name as that name and this flag. */
static bool import_decoded_flag(struct key *key, const OSSL_PARAM params[], struct fault *fault)
{
    int flag = 0;
    const OSSL_PARAM *param =
        OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_EC_DECODED_FROM_EXPLICIT_PARAMS);
    if (param != NULL && !param_get_int(param, &flag, INT_MIN, INT_MAX, fault))
        return false;
    key->style.decoded_from_explicit |= flag > 0;
    return true;
}

static bool holds_octets(const OSSL_PARAM *param, struct fault *fault)
{
    return (param->data_type == OSSL_PARAM_OCTET_STRING && param->data != NULL) ||
           param_refuse(param, fault);
}

static bool import_point(struct key *key, const OSSL_PARAM params[], struct fault *fault)
{
    const OSSL_PARAM *param = OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_PUB_KEY);
    return param == NULL || (holds_octets(param, fault) &&
                             point_octets_read(key, NULL, param->data, param->data_size, fault));
}

static bool import_secret(struct pkey *pkey, const OSSL_PARAM params[], struct fault *fault)
{
    struct key *key = &pkey->key;
    const OSSL_PARAM *param = OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_PRIV_KEY);
    if (param == NULL)
        return true;
    struct buffer secret = {.secure = true};
    const bool ok = param_get_integer(param, &secret, fault) &&
                    key_set_secret(key, secret.data, secret.length, fault);
    buffer_free(&secret);
    wipe_frames();
    pair_doubt(pkey);
    return ok && (key->has_point || pkey->provider->core_version < FIRST_VERSION_TO_COMPLETE ||
                  key_derive_point(key, fault));
}

bool pkey_import(struct pkey *pkey, int selection, const OSSL_PARAM params[])
{
    if (!(selection & OSSL_KEYMGMT_SELECT_DOMAIN_PARAMETERS))
        return provider_fail(pkey->provider, FAULT_SETTING, "an EC key needs its parameters");

    struct fault fault;
    struct key *key = &pkey->key;
    key_clear(key);
    if (set_domain(pkey, params, &fault) && import_decoded_flag(key, params, &fault) &&
        (!(selection & OSSL_KEYMGMT_SELECT_KEYPAIR) || import_point(key, params, &fault)) &&
        (!(selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY) || import_secret(pkey, params, &fault)) &&
        (!(selection & OSSL_KEYMGMT_SELECT_OTHER_PARAMETERS) || set_options(pkey, params, &fault)))
        return true;
    key_clear(key);
    return provider_raise(pkey->provider, &fault);
}

static bool set_encoded_point(struct pkey *pkey, const OSSL_PARAM params[], struct fault *fault)
{
    struct key *key = &pkey->key;
    const OSSL_PARAM *param = OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_ENCODED_PUBLIC_KEY);
    if (param == NULL)
        return true;
    if (!holds_octets(param, fault))
        return false;
    const bool read =
        pkey->type.kind == PKEY_GROUP
            ? compact_point_read(key, param->data, param->data_size, fault)
            : point_octets_read(key, &key->style.point_form, param->data, param->data_size, fault);
    pair_doubt(pkey);
    if (!read)
        return false;
    key->record = (struct key_record){0};
    return key_set_dns_key(key, NULL, 0, fault);
}

bool pkey_set_params(struct pkey *pkey, const OSSL_PARAM params[])
{
    struct fault fault;
    if (params == NULL || params->key == NULL)
        return true;
    return (set_domain(pkey, params, &fault) && set_encoded_point(pkey, params, &fault) &&
            set_options(pkey, params, &fault)) ||
           provider_raise(pkey->provider, &fault);
}
