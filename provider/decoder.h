/* The list of decoders. docs/api.md says how libcrypto finds its way through them. */
#ifndef PROVIDER_DECODER_H
#define PROVIDER_DECODER_H

#include "provider/context.h"

/* NULL with an error raised. */
struct decoders *decoders_new(const struct provider *provider);
void decoders_free(struct decoders *decoders); /* NULL is allowed */

#endif
