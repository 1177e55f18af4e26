/* From a fault to OpenSSL's error queue: the rule is the reason, and the text is the detail. */
#ifndef PROVIDER_CORE_ERROR_H
#define PROVIDER_CORE_ERROR_H

#include "provider/core/context.h"

/* Both return false, so that a callback can write `return provider_raise(...)`. */
bool provider_raise(const struct provider *provider, const struct fault *fault);
bool provider_fail(const struct provider *provider, enum fault_rule rule, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* False, with the error raised, if a setting is wrong. */
bool provider_is_usable(const struct provider *provider);

/* Zeroed memory for OPENSSL_free. NULL with an error raised. */
void *provider_allocate(const struct provider *provider, size_t size);

#endif
