/* libcrypto's HMAC over a message in pieces, for RFC 6979 and RFC 9180. */
#ifndef PROVIDER_ECDSA_HMAC_H
#define PROVIDER_ECDSA_HMAC_H

#include "arith/fault.h"

#include <openssl/types.h>
#include <stddef.h>
#include <stdint.h>

struct piece {
    const void *data;
    size_t length;
};

/* For EVP_MAC_CTX_free. `properties` may be NULL. NULL with a fault. */
EVP_MAC_CTX *hmac_new(OSSL_LIB_CTX *libctx, const char *digest, const char *properties,
                      struct fault *fault);

/* `out` and `key` have `size` octets, the digest's. `out` may be the key or any piece. */
bool hmac_compute(EVP_MAC_CTX *hmac, uint8_t *out, const uint8_t *key, size_t size,
                  const struct piece pieces[], size_t count, struct fault *fault);

#endif
