#include "provider/core/error.h"

#include <openssl/crypto.h>
#include <stdarg.h>
#include <stdio.h>

static void raise_error(const struct provider *provider, uint32_t reason, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    provider->core.new_error(provider->handle);
    provider->core.set_error_debug(provider->handle, "eccwire", 0, NULL);
    provider->core.vset_error(provider->handle, reason, format, arguments);
    va_end(arguments);
}

bool provider_is_usable(const struct provider *provider)
{
    const struct fault *fault = &provider->bad_setting;
    if (fault->rule != FAULT_NONE)
        raise_error(provider, (uint32_t)fault->rule, "%s", fault->text);
    return fault->rule == FAULT_NONE;
}

bool provider_raise(const struct provider *provider, const struct fault *fault)
{
    /* A wrong setting is the likelier cause, and has to be mended first. */
    if (provider_is_usable(provider))
        raise_error(provider, (uint32_t)fault->rule, "%s", fault->text);
    return false;
}

bool provider_fail(const struct provider *provider, enum fault_rule rule, const char *format, ...)
{
    char text[FAULT_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    struct fault fault;
    fault_set(&fault, rule, "%s", text); /* which takes out control characters */
    return provider_raise(provider, &fault);
}

void *provider_allocate(const struct provider *provider, size_t size)
{
    void *memory = OPENSSL_zalloc(size);
    if (memory == NULL)
        provider_fail(provider, FAULT_MEMORY, "out of memory");
    return memory;
}
