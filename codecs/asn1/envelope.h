/*
 * A key on its way through libcrypto's file store, which passes on nothing but DER. The envelope
 * keeps what PEM forgets: LQ, the octets of a DNS key, and its record. It is never written out.
 */
#ifndef CODECS_ASN1_ENVELOPE_H
#define CODECS_ASN1_ENVELOPE_H

#include "codecs/buffer.h"
#include "codecs/options.h"

/* `out` must be secure for a private key. */
bool envelope_write(struct buffer *out, const struct key *key, struct fault *fault);

/* By the first elements alone. */
bool envelope_recognise(const uint8_t *octets, size_t length);

/* Anyone can forge an envelope, so all is validated again. `key` is as for der_read. */
bool envelope_read(struct key *key, const uint8_t *octets, size_t length,
                   const struct codec_options *options, struct fault *fault);

#endif
