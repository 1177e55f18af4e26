/* What the library context says of us and of other providers. */
#ifndef PROVIDER_DECODER_NEIGHBOURS_H
#define PROVIDER_DECODER_NEIGHBOURS_H

#include "provider/core/context.h"

/* Whether the default property query, such as `fips=yes`, rules us out. */
bool is_excluded(const struct provider *provider);

/*
 * Whether a provider other than OpenSSL's own has decoders. libcrypto drops a decoder's error
 * unless that ends the search, so only without them do we say why input holds no key for us.
 */
bool others_decode(const struct provider *provider);

#endif
