#include "provider/core/scheme_oids.h"

/*
 * X.509 verification finds a signature's key type by its OID, with or without libssl. Not before
 * 3.2: once any OID is added, s_client there leaves an error behind when it prints a compact share.
 */
void provider_register_schemes(const struct provider *provider)
{
    if (provider->core_version < FIRST_VERSION_WITH_SCHEMES || provider->schemes_registered)
        return;
    bool registered = true;
    provider->core.set_error_mark(provider->handle);
    for (size_t i = 0; i < COMPACT_CURVE_COUNT; i++) {
        const struct compact_curve *curve = &compact_curves[i];
        /* A failure may mean that another thread was quicker, so the next key tries again. */
        (void)provider->core.obj_create(provider->handle, curve->scheme_oid, curve->scheme,
                                        curve->scheme);
        if (!provider->core.obj_add_sigid(provider->handle, curve->scheme, NULL, curve->scheme))
            registered = false;
    }
    provider->core.pop_error_to_mark(provider->handle);
    if (registered)
        ((struct provider *)provider)->schemes_registered = true;
}
