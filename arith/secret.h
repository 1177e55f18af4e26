/*
 * Private keys and ECDH, in constant time. A secret is `order_octets` octets, big-endian, in memory
 * that the caller owns and wipes. These functions wipe the memory that they used.
 */
#ifndef ARITH_SECRET_H
#define ARITH_SECRET_H

#include "arith/domain.h"

/* Octets beyond the order's length that make the bias of a reduced random number 2^-64 or less. */
enum {
    EC_RANDOM_EXTRA_OCTETS = 8
};

enum ecdh_mode {
    ECDH_PLAIN,
    ECDH_COFACTOR /* needs a known cofactor */
};

/* Whether 0 < secret < Q. Only the verdict becomes public. The functions below rely on it. */
bool ec_secret_in_range(const struct ec_domain *domain, const uint8_t *secret);

/* Reduces order_octets + EC_RANDOM_EXTRA_OCTETS random octets. Zero gives FAULT_PRIVATE_RANGE. */
bool ec_secret_from_random(const struct ec_domain *domain, uint8_t *secret, const uint8_t *random,
                           struct fault *fault);

/* negated = Q - secret. The two may be the same memory. */
void ec_secret_negate(const struct ec_domain *domain, uint8_t *negated, const uint8_t *secret);

/* point = secret * G, which is public from here on. */
bool ec_secret_to_point(const struct ec_domain *domain, struct ec_point *point,
                        const uint8_t *secret, struct fault *fault);

/* Writes the shared x, field_octets long. FAULT_INFINITY if there is none. */
bool ecdh_derive(const struct ec_domain *domain, uint8_t *shared, const uint8_t *secret,
                 const struct ec_point *peer, enum ecdh_mode mode, struct fault *fault);

#endif
