#include "provider/key/dhkem.h"

#include "arith/secret.h"
#include "provider/core/compact_curves.h"
#include "provider/ecdsa/hmac.h"

#include <openssl/evp.h>

enum {
    FIRST_KEM_ID = 0x10, /* RFC 9180 has the TLS draft's curves and digests, in the same order */
    CANDIDATES = 256
};

#define TEXT(literal)                                                                              \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

struct derivation {
    EVP_MAC_CTX *hmac;
    size_t hash_size;
    uint8_t kem_id[2];
    uint8_t prk[EVP_MAX_MD_SIZE];
    uint8_t candidate[2 * EVP_MAX_MD_SIZE];
};

/* LabeledExtract("", "dkp_prk", ikm). An empty salt stands for zeros, which `prk` holds. */
static bool extract(struct derivation *d, const uint8_t *ikm, size_t length, struct fault *fault)
{
    const struct piece pieces[] = {
        TEXT("HPKE-v1KEM"), {d->kem_id, 2}, TEXT("dkp_prk"), {ikm, length}};
    return hmac_compute(d->hmac, d->prk, d->prk, d->hash_size, pieces, 4, fault);
}

/* LabeledExpand(prk, "candidate", counter, size). */
static bool expand(struct derivation *d, uint8_t counter, size_t size, struct fault *fault)
{
    const uint8_t length[] = {0, (uint8_t)size};
    struct piece previous = {d->candidate, 0};
    uint8_t block = 1;
    for (size_t done = 0; done < size; done += d->hash_size, block++) {
        const struct piece pieces[] = {previous,       {length, 2},       TEXT("HPKE-v1KEM"),
                                       {d->kem_id, 2}, TEXT("candidate"), {&counter, 1},
                                       {&block, 1}};
        if (!hmac_compute(d->hmac, d->candidate + done, d->prk, d->hash_size, pieces, 7, fault))
            return false;
        previous = (struct piece){d->candidate + done, d->hash_size};
    }
    return true;
}

static bool find_secret(struct derivation *d, struct key *key, struct fault *fault)
{
    const struct ec_facts *facts = ec_domain_facts(key->domain);
    for (unsigned counter = 0; counter < CANDIDATES; counter++) {
        if (!expand(d, (uint8_t)counter, facts->order_octets, fault))
            return false;
        d->candidate[0] &= (uint8_t)(0xFF >> (8 * facts->order_octets - facts->order_bits));
        if (ec_secret_in_range(key->domain, d->candidate))
            return key_set_secret(key, d->candidate, facts->order_octets, fault);
    }
    return fault_set(fault, FAULT_PRIVATE_RANGE, "dhkem-ikm gives no private key");
}

bool dhkem_derive_key(struct key *key, const uint8_t *ikm, size_t length, OSSL_LIB_CTX *libctx,
                      struct fault *fault)
{
    uint8_t index = 0;
    while (index < COMPACT_CURVE_COUNT && !compact_curve_is(&compact_curves[index], key->domain))
        index++;
    if (index == COMPACT_CURVE_COUNT)
        return fault_set(fault, FAULT_SETTING, "dhkem-ikm is for P-256, P-384 and P-521 only");
    const size_t least = ec_domain_facts(key->domain)->order_octets;
    if (length < least)
        return fault_set(fault, FAULT_LENGTH, "dhkem-ikm has %zu octets where %zu are needed",
                         length, least);

    struct derivation d = {.hmac = hmac_new(libctx, compact_curves[index].digest, NULL, fault),
                           .hash_size = compact_curves[index].security_bits / 4,
                           .kem_id = {0, (uint8_t)(FIRST_KEM_ID + index)}};
    const bool ok = d.hmac != NULL && extract(&d, ikm, length, fault) &&
                    find_secret(&d, key, fault) && key_derive_point(key, fault);
    EVP_MAC_CTX_free(d.hmac);
    OPENSSL_cleanse(&d, sizeof d);
    return ok;
}
