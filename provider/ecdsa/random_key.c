#include "provider/ecdsa/random_key.h"

#include "arith/secret.h"
#include "provider/ecdsa/entropy.h"

#include <openssl/crypto.h>

static bool draw_secret(const struct ec_domain *domain, uint8_t *secret, uint8_t *random,
                        OSSL_LIB_CTX *libctx, struct fault *fault)
{
    const size_t length = ec_domain_facts(domain)->order_octets + EC_RANDOM_EXTRA_OCTETS;
    for (unsigned attempt = 0; attempt < RANDOM_ATTEMPTS; attempt++) {
        if (!random_draw(libctx, random, length, fault))
            return false;
        if (ec_secret_from_random(domain, secret, random, fault))
            return true;
        if (fault->rule != FAULT_PRIVATE_RANGE)
            return false;
    }
    return fault_set(fault, FAULT_LIBCRYPTO, "the random generator gives only zeros");
}

bool key_generate(struct key *key, OSSL_LIB_CTX *libctx, struct fault *fault)
{
    const size_t size = ec_domain_facts(key->domain)->order_octets,
                 random_size = size + EC_RANDOM_EXTRA_OCTETS;
    uint8_t *secret = OPENSSL_malloc(size), *random = OPENSSL_malloc(random_size);
    const bool ok = ((secret != NULL && random != NULL) || fault_out_of_memory(fault)) &&
                    draw_secret(key->domain, secret, random, libctx, fault) &&
                    key_set_secret(key, secret, size, fault);
    OPENSSL_clear_free(random, random_size);
    OPENSSL_clear_free(secret, size);
    if (!ok)
        return false;
    key->has_point = false;
    return key_derive_point(key, fault);
}
