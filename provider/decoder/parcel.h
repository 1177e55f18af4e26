/*
 * A key on its way from the decoder that recognises formats to the one that takes DER.
 *
 * libcrypto's file store accepts nothing but DER from a decoder, and decodes that in a new context.
 * A parcel is DER that holds the key and what ordinary DER cannot say: the octets of a DNS key, and
 * its record. No other provider takes it, and it is checked like any stranger's input.
 *
 *     Parcel ::= SEQUENCE {
 *         version INTEGER (0),
 *         type    OBJECT IDENTIFIER,
 *         key     CHOICE { SubjectPublicKeyInfo, PrivateKeyInfo, dnsKey OCTET STRING },
 *         record  SEQUENCE { owner OCTET STRING, numbers INTEGER ... } OPTIONAL }
 */
#ifndef PROVIDER_DECODER_PARCEL_H
#define PROVIDER_DECODER_PARCEL_H

#include "codecs/buffer.h"
#include "codecs/options.h"

/* Into an empty buffer. */
bool parcel_pack(struct buffer *parcel, const struct key *key, struct fault *fault);

/* By the first DER_HEAD_SIZE octets. */
bool is_parcel(const uint8_t *octets, size_t length);

/* `key` is empty before the call. */
bool parcel_unpack(struct key *key, const struct buffer *parcel,
                   const struct codec_options *options, struct fault *fault);

#endif
