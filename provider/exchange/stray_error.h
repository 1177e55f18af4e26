/*
 * EVP_PKEY_derive_SKEY asks the exchange's provider for a manager of symmetric keys, raises an
 * error if it has none, and then succeeds with another's. A manager of our own would be worse, as
 * the default provider's ciphers refuse a key that is not theirs.
 */
#ifndef PROVIDER_EXCHANGE_STRAY_ERROR_H
#define PROVIDER_EXCHANGE_STRAY_ERROR_H

#include "provider/core/context.h"

/* Takes that error off the queue, if it is the last one there. */
void stray_error_drop(const struct provider *provider);

#endif
