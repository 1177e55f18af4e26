/* SHA512_Init and its kin, unlike EVP, need no fetch, no allocation and no shared counter. */
#define OPENSSL_SUPPRESS_DEPRECATED

#include "provider/ecdsa/nonce.h"

#include "arith/ecdsa.h"
#include "provider/ecdsa/entropy.h"
#include "provider/ecdsa/hmac.h"

#include <openssl/sha.h>
#include <string.h>

enum {
    RANDOM_OCTETS = 32, /* the strength of libcrypto's generator */
    UNNAMED = 0xff
};
_Static_assert((int)NAMED_CURVE_COUNT < (int)UNNAMED, "one octet tells the named curves apart");

size_t nonce_room(const struct ec_domain *domain)
{
    return 2 * ec_domain_facts(domain)->order_octets + EC_RANDOM_EXTRA_OCTETS +
           SHA512_DIGEST_LENGTH;
}

static void hash_number(SHA512_CTX *hash, const struct nat *number)
{
    const uint8_t limbs = (uint8_t)nat_limbs_vartime(number);
    SHA512_Update(hash, &limbs, 1);
    SHA512_Update(hash, number->limb, limbs * sizeof *number->limb);
}

/* All of it, and no domain's octets begin with another's. A name stands for the parameters. */
static void hash_domain(SHA512_CTX *hash, const struct ec_domain *domain)
{
    const struct named_curve *named = ec_domain_facts(domain)->named;
    const struct ec_parameters *of = ec_domain_parameters(domain);
    const uint8_t head[] = {named != NULL ? (uint8_t)named_curve_index(named) : UNNAMED,
                            (uint8_t)of->equation};
    const struct nat *const numbers[] = {&of->p,           &of->polynomial, &of->a,
                                         &of->b,           &of->c,          &of->generator.x,
                                         &of->generator.y, &of->order,      NULL};
    SHA512_Update(hash, head, sizeof head);
    for (size_t i = 0; named == NULL && numbers[i] != NULL; i++)
        hash_number(hash, numbers[i]);
}

/*
 * SHA-512 in counter mode over domain, randomness, key and digest. Should the randomness repeat, a
 * nonce still repeats only with the whole signature. On a named curve of up to 256 bits, the input
 * is a single block.
 */
__attribute__((noinline)) static bool expand(const struct nonces *nonces, uint8_t *wide,
                                             struct fault *fault)
{
    const size_t size = ec_domain_facts(nonces->domain)->order_octets;
    uint8_t random[RANDOM_OCTETS];
    if (!random_draw(nonces->source->libctx, random, sizeof random, fault))
        return false;
    SHA512_CTX common, hash;
    SHA512_Init(&common);
    hash_domain(&common, nonces->domain);
    SHA512_Update(&common, random, sizeof random);
    SHA512_Update(&common, nonces->secret, size);
    SHA512_Update(&common, nonces->digest,
                  nonces->digest_length < size ? nonces->digest_length : size);
    for (uint8_t block = 0; (size_t)block * SHA512_DIGEST_LENGTH < size + EC_RANDOM_EXTRA_OCTETS;
         block++) {
        hash = common;
        SHA512_Update(&hash, &block, 1);
        SHA512_Final(wide + (size_t)block * SHA512_DIGEST_LENGTH, &hash);
    }
    OPENSSL_cleanse(random, sizeof random);
    OPENSSL_cleanse(&common, sizeof common);
    OPENSSL_cleanse(&hash, sizeof hash);
    return true;
}

/* A zero is left for ecdsa_sign to refuse. */
static bool next_hedged(const struct nonces *nonces, uint8_t *nonce, struct fault *fault)
{
    uint8_t *wide = nonce + ec_domain_facts(nonces->domain)->order_octets;
    return expand(nonces, wide, fault) &&
           (ec_secret_from_random(nonces->domain, nonce, wide, fault) ||
            fault->rule == FAULT_PRIVATE_RANGE);
}

/* V = HMAC_K(V). */
static bool step(struct nonces *nonces, size_t hash_size, struct fault *fault)
{
    const struct piece v = {nonces->v, hash_size};
    return hmac_compute(nonces->source->deterministic, nonces->v, nonces->k, hash_size, &v, 1,
                        fault);
}

/* K = HMAC_K(V || tag || x || h), where x and h have `size` octets each, perhaps none. Then a step.
 */
static bool stir(struct nonces *nonces, size_t hash_size, uint8_t tag, const uint8_t *reduced,
                 size_t size, struct fault *fault)
{
    const struct piece pieces[] = {
        {nonces->v, hash_size}, {&tag, 1}, {nonces->secret, size}, {reduced, size}};
    return hmac_compute(nonces->source->deterministic, nonces->k, nonces->k, hash_size, pieces,
                        size > 0 ? 4 : 2, fault) &&
           step(nonces, hash_size, fault);
}

/* RFC 6979 section 3.2, steps b to g. */
static bool start(struct nonces *nonces, size_t hash_size, uint8_t *reduced, struct fault *fault)
{
    const size_t size = ec_domain_facts(nonces->domain)->order_octets;
    ecdsa_reduce_digest(nonces->domain, reduced, nonces->digest, nonces->digest_length);
    memset(nonces->v, 1, hash_size);
    nonces->started = true;
    return stir(nonces, hash_size, 0, reduced, size, fault) &&
           stir(nonces, hash_size, 1, reduced, size, fault);
}

/* Step h. The digest is as long as the hash's output. */
static bool next_deterministic(struct nonces *nonces, uint8_t *nonce, struct fault *fault)
{
    const struct ec_facts *facts = ec_domain_facts(nonces->domain);
    const size_t size = facts->order_octets;
    const size_t hash_size = nonces->digest_length;
    if (hash_size == 0 || hash_size > EVP_MAX_MD_SIZE)
        return fault_set(fault, FAULT_LENGTH, "no hash gives a digest of %zu octets", hash_size);
    if (!(nonces->started ? stir(nonces, hash_size, 0, NULL, 0, fault)
                          : start(nonces, hash_size, nonce + size, fault)))
        return false;
    for (size_t done = 0; done < size; done += hash_size) {
        if (!step(nonces, hash_size, fault))
            return false;
        memcpy(nonce + done, nonces->v, size - done < hash_size ? size - done : hash_size);
    }

    /* bits2int keeps the leftmost bits. */
    const size_t excess = 8 * size - facts->order_bits;
    for (size_t i = size; i-- > 0;)
        nonce[i] = (uint8_t)(((i > 0 ? nonce[i - 1] << 8 : 0) | nonce[i]) >> excess);
    return true;
}

bool nonces_next(struct nonces *nonces, uint8_t *nonce, struct fault *fault)
{
    return nonces->source->deterministic != NULL ? next_deterministic(nonces, nonce, fault)
                                                 : next_hedged(nonces, nonce, fault);
}

void nonces_wipe(struct nonces *nonces)
{
    if (!nonces->started)
        return;
    OPENSSL_cleanse(nonces->k, sizeof nonces->k);
    OPENSSL_cleanse(nonces->v, sizeof nonces->v);
    /* The HMAC context outlives the signature, and would keep K. */
    (void)EVP_MAC_init(nonces->source->deterministic, nonces->k, sizeof nonces->k, NULL);
}
