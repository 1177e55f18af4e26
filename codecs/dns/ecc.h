/* The key field of DNS algorithm 4 (draft-ietf-dnsext-ecc-key-07, sections 2 to 4). */
#ifndef CODECS_DNS_ECC_H
#define CODECS_DNS_ECC_H

#include "codecs/buffer.h"
#include "codecs/options.h"

enum {
    DNS_LEAST_ORDER_BITS = 160 /* Q > 2^159 */
};

/* Validates in full. `key` is empty before the call, and after a failure. */
bool dns_ecc_read(struct key *key, const uint8_t *octets, size_t length,
                  const struct codec_options *options, struct fault *fault);

/* The shortest form, but Q keeps the width it was read with: that is the signatures' width. */
bool dns_ecc_write(struct buffer *out, const struct key *key, const struct codec_options *options,
                   struct fault *fault);

/* Whether the key's record stands for the private key Q - X: G and Y differ in sign. */
bool dns_ecc_negates(const struct key *key);

#endif
