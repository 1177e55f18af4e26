/* The list of decoders. docs/api.md says how libcrypto finds its way through them. */
#ifndef PROVIDER_DECODER_DECODER_H
#define PROVIDER_DECODER_DECODER_H

#include "provider/core/context.h"

/* NULL with an error raised. */
struct decoders *decoders_new(const struct provider *provider);
void decoders_free(struct decoders *decoders); /* NULL is allowed */

/*
 * libcrypto's file store takes nothing but DER from a decoder, and decodes that before it returns.
 * Meanwhile the validated key waits here, for this thread alone. So it is not validated twice, and
 * keeps what DER cannot say: LQ, the octets of a DNS key and its record.
 */
struct handover {
    const struct key *key;
    const uint8_t *der; /* what the key came in, or a token that no other decoder takes */
    size_t length;
    bool token;
};

/* NULL ends it. False if out of memory. */
bool handover_set(const struct provider *provider, const struct handover *handover);
const struct handover *handover_get(const struct provider *provider);

#endif
