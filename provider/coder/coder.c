#include "provider/coder/coder.h"

#include "provider/core/error.h"
#include "provider/decoder/document.h"

#include <eccwire.h>
#include <inttypes.h>
#include <openssl/core_names.h>
#include <openssl/evp.h>
#include <openssl/params.h>
#include <stdio.h>
#include <string.h>

_Static_assert(OSSL_FUNC_DECODER_NEWCTX == OSSL_FUNC_ENCODER_NEWCTX &&
                   OSSL_FUNC_DECODER_DOES_SELECTION == OSSL_FUNC_ENCODER_DOES_SELECTION,
               "one list serves both operations");

static void *coder_new(const struct provider *provider, size_t slot)
{
    struct coder *coder = provider_allocate(provider, sizeof *coder);
    if (coder != NULL) {
        coder->provider = provider;
        coder->slot = slot;
        coder->options = &provider->options;
        coder->input = provider->input;
        coder->output = provider->output;
    }
    return coder;
}

void coder_free(void *context)
{
    struct coder *coder = context;
    if (coder == NULL)
        return;
    search_free(coder->search);
    EVP_CIPHER_free(coder->cipher);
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

#define EIGHT(apply, n)                                                                            \
    apply(n##0) apply(n##1) apply(n##2) apply(n##3) apply(n##4) apply(n##5) apply(n##6) apply(n##7)
#define SLOTS_IN_OCTAL(apply) EIGHT(apply, 00) EIGHT(apply, 01) EIGHT(apply, 02) EIGHT(apply, 03)
#define CONSTRUCTOR(slot)                                                                          \
    static void *new_##slot(void *provider)                                                        \
    {                                                                                              \
        return coder_new(provider, slot);                                                          \
    }
#define CONSTRUCTOR_NAME(slot) new_##slot,

SLOTS_IN_OCTAL(CONSTRUCTOR)

static OSSL_FUNC_decoder_newctx_fn *const constructors[CODER_SLOTS] = {
    SLOTS_IN_OCTAL(CONSTRUCTOR_NAME)};

enum coder_parts coder_wanted(int selection)
{
    if ((selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY) != 0)
        return CODER_PRIVATE;
    if ((selection & OSSL_KEYMGMT_SELECT_PUBLIC_KEY) != 0)
        return CODER_PUBLIC;
    return selection != 0 ? CODER_PARAMETERS : CODER_ANY_PART;
}

bool coder_suits(const struct key *key, int selection)
{
    const enum coder_parts held = CODER_PUBLIC | (key->secret != NULL ? CODER_PRIVATE : 0);
    return (coder_wanted(selection) & held) != 0;
}

#define SELECTOR(parts)                                                                            \
    static int selects_##parts(void *provider, int selection)                                      \
    {                                                                                              \
        (void)provider;                                                                            \
        return (coder_wanted(selection) & (parts)) != 0;                                           \
    }
#define SELECTOR_NAME(parts) selects_##parts,

EIGHT(SELECTOR, 0)

static OSSL_FUNC_decoder_does_selection_fn *const selectors[CODER_ANY_PART + 1] = {
    EIGHT(SELECTOR_NAME, 0)};

/* Every parameter is the text of a setting, but a number may come as a number. */
static bool get_text(char text[DNS_NAME_TEXT_SIZE], const OSSL_PARAM *param, struct fault *fault)
{
    uint64_t number = 0;
    if (param->data_type == OSSL_PARAM_UTF8_STRING && param->data_size < DNS_NAME_TEXT_SIZE) {
        snprintf(text, DNS_NAME_TEXT_SIZE, "%.*s", (int)param->data_size,
                 param->data != NULL ? (const char *)param->data : "");
    } else if (OSSL_PARAM_get_uint64(param, &number)) {
        snprintf(text, DNS_NAME_TEXT_SIZE, "%" PRIu64, number);
    } else {
        return fault_set(fault, FAULT_SETTING, "%s: the value is no text of at most %d octets",
                         param->key, DNS_NAME_TEXT_SIZE - 1);
    }
    return true;
}

static bool set_format(const struct format **format, const OSSL_PARAM *param, struct fault *fault)
{
    char name[DNS_NAME_TEXT_SIZE] = "";
    if (!get_text(name, param, fault))
        return false;
    if (name[0] != '\0' && format_find(name) == NULL)
        return fault_set(fault, FAULT_SETTING, "%s: no format is named '%.80s'", param->key, name);
    *format = format_find(name);
    return true;
}

static bool set_param(struct coder *coder, const OSSL_PARAM *param, struct fault *fault)
{
    char text[DNS_NAME_TEXT_SIZE];
    if (strcmp(param->key, ECCWIRE_PARAM_INPUT) == 0)
        return set_format(&coder->input, param, fault);
    if (strcmp(param->key, ECCWIRE_PARAM_OUTPUT) == 0)
        return set_format(&coder->output, param, fault);
    const struct codec_option *option = codec_option_find(param->key);
    return option == NULL || (get_text(text, param, fault) && own_options(coder, fault) &&
                              option->set(coder->own_options, text, fault));
}

int coder_set_params(void *context, const OSSL_PARAM params[])
{
    struct coder *coder = context;
    struct fault fault;
    for (const OSSL_PARAM *param = params; param != NULL && param->key != NULL; param++)
        if (!set_param(coder, param, &fault))
            return provider_raise(coder->provider, &fault);
    return true;
}

static bool ask_passphrase(char *passphrase, size_t size, size_t *length, void *argument)
{
    const struct coder *coder = argument;
    return coder->passphrase(passphrase, size, length, NULL, coder->passphrase_argument) != 0;
}

bool coder_set_passphrase(struct coder *coder, OSSL_PASSPHRASE_CALLBACK *callback, void *argument)
{
    struct fault fault;
    if (!own_options(coder, &fault))
        return provider_raise(coder->provider, &fault);
    coder->passphrase = callback;
    coder->passphrase_argument = argument;
    coder->own_options->passphrase = callback != NULL ? ask_passphrase : NULL;
    coder->own_options->passphrase_argument = coder;
    return true;
}

struct coder_list *coder_list_new(const struct provider *provider, size_t capacity)
{
    struct coder_list *list =
        provider_allocate(provider, sizeof *list + capacity * sizeof *list->rows);
    if (list != NULL)
        list->capacity = capacity;
    return list;
}

void coder_list_add(struct coder_list *list, const char *direction, const struct coder_row *row)
{
    if (list->count == list->capacity)
        return; /* a test finds the row missing */
    OSSL_DISPATCH *functions = list->rows[list->count].functions;
    char *properties = list->rows[list->count].properties;
    functions[0] = (OSSL_DISPATCH)DISPATCH(DECODER_NEWCTX, constructors[row->slot]);
    functions[1] = (OSSL_DISPATCH)DISPATCH(DECODER_DOES_SELECTION, selectors[row->parts]);
    for (size_t i = 0; row->functions[i].function_id != 0; i++)
        functions[2 + i] = row->functions[i];
    snprintf(properties, CODER_TEXT_SIZE, PROVIDER_PROPERTIES ",%s=%s%s%s", direction, row->format,
             row->structure != NULL ? ",structure=" : "",
             row->structure != NULL ? row->structure : "");
    list->algorithms[list->count++] = (OSSL_ALGORITHM){row->names, properties, functions, NULL};
}

void coder_list_settable(struct coder_list *list, const char *const *names)
{
    const struct codec_option *option;
    size_t count = 0;
    for (; (option = codec_option_at(count)) != NULL; count++)
        list->settable[count] = (OSSL_PARAM)OSSL_PARAM_utf8_string(option->name, NULL, 0);
    for (; *names != NULL && count < CODER_PARAMS - 1; names++)
        list->settable[count++] = (OSSL_PARAM)OSSL_PARAM_utf8_string(*names, NULL, 0);
}

const char *coder_scheme_names(size_t index)
{
    static const char *const names[COMPACT_CURVE_COUNT] = {
        ECCWIRE_SCHEME_P256 ":" ECCWIRE_SCHEME_P256_OID,
        ECCWIRE_SCHEME_P384 ":" ECCWIRE_SCHEME_P384_OID,
        ECCWIRE_SCHEME_P521 ":" ECCWIRE_SCHEME_P521_OID};
    return names[index];
}
