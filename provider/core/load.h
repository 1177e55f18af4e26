/* The life of a provider's context: the core's functions, the settings and the library context. */
#ifndef PROVIDER_CORE_LOAD_H
#define PROVIDER_CORE_LOAD_H

#include "provider/core/context.h"

/* NULL, with an error raised where that is possible. */
struct provider *provider_new(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *in);
void provider_free(struct provider *provider);

#endif
