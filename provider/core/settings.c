#include "provider/core/settings.h"

#include "codecs/dns/word.h"
#include "provider/core/param.h"

#include <ctype.h>
#include <eccwire.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Below these lie the standard groups and schemes for EC keys. */
    LEAST_GROUP_CODE = 34,
    LEAST_SCHEME_CODE = 0x0700,
    FIRST_VERSION_WITH_PROVPARAM = 305
};

static const char *const routing_names[] = {ECCWIRE_PARAM_INPUT, ECCWIRE_PARAM_OUTPUT,
                                            ECCWIRE_PARAM_ALWAYS_EC};
static const char *const load_names[] = {"activate",          "max-field-bits",
                                         "backend",           "named-decoders",
                                         "group-code-points", "sigalg-code-points"};

enum {
    ROUTING_COUNT = sizeof routing_names / sizeof routing_names[0],
    LOAD_COUNT = sizeof load_names / sizeof load_names[0]
};

const char *call_setting_at(size_t index)
{
    if (index < ROUTING_COUNT)
        return routing_names[index];
    const struct codec_option *option = codec_option_at(index - ROUTING_COUNT);
    return option != NULL ? option->name : NULL;
}

/* Those that hold for the whole provider come first. */
static const char *setting_at(size_t index)
{
    return index < LOAD_COUNT ? load_names[index] : call_setting_at(index - LOAD_COUNT);
}

/* In one call, as the core searches its whole list for each. NULL for one that is not set. */
static void ask_core(const struct provider *provider, const char *values[MOST_SETTINGS])
{
    OSSL_PARAM params[MOST_SETTINGS + 1];
    size_t count = 0;
    for (; count < MOST_SETTINGS && setting_at(count) != NULL; count++)
        params[count] = (OSSL_PARAM)OSSL_PARAM_utf8_ptr(setting_at(count), &values[count], 0);
    params[count] = (OSSL_PARAM)OSSL_PARAM_END;
    (void)provider->core.get_params(provider->handle, params);
}

/* Empty if it is not set. */
static const char *setting(const struct provider *provider, const char *name)
{
    char *value = NULL;
    OSSL_PARAM params[] = {OSSL_PARAM_utf8_ptr(name, &value, 0), OSSL_PARAM_END};
    return provider->core.get_params(provider->handle, params) && value != NULL ? value : "";
}

static unsigned core_version(const struct provider *provider)
{
    char *rest;
    const unsigned long major = strtoul(setting(provider, OSSL_PROV_PARAM_CORE_VERSION), &rest, 10);
    return (unsigned)(100 * major + (*rest == '.' ? strtoul(rest + 1, NULL, 10) : 0));
}

static bool parse_format(const struct format **format, const char *name, const char *value,
                         struct fault *fault)
{
    const struct format *found = format_find(value);
    if (found == NULL && value[0] != '\0') {
        const char *names[PARAM_MOST_CHOICES + 1] = {0};
        for (size_t i = 0; i < PARAM_MOST_CHOICES && format_at(i) != NULL; i++)
            names[i] = format_at(i)->name;
        return param_refuse_choice(name, value, names, fault);
    }
    if (found != NULL && found->scanner == NULL && strcmp(name, ECCWIRE_PARAM_INPUT) == 0)
        return fault_set(fault, FAULT_SETTING, "input: %s is only written", found->name);
    *format = found;
    return true;
}

static bool parse_answer(bool *yes, bool usual, const char *name, const char *value,
                         struct fault *fault)
{
    static const struct mnemonic answers[] = {{"yes", 1}, {"true", 1}, {"on", 1},
                                              {"1", 1},   {"no", 0},   {"false", 0},
                                              {"off", 0}, {"0", 0},    {0}};
    uint32_t answer = usual;
    if (value[0] != '\0' && !word_to_code(word_of(value), answers, NULL, &answer))
        return fault_set(fault, FAULT_SETTING, "%s: '%.80s' is not yes or no", name, value);
    *yes = answer != 0;
    return true;
}

bool call_setting_set(struct codec_options *options, struct routing *routing, const char *name,
                      const char *value, struct fault *fault)
{
    if (strcmp(name, ECCWIRE_PARAM_INPUT) == 0)
        return parse_format(&routing->input, name, value, fault);
    if (strcmp(name, ECCWIRE_PARAM_OUTPUT) == 0)
        return parse_format(&routing->output, name, value, fault);
    if (strcmp(name, ECCWIRE_PARAM_ALWAYS_EC) == 0)
        return parse_answer(&routing->always_ec, false, name, value, fault);
    return codec_option_find(name)->set(options, value, fault);
}

