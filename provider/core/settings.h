/* The keys in the provider's section of the configuration file. No environment is read. */
#ifndef PROVIDER_CORE_SETTINGS_H
#define PROVIDER_CORE_SETTINGS_H

#include "provider/core/context.h"

/*
 * Fills in the version, the options with their context, and all other settings. A wrong value goes
 * to `bad_setting`; only a lack of memory is a failure.
 */
bool settings_read(struct provider *provider, struct fault *fault);

/* The names of the settings that concern one call. NULL past the end. */
const char *call_setting_at(size_t index);

/* Checks the value of one of these, and stores it. An empty one restores the default. */
bool call_setting_set(struct codec_options *options, struct routing *routing, const char *name,
                      const char *value, struct fault *fault);

typedef bool setting_fn(void *argument, const char *name, const char *value, struct fault *fault);

/*
 * `openssl -provparam` adds settings after the load. This finds them, gives `update` each that
 * concerns one call, and refuses any other.
 */
bool settings_update(const struct provider *provider, setting_fn *update, void *argument,
                     struct fault *fault);

#endif
