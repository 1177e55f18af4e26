#include "provider/ecdsa/random_key.h"

#include "arith/secret.h"
#include "provider/ecdsa/entropy.h"

#include <openssl/crypto.h>

bool key_generate(struct key *key, OSSL_LIB_CTX *libctx, struct fault *fault)
{
    const size_t size = ec_domain_facts(key->domain)->order_octets;
    uint8_t random[EC_MAX_OCTETS + EC_RANDOM_EXTRA_OCTETS];
    uint8_t secret[EC_MAX_OCTETS];

    bool found = false;
    bool ok = true;
    for (unsigned attempt = 0; ok && !found && attempt < RANDOM_ATTEMPTS; attempt++) {
        ok = random_draw(libctx, random, size + EC_RANDOM_EXTRA_OCTETS, fault);
        found = ok && ec_secret_from_random(key->domain, secret, random);
    }
    if (ok && !found)
        ok = fault_set(fault, FAULT_LIBCRYPTO, "the random generator gives only zeros");
    ok = ok && key_set_secret(key, secret, size, fault);
    OPENSSL_cleanse(random, size + EC_RANDOM_EXTRA_OCTETS);
    OPENSSL_cleanse(secret, size);
    if (!ok)
        return false;
    key->has_point = false;
    return key_derive_point(key, fault);
}
