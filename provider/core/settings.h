/* The keys in the provider's section of the configuration file. No environment is read. */
#ifndef PROVIDER_CORE_SETTINGS_H
#define PROVIDER_CORE_SETTINGS_H

#include "provider/core/context.h"

/*
 * Fills in the version, the options with their context, the formats and the code points. A wrong
 * value goes to `bad_setting`; only a lack of memory is a failure.
 */
bool settings_read(struct provider *provider, struct fault *fault);

#endif
