/* The one source of randomness. Nothing is kept between calls, so a fork shares nothing. */
#ifndef PROVIDER_ECDSA_ENTROPY_H
#define PROVIDER_ECDSA_ENTROPY_H

#include "arith/fault.h"

#include <openssl/types.h>
#include <stddef.h>
#include <stdint.h>

/*
 * Candidates for a key or a nonce to try before giving up. The worst sound case is RFC 6979 on an
 * order just above a power of two, where half of them fail.
 */
enum {
    RANDOM_ATTEMPTS = 256
};

/* Secret octets. */
bool random_draw(OSSL_LIB_CTX *libctx, uint8_t *octets, size_t length, struct fault *fault);

#endif
