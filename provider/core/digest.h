/* The digest of a signature or of a key derivation. */
#ifndef PROVIDER_CORE_DIGEST_H
#define PROVIDER_CORE_DIGEST_H

#include "provider/core/context.h"

/* The query for what we fetch ourselves, from the caller's, which may be NULL. */
const char *digest_properties(const char *properties);

/* Replaces `*digest` by one of a fixed length, or leaves it. */
bool digest_fetch(EVP_MD **digest, const struct provider *provider, const char *name,
                  const char *properties, struct fault *fault);

/* The same from parameters. Without `properties`, the query is `default_properties`. */
bool digest_from_param(EVP_MD **digest, const struct provider *provider, const OSSL_PARAM *name,
                       const OSSL_PARAM *properties, const char *default_properties,
                       struct fault *fault);

#endif
