/* Ecdsa-Sig-Value (RFC 3279 section 2.2.3). Every signature passes here, so nothing allocates. */
#ifndef CODECS_SIGNATURE_DER_H
#define CODECS_SIGNATURE_DER_H

#include "codecs/buffer.h"

/* A big-endian integer inside someone else's octets. */
struct signature_half {
    const uint8_t *octets;
    size_t length;
};

struct signature_halves {
    struct signature_half r, s;
};

/* The longest encoding of two integers of this many bits. */
size_t signature_der_size(size_t order_bits);

void signature_der_write(struct buffer *out, const struct nat *r, const struct nat *s);

/* Takes the one distinguished encoding of two integers that are not negative, and nothing else. */
bool signature_der_split(struct signature_halves *halves, const uint8_t *octets, size_t length,
                         struct fault *fault);

#endif
