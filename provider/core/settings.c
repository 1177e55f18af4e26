#include "provider/core/settings.h"

#include "provider/core/param.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Below these lie the standard groups and schemes for EC keys. */
    LEAST_GROUP_CODE = 34,
    LEAST_SCHEME_CODE = 0x0700
};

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

static bool read_format(const struct provider *provider, const char *name,
                        const struct format **format, struct fault *fault)
{
    const char *value = setting(provider, name);
    *format = format_find(value);
    if (*format != NULL || value[0] == '\0')
        return true;

    const char *names[PARAM_MOST_CHOICES + 1] = {0};
    for (size_t i = 0; i < PARAM_MOST_CHOICES && format_at(i) != NULL; i++)
        names[i] = format_at(i)->name;
    return param_refuse_choice(name, value, names, fault);
}

static bool read_formats(struct provider *provider, struct fault *fault)
{
    if (!read_format(provider, "input", &provider->input, fault) ||
        !read_format(provider, "output", &provider->output, fault))
        return false;
    if (provider->output == &format_pem)
        provider->output = NULL;
    return provider->input == NULL || provider->input->scanner != NULL ||
           fault_set(fault, FAULT_SETTING, "input: %s is only written", provider->input->name);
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
    for (size_t i = 0; codec_option_at(i) != NULL; i++) {
        const struct codec_option *option = codec_option_at(i);
        if (!option->set(&provider->options, setting(provider, option->name), fault))
            return false;
    }
    return read_formats(provider, fault) &&
           read_codes(provider, "group-code-points", LEAST_GROUP_CODE, provider->group_codes,
                      fault) &&
           read_codes(provider, "sigalg-code-points", LEAST_SCHEME_CODE, provider->scheme_codes,
                      fault);
}

bool settings_read(struct provider *provider, struct fault *fault)
{
    provider->core_version = core_version(provider);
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
    provider->input = NULL;
    if (provider->options.context == NULL)
        provider->options.context = codec_context_new(NULL, NULL, fault);
    return provider->options.context != NULL;
}
