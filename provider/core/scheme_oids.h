/* The OIDs of the compact signature schemes, in libcrypto's table for the whole process. */
#ifndef PROVIDER_CORE_SCHEME_OIDS_H
#define PROVIDER_CORE_SCHEME_OIDS_H

#include "provider/core/context.h"

/* Does nothing once it has succeeded. */
void provider_register_schemes(const struct provider *provider);

#endif
