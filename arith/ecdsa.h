/*
 * ECDSA (SEC 1 section 4.1) on any domain of prime order. A digest of any length is cut to the
 * order's bit length. R is the x of a point as a radix-P integer, modulo Q.
 */
#ifndef ARITH_ECDSA_H
#define ARITH_ECDSA_H

#include "arith/domain.h"

#include <stdatomic.h>

struct ecdsa_signature {
    struct nat r, s;
};

/* False for the two Oakley groups, whose order is even. Signing and verifying then fail. */
bool ecdsa_possible(const struct ec_domain *domain);

/*
 * Signs in constant time. The secret and the nonce are as in secret.h. FAULT_SIGNATURE asks for
 * another nonce: this one is not between 0 and Q, or makes R or S zero.
 */
bool ecdsa_sign(const struct ec_domain *domain, struct ecdsa_signature *signature,
                const uint8_t *secret, const uint8_t *nonce, const uint8_t *digest,
                size_t digest_length, struct fault *fault);

/*
 * What a key keeps between verifications: a count of them, and a table of its multiples once that
 * pays. Zeroed, it is empty. Threads may share one, and it serves only the point it was made for.
 */
struct ecdsa_key_memo {
    atomic_uint uses;
    _Atomic(struct key_table *) table;
};

void ecdsa_key_memo_clear(struct ecdsa_key_memo *memo);

/* FAULT_MISMATCH unless the signature is this key's, with R and S in range. `memo` may be NULL. */
bool ecdsa_verify_vartime(const struct ec_domain *domain, const struct ecdsa_signature *signature,
                          const struct ec_point *key, struct ecdsa_key_memo *memo,
                          const uint8_t *digest, size_t digest_length, struct fault *fault);

/* The same under the key's negation. */
bool ecdsa_verify_negated_vartime(const struct ec_domain *domain,
                                  const struct ecdsa_signature *signature,
                                  const struct ec_point *key, struct ecdsa_key_memo *memo,
                                  const uint8_t *digest, size_t digest_length, struct fault *fault);

/* The digest as ECDSA uses it, modulo Q, in order_octets octets: RFC 6979's bits2octets. */
void ecdsa_reduce_digest(const struct ec_domain *domain, uint8_t *reduced, const uint8_t *digest,
                         size_t digest_length);

#endif
