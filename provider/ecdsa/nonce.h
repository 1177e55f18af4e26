/* ECDSA nonces: hedged, or RFC 6979's. */
#ifndef PROVIDER_ECDSA_NONCE_H
#define PROVIDER_ECDSA_NONCE_H

#include "arith/secret.h"

#include <openssl/evp.h>

struct nonce_source {
    OSSL_LIB_CTX *libctx;
    /*
     * For RFC 6979, HMAC with the hash that made the digest: see hmac_new. With NULL, nonces mix
     * fresh randomness with the key and the digest.
     */
    EVP_MAC_CTX *deterministic;
};

/* The candidates for one signature. The caller fills in the first five members, and zeros the rest.
 */
struct nonces {
    const struct nonce_source *source;
    const struct ec_domain *domain;
    const uint8_t *secret;
    const uint8_t *digest;
    size_t digest_length;

    bool started;
    uint8_t k[EVP_MAX_MD_SIZE], v[EVP_MAX_MD_SIZE]; /* RFC 6979's state */
};

size_t nonce_room(const struct ec_domain *domain);
/* Writes order_octets octets, which ecdsa_sign may refuse, in nonce_room that the caller wipes. */
bool nonces_next(struct nonces *nonces, uint8_t *nonce, struct fault *fault);
void nonces_wipe(struct nonces *nonces);

#endif
