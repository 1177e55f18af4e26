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

static bool must_negate_secret(const struct key *key)
{
    if (key->has_point)
        return must_negate(key->domain, &key->point);
    struct ec_point point;
    struct fault fault;
    ec_secret_to_point(key->domain, &point, key->secret, &fault);
    return must_negate(key->domain, &point);
}

static bool allows_ecdsa(const struct key *key, struct fault *fault)
{
    return ecdsa_possible(key->domain) ||
           fault_set(fault, FAULT_Q_COMPOSITE, "ECDSA needs a curve of prime order");
}

static bool sign_with(struct nonces *nonces, struct ecdsa_signature *signature, uint8_t *nonce,
                      struct fault *fault)
{
    for (unsigned attempt = 0; attempt < RANDOM_ATTEMPTS; attempt++) {
        if (!nonces_next(nonces, nonce, fault))
            return false;
        if (ecdsa_sign(nonces->domain, signature, nonces->secret, nonce, nonces->digest,
                       nonces->digest_length))
            return true;
    }
    return fault_set(fault, FAULT_SIGNATURE, "no nonce gives a signature on this curve");
}

bool sign_digest(const struct signature_format *format, struct ecdsa_signature *signature,
                 const struct key *key, const uint8_t *digest, size_t digest_length,
                 const struct nonce_source *source, struct fault *fault)
{
    if (key->secret == NULL)
        return fault_set(fault, FAULT_NO_KEY, "signing needs a private key");
    if (!allows_ecdsa(key, fault))
        return false;

    uint8_t negated[EC_MAX_OCTETS];
    uint8_t nonce[EC_MAX_OCTETS];
    struct nonces nonces = {.source = source,
                            .domain = key->domain,
                            .secret = key->secret,
                            .digest = digest,
                            .digest_length = digest_length};
    if (format->positive && must_negate_secret(key)) {
        ec_secret_negate(key->domain, negated, key->secret);
        nonces.secret = negated;
    }
    const bool ok = sign_with(&nonces, signature, nonce, fault);

    const size_t size = ec_domain_facts(key->domain)->order_octets;
    nonces_wipe(&nonces);
    OPENSSL_cleanse(nonce, size);
    OPENSSL_cleanse(negated, size);
    return ok;
}

bool verify_digest(const struct signature_format *format, const struct ecdsa_signature *signature,
                   const struct key *key, struct ecdsa_key_memo *memo, const uint8_t *digest,
                   size_t digest_length, struct fault *fault)
{
    if (!key->has_point)
        return fault_set(fault, FAULT_NO_KEY, "verifying needs a public key");
    if (!allows_ecdsa(key, fault))
        return false;

    const struct ec_point *point = &key->point;
    struct ec_point negated;
    if (format->positive && must_negate(key->domain, point)) {
        negated = *point;
        ec_point_negate_vartime(key->domain, &negated);
        point = &negated;
    }
    return ecdsa_verify_vartime(key->domain, signature, point, memo, digest, digest_length, fault);
}
