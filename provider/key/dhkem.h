/*
 * DeriveKeyPair of RFC 9180 section 7.1.3, which HPKE asks of key generation. The KEM itself stays
 * with the default provider: libcrypto exports our keys to it.
 */
#ifndef PROVIDER_KEY_DHKEM_H
#define PROVIDER_KEY_DHKEM_H

#include "codecs/key.h"

#include <openssl/types.h>

/* The key has a domain and nothing else: P-256, P-384 or P-521. */
bool dhkem_derive_key(struct key *key, const uint8_t *ikm, size_t length, OSSL_LIB_CTX *libctx,
                      struct fault *fault);

#endif
