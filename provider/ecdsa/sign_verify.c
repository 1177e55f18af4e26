#include "provider/ecdsa/sign_verify.h"

#include "arith/point.h"
#include "provider/ecdsa/entropy.h"

#include <openssl/crypto.h>

/*
 * A DNS key means the positive G and Y. Signatures survive negating both, so it is enough to negate
 * the key when its sign is not the generator's.
 */
static bool must_negate(const struct ec_domain *domain, const struct ec_point *point)
{
    return ec_point_is_positive_vartime(domain, point) !=
           ec_domain_facts(domain)->generator_positive;
}

/* Sets `negated` if the format's rule on signs demands it. */
static bool choose_sign(const struct key *key, uint8_t **negated, uint8_t *room,
                        struct fault *fault)
{
    struct ec_point *derived = NULL;
    if (!key->has_point && (derived = OPENSSL_malloc(sizeof *derived)) == NULL)
        return fault_out_of_memory(fault);
    const bool ok = derived == NULL || ec_secret_to_point(key->domain, derived, key->secret, fault);
    if (ok && must_negate(key->domain, derived != NULL ? derived : &key->point)) {
        ec_secret_negate(key->domain, room, key->secret);
        *negated = room;
    }
    OPENSSL_free(derived);
    return ok;
}

static bool sign_with(struct nonces *nonces, struct ecdsa_signature *signature, uint8_t *nonce,
                      struct fault *fault)
{
    for (unsigned attempt = 0; attempt < RANDOM_ATTEMPTS; attempt++) {
        if (!nonces_next(nonces, nonce, fault))
            return false;
        if (ecdsa_sign(nonces->domain, signature, nonces->secret, nonce, nonces->digest,
                       nonces->digest_length, fault))
            return true;
        if (fault->rule != FAULT_SIGNATURE)
            break;
    }
    return false;
}

bool sign_digest(const struct signature_format *format, struct ecdsa_signature *signature,
                 const struct key *key, const uint8_t *digest, size_t digest_length,
                 const struct nonce_source *source, struct fault *fault)
{
    if (key->secret == NULL)
        return fault_set(fault, FAULT_NO_KEY, "signing needs a private key");
    const size_t size = ec_domain_facts(key->domain)->order_octets,
                 octets = size + nonce_room(key->domain);
    uint8_t *room = OPENSSL_malloc(octets), *negated = NULL;
    if (room == NULL)
        return fault_out_of_memory(fault);

    bool ok = !format->positive || choose_sign(key, &negated, room, fault);
    struct nonces nonces = {.source = source,
                            .domain = key->domain,
                            .secret = negated != NULL ? negated : key->secret,
                            .digest = digest,
                            .digest_length = digest_length};
    ok = ok && sign_with(&nonces, signature, room + size, fault);
    nonces_wipe(&nonces);
    OPENSSL_clear_free(room, octets);
    return ok;
}

bool verify_digest(const struct signature_format *format, const struct ecdsa_signature *signature,
                   const struct key *key, struct ecdsa_key_memo *memo, const uint8_t *digest,
                   size_t digest_length, struct fault *fault)
{
    if (!key->has_point)
        return fault_set(fault, FAULT_NO_KEY, "verifying needs a public key");
    const bool negated = format->positive && must_negate(key->domain, &key->point);
    return (negated ? ecdsa_verify_negated_vartime : ecdsa_verify_vartime)(
        key->domain, signature, &key->point, memo, digest, digest_length, fault);
}
