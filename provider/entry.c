/* The module's one exported symbol, and what it tells the core about itself. */
#include "provider/core/load.h"
#include "provider/operations.h"

#include <eccwire.h>
#include <openssl/core_names.h>
#include <openssl/opensslv.h>
#include <openssl/params.h>
#include <string.h>

static OSSL_FUNC_provider_teardown_fn teardown;
static OSSL_FUNC_provider_gettable_params_fn gettable_params;
static OSSL_FUNC_provider_get_params_fn get_params;
static OSSL_FUNC_provider_query_operation_fn query_operation;
static OSSL_FUNC_provider_get_reason_strings_fn get_reason_strings;

static void teardown(void *context)
{
    struct provider *provider = context;
    encoders_free(provider);
    decoders_free(provider);
    provider_free(provider);
}

static const OSSL_PARAM *gettable_params(void *provider)
{
    static const OSSL_PARAM gettable[] = {
        OSSL_PARAM_utf8_ptr(OSSL_PROV_PARAM_NAME, NULL, 0),
        OSSL_PARAM_utf8_ptr(OSSL_PROV_PARAM_VERSION, NULL, 0),
        OSSL_PARAM_utf8_ptr(OSSL_PROV_PARAM_BUILDINFO, NULL, 0),
        OSSL_PARAM_int(OSSL_PROV_PARAM_STATUS, NULL),
        OSSL_PARAM_END,
    };
    (void)provider;
    return gettable;
}

/* `openssl list -providers -verbose` shows a wrong setting in place of the build. */
static bool get_param(const struct provider *provider, OSSL_PARAM *param)
{
    static const char build[] = ECCWIRE_VERSION ", built with OpenSSL " OPENSSL_VERSION_STR;
    const bool usable = provider->bad_setting.rule == FAULT_NONE;
    if (strcmp(param->key, OSSL_PROV_PARAM_NAME) == 0)
        return OSSL_PARAM_set_utf8_ptr(param, ECCWIRE_PROVIDER);
    if (strcmp(param->key, OSSL_PROV_PARAM_VERSION) == 0)
        return OSSL_PARAM_set_utf8_ptr(param, ECCWIRE_VERSION);
    if (strcmp(param->key, OSSL_PROV_PARAM_BUILDINFO) == 0)
        return OSSL_PARAM_set_utf8_ptr(param, usable ? build : provider->bad_setting.text);
    return strcmp(param->key, OSSL_PROV_PARAM_STATUS) != 0 || OSSL_PARAM_set_int(param, usable);
}

static int get_params(void *provider, OSSL_PARAM params[])
{
    for (OSSL_PARAM *param = params; param != NULL && param->key != NULL; param++)
        if (!get_param(provider, param))
            return 0;
    return 1;
}

static const OSSL_ALGORITHM *query_operation(void *provider, int operation, int *no_store)
{
    *no_store = 0;
    switch (operation) {
    case OSSL_OP_KEYMGMT:
        return keymgmt_algorithms;
    case OSSL_OP_SIGNATURE:
        return signature_algorithms;
    case OSSL_OP_KEYEXCH:
        return exchange_algorithms;
    case OSSL_OP_STORE:
        return store_algorithms;
    case OSSL_OP_DECODER:
        return decoder_algorithms(provider);
    case OSSL_OP_ENCODER: {
        const OSSL_ALGORITHM *encoders = encoder_algorithms(provider);
        *no_store = encoders == NULL; /* so that libcrypto asks again */
        return encoders;
    }
    default:
        return NULL;
    }
}

static const OSSL_ITEM *get_reason_strings(void *provider)
{
    return ((const struct provider *)provider)->reasons;
}

static const OSSL_DISPATCH functions[] = {
    DISPATCH(PROVIDER_TEARDOWN, teardown),
    DISPATCH(PROVIDER_GETTABLE_PARAMS, gettable_params),
    DISPATCH(PROVIDER_GET_PARAMS, get_params),
    DISPATCH(PROVIDER_QUERY_OPERATION, query_operation),
    DISPATCH(PROVIDER_GET_REASON_STRINGS, get_reason_strings),
    DISPATCH(PROVIDER_GET_CAPABILITIES, tls_capabilities),
    DISPATCH_END,
};

__attribute__((visibility("default"))) int OSSL_provider_init(const OSSL_CORE_HANDLE *handle,
                                                              const OSSL_DISPATCH *in,
                                                              const OSSL_DISPATCH **out,
                                                              void **provider)
{
    *out = functions;
    *provider = provider_new(handle, in);
    if (*provider != NULL && !decoders_new(*provider)) {
        teardown(*provider);
        *provider = NULL;
    }
    return *provider != NULL;
}
