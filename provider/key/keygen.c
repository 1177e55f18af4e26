#include "provider/key/keygen.h"

#include "provider/core/error.h"
#include "provider/core/wipe_frames.h"
#include "provider/ecdsa/random_key.h"
#include "provider/key/dhkem.h"
#include "provider/key/domain_request.h"
#include "provider/key/param_values.h"

#include <openssl/crypto.h>

#define PARAM_DHKEM_IKM "dhkem-ikm" /* OpenSSL's headers name it from 3.2 */

struct keygen {
    const struct provider *provider;
    struct pkey_type type;
    int selection;
    struct pkey *template; /* or NULL */
    struct domain_request request;
    int cofactor_mode;
    int group_check;
    struct buffer dhkem_ikm;
};

void *keygen_new(const struct provider *provider, struct pkey_type type, int selection,
                 const OSSL_PARAM params[])
{
    if (!provider_is_usable(provider) || !(selection & OSSL_KEYMGMT_SELECT_ALL))
        return NULL;
    struct keygen *keygen = provider_allocate(provider, sizeof *keygen);
    if (keygen == NULL)
        return NULL;
    keygen->provider = provider;
    keygen->type = type;
    keygen->selection = selection;
    keygen->dhkem_ikm.secure = true;
    if (keygen_set_params(keygen, params))
        return keygen;
    keygen_free(keygen);
    return NULL;
}

void keygen_free(void *context)
{
    struct keygen *keygen = context;
    if (keygen == NULL)
        return;
    pkey_release(keygen->template);
    domain_request_clear(&keygen->request);
    buffer_free(&keygen->dhkem_ikm);
    OPENSSL_free(keygen);
}

int keygen_set_template(void *context, void *template)
{
    struct keygen *keygen = context;
    if (!pkey_has(template, OSSL_KEYMGMT_SELECT_DOMAIN_PARAMETERS))
        return provider_fail(keygen->provider, FAULT_NO_KEY, "the template has no parameters");
    pkey_hold(&keygen->template, template);
    return 1;
}

static bool set_params(struct keygen *keygen, const OSSL_PARAM params[], struct fault *fault)
{
    const OSSL_PARAM *mode = OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_USE_COFACTOR_ECDH);
    const OSSL_PARAM *check = OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_EC_GROUP_CHECK_TYPE);
    const OSSL_PARAM *ikm = OSSL_PARAM_locate_const(params, PARAM_DHKEM_IKM);
    return domain_request_add(&keygen->request, params, fault) &&
           (mode == NULL || param_get_int(mode, &keygen->cofactor_mode, -1, 1, fault)) &&
           (check == NULL ||
            param_get_choice(check, group_check_names, &keygen->group_check, fault)) &&
           (ikm == NULL || param_get_octets(ikm, &keygen->dhkem_ikm, fault));
}

int keygen_set_params(void *context, const OSSL_PARAM params[])
{
    struct keygen *keygen = context;
    struct fault fault;
    return set_params(keygen, params, &fault) || provider_raise(keygen->provider, &fault);
}

const OSSL_PARAM *keygen_settable_params(void *context, void *provider)
{
    static const OSSL_PARAM settable[] = {
        DOMAIN_REQUEST_PARAMS,
        OSSL_PARAM_int(OSSL_PKEY_PARAM_USE_COFACTOR_ECDH, NULL),
        OSSL_PARAM_utf8_string(OSSL_PKEY_PARAM_EC_GROUP_CHECK_TYPE, NULL, 0),
        OSSL_PARAM_octet_string(PARAM_DHKEM_IKM, NULL, 0),
        OSSL_PARAM_END,
    };
    (void)context;
    (void)provider;
    return settable;
}

static bool fill(const struct keygen *keygen, struct pkey *pkey, struct fault *fault)
{
    OSSL_LIB_CTX *libctx = keygen->provider->options.libctx;
    const struct buffer *ikm = &keygen->dhkem_ikm;
    if (!domain_request_apply(&keygen->request, pkey, fault))
        return false;
    pkey_set_cofactor_ecdh(pkey, keygen->cofactor_mode == 1);
    pkey->params_chosen = pkey->params_chosen || keygen->request.has_encoding;
    pkey->group_check = (enum group_check)keygen->group_check;
    if (!(keygen->selection & OSSL_KEYMGMT_SELECT_KEYPAIR))
        return true;
    return ikm->length > 0 ? dhkem_derive_key(&pkey->key, ikm->data, ikm->length, libctx, fault)
                           : key_generate(&pkey->key, libctx, fault);
}

void *keygen_generate(void *context, OSSL_CALLBACK *progress, void *argument)
{
    const struct keygen *keygen = context;
    struct fault fault;
    (void)progress;
    (void)argument;
    struct pkey *pkey = keygen->template != NULL
                            ? pkey_copy(keygen->template, OSSL_KEYMGMT_SELECT_DOMAIN_PARAMETERS)
                            : pkey_new(keygen->provider, keygen->type);
    if (pkey == NULL)
        return NULL;
    const bool filled = fill(keygen, pkey, &fault);
    wipe_frames();
    if (filled)
        return pkey;
    provider_raise(keygen->provider, &fault);
    pkey_release(pkey);
    return NULL;
}