/* One decimal or 0x number, and the separators after it. */
static bool parse_code(const char **text, uint16_t *code)
{
    if (!isdigit((unsigned char)**text))
        return false;
    char *end;
    const bool hexadecimal = tolower((unsigned char)(*text)[1]) == 'x';
    const unsigned long value = strtoul(*text, &end, hexadecimal ? 16 : 10);
    *text = end + strspn(end, " \t,:");
    *code = (uint16_t)value;
    return value <= UINT16_MAX;
}

static bool read_codes(const struct provider *provider, const char *name, uint16_t least,
                       uint16_t codes[COMPACT_CURVE_COUNT], struct fault *fault)
{
    const char *const value = setting(provider, name);
    const char *rest = value;
    if (value[0] == '\0')
        return true;
    uint16_t given[COMPACT_CURVE_COUNT] = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < COMPACT_CURVE_COUNT; i++) {
        ok = parse_code(&rest, &given[i]) && given[i] >= least;
        for (size_t earlier = 0; earlier < i; earlier++)
            ok = ok && given[earlier] != given[i];
    }
    if (!ok || *rest != '\0')
        return fault_set(fault, FAULT_SETTING,
                         "%s: '%s' is not three different numbers between 0x%04X and 0xFFFF", name,
                         value, least);
    memcpy(codes, given, sizeof given);
    return true;
}

static bool read_all(struct provider *provider, struct fault *fault)
{
    provider->options.context =
        codec_context_new(setting(provider, "max-field-bits"), setting(provider, "backend"), fault);
    if (provider->options.context == NULL)
        return false;
    for (size_t i = LOAD_COUNT; i < MOST_SETTINGS; i++)
        if (provider->loaded_values[i] != NULL &&
            !call_setting_set(&provider->options, &provider->routing, setting_at(i),
                              provider->loaded_values[i], fault))
            return false;
    return parse_answer(&provider->named_decoders, true, "named-decoders",
                        setting(provider, "named-decoders"), fault) &&
           read_codes(provider, "group-code-points", LEAST_GROUP_CODE, provider->group_codes,
                      fault) &&
           read_codes(provider, "sigalg-code-points", LEAST_SCHEME_CODE, provider->scheme_codes,
                      fault);
}

bool settings_read(struct provider *provider, struct fault *fault)
{
    provider->core_version = core_version(provider);
    provider->named_decoders = true;
    ask_core(provider, provider->loaded_values);
    for (size_t i = 0; i < COMPACT_CURVE_COUNT; i++) {
        provider->group_codes[i] = compact_curves[i].group_code;
        provider->scheme_codes[i] = compact_curves[i].scheme_code;
    }
    if (read_all(provider, fault))
        return true;
    if (fault->rule == FAULT_MEMORY)
        return false;

    provider->bad_setting = *fault;
    fault_locate(&provider->bad_setting, "in the provider's settings");
    provider->routing.input = NULL;
    if (provider->options.context == NULL)
        provider->options.context = codec_context_new(NULL, NULL, fault);
    return provider->options.context != NULL;
}

/* The core keeps every value that it was given, so a new value has a new address. */
bool settings_update(const struct provider *provider, setting_fn *update, void *argument,
                     struct fault *fault)
{
    const char *values[MOST_SETTINGS] = {0};
    if (provider->core_version < FIRST_VERSION_WITH_PROVPARAM)
        return true;
    ask_core(provider, values);
    /* A new `activate` means a whole configuration file that came late, which is no mistake. */
    const size_t first = values[0] != provider->loaded_values[0] ? LOAD_COUNT : 0;
    for (size_t i = first; i < MOST_SETTINGS; i++) {
        if (values[i] == NULL || values[i] == provider->loaded_values[i])
            continue;
        if (i < LOAD_COUNT)
            return fault_set(fault, FAULT_SETTING,
                             "%s: it is read when the provider is loaded, so give it in the "
                             "configuration file",
                             setting_at(i));
        if (!update(argument, setting_at(i), values[i], fault))
            return false;
    }
    return true;
}
