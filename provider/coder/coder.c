#include "provider/coder/coder.h"

#include "provider/core/error.h"
#include "provider/core/settings.h"

#include <eccwire.h>
#include <inttypes.h>
#include <openssl/crypto.h>
#include <openssl/params.h>
#include <string.h>

void *coder_new(const struct provider *provider, size_t slot, size_t size)
{
    struct coder *coder = provider_allocate(provider, size);
    if (coder != NULL) {
        coder->provider = provider;
        coder->slot = slot;
        coder->options = &provider->options;
        coder->routing = provider->routing;
    }
    return coder;
}

void coder_free(struct coder *coder)
{
    OPENSSL_free(coder->own_options);
    OPENSSL_free(coder);
}

static bool own_options(struct coder *coder, struct fault *fault)
{
    if (coder->own_options == NULL &&
        (coder->own_options = OPENSSL_memdup(coder->options, sizeof *coder->options)) == NULL)
        return fault_out_of_memory(fault);
    coder->options = coder->own_options;
    return true;
}

static bool set(void *argument, const char *name, const char *value, struct fault *fault)
{
    struct coder *coder = argument;
    return own_options(coder, fault) &&
           call_setting_set(coder->own_options, &coder->routing, name, value, fault);
}

bool coder_update(struct coder *coder, struct fault *fault)
{
    coder->up_to_date = coder->up_to_date || settings_update(coder->provider, set, coder, fault) ||
                        fault_locate(fault, "in the provider's settings");
    return coder->up_to_date;
}

static bool is_setting(const char *name)
{
    for (size_t i = 0; call_setting_at(i) != NULL; i++)
        if (strcmp(name, call_setting_at(i)) == 0)
            return true;
    return false;
}

/* Every parameter is the text of a setting, but a number may come as a number. */
static bool get_text(struct buffer *text, const OSSL_PARAM *param, struct fault *fault)
{
    uint64_t number = 0;
    if (param->data_type == OSSL_PARAM_UTF8_STRING && param->data_size < DNS_NAME_TEXT_SIZE)
        buffer_printf(text, "%.*s", (int)param->data_size,
                      param->data != NULL ? (const char *)param->data : "");
    else if (OSSL_PARAM_get_uint64(param, &number))
        buffer_printf(text, "%" PRIu64, number);
    else
        return fault_set(fault, FAULT_SETTING, "%s: the value is no text of at most %d octets",
                         param->key, DNS_NAME_TEXT_SIZE - 1);
    return buffer_check(text, fault);
}

/* The settings are brought up to date first, so that none overrides the caller. */
static bool set_param(struct coder *coder, const OSSL_PARAM *param, struct fault *fault)
{
    struct buffer text = {0};
    const bool ok = coder_update(coder, fault) && get_text(&text, param, fault) &&
                    set(coder, param->key, text.data != NULL ? (const char *)text.data : "", fault);
    buffer_free(&text);
    coder->params_given |= ok && strcmp(param->key, ECCWIRE_PARAM_PARAMS) == 0;
    coder->encoding_given |= ok && strcmp(param->key, ECCWIRE_PARAM_ENCODING) == 0;
    return ok;
}

int coder_set_params(void *context, const OSSL_PARAM params[])
{
    struct coder *coder = context;
    struct fault fault;
    for (const OSSL_PARAM *param = params; param != NULL && param->key != NULL; param++)
        if (is_setting(param->key) && !set_param(coder, param, &fault))
            return provider_raise(coder->provider, &fault);
    return true;
}

static bool ask_passphrase(char *passphrase, size_t size, size_t *length, void *argument)
{
    const struct coder *coder = argument;
    return coder->passphrase(passphrase, size, length, NULL, coder->passphrase_argument) != 0;
}

bool coder_set_passphrase(struct coder *coder, OSSL_PASSPHRASE_CALLBACK *callback, void *argument,
                          struct fault *fault)
{
    if (!coder_update(coder, fault) || !own_options(coder, fault))
        return false;
    coder->passphrase = callback;
    coder->passphrase_argument = argument;
    coder->own_options->passphrase = callback != NULL ? ask_passphrase : NULL;
    coder->own_options->passphrase_argument = coder;
    return true;
}
