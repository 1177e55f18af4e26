/* A domain as parameters describe it. Key generation gets them one at a time, import all at once.
 */
#ifndef PROVIDER_KEY_DOMAIN_REQUEST_H
#define PROVIDER_KEY_DOMAIN_REQUEST_H

#include "provider/core/param.h"
#include "provider/key/pkey.h"

#include <eccwire.h>

/* For lists of settable parameters. */
#define DOMAIN_REQUEST_PARAMS                                                                      \
    OSSL_PARAM_utf8_string(OSSL_PKEY_PARAM_GROUP_NAME, NULL, 0),                                   \
        OSSL_PARAM_utf8_string(OSSL_PKEY_PARAM_EC_FIELD_TYPE, NULL, 0),                            \
        OSSL_PARAM_BN(OSSL_PKEY_PARAM_EC_P, NULL, 0),                                              \
        OSSL_PARAM_BN(ECCWIRE_PARAM_POLYNOMIAL, NULL, 0),                                          \
        OSSL_PARAM_BN(OSSL_PKEY_PARAM_EC_A, NULL, 0),                                              \
        OSSL_PARAM_BN(OSSL_PKEY_PARAM_EC_B, NULL, 0), OSSL_PARAM_BN(ECCWIRE_PARAM_C, NULL, 0),     \
        OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_EC_GENERATOR, NULL, 0),                            \
        OSSL_PARAM_BN(OSSL_PKEY_PARAM_EC_ORDER, NULL, 0),                                          \
        OSSL_PARAM_BN(OSSL_PKEY_PARAM_EC_COFACTOR, NULL, 0),                                       \
        OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_EC_SEED, NULL, 0),                                 \
        OSSL_PARAM_utf8_string(OSSL_PKEY_PARAM_EC_ENCODING, NULL, 0),                              \
        OSSL_PARAM_utf8_string(OSSL_PKEY_PARAM_EC_POINT_CONVERSION_FORMAT, NULL, 0)

struct explicit_request;

/* A zeroed struct asks for nothing. */
struct domain_request {
    const struct named_curve *named;         /* wins over explicit parameters */
    struct explicit_request *explicit_parts; /* large, so made when the first one comes */
    bool has_seed;                           /* an empty one drops the seed */
    struct buffer seed;
    bool has_encoding, has_form;
    int encoding; /* enum parameter_encoding */
    int form;     /* enum point_form */
};

/* Takes what concerns it, without arithmetic. A later value replaces an earlier one. */
bool domain_request_add(struct domain_request *request, const OSSL_PARAM params[],
                        struct fault *fault);

/* Gives a key its domain, unless it has one from a template, and the style that was asked for. */
bool domain_request_apply(const struct domain_request *request, struct pkey *pkey,
                          struct fault *fault);

void domain_request_clear(struct domain_request *request);

#endif
