#include "codecs/key.h"

#include "arith/point.h"
#include "arith/secret.h"
#include "arith/taint.h"

#include <openssl/crypto.h>
#include <string.h>

static size_t secret_size(const struct key *key)
{
    return ec_domain_facts(key->domain)->order_octets;
}

static void drop_secret(struct key *key)
{
    if (key->secret != NULL)
        OPENSSL_secure_clear_free(key->secret, secret_size(key));
    key->secret = NULL;
}

void key_clear(struct key *key)
{
    drop_secret(key);
    OPENSSL_free(key->style.seed);
    OPENSSL_free(key->style.dns_key);
    ec_domain_release(key->domain);
    memset(key, 0, sizeof *key);
}

bool key_copy(struct key *to, const struct key *from, struct fault *fault)
{
    *to = *from;
    to->secret = NULL;
    to->style.seed = NULL;
    to->style.dns_key = NULL;
    if (to->domain != NULL)
        ec_domain_retain(to->domain);
    if (key_set_seed(to, from->style.seed, from->style.seed_length, fault) &&
        key_set_dns_key(to, from->style.dns_key, from->style.dns_key_length, fault) &&
        (from->secret == NULL || key_set_secret(to, from->secret, secret_size(from), fault)))
        return true;
    key_clear(to);
    return false;
}

static bool adopt_point(struct key *key, const struct ec_point *point, struct fault *fault)
{
    key->point = *point;
    key->has_point = true;
    return key_set_dns_key(key, NULL, 0, fault);
}

bool key_set_point(struct key *key, const struct ec_point *point, enum ec_root root,
                   struct fault *fault)
{
    struct ec_point *checked = OPENSSL_memdup(point, sizeof *point);
    if (checked == NULL)
        return fault_out_of_memory(fault);
    const bool set = ec_point_validate_vartime(key->domain, checked, root, fault) &&
                     adopt_point(key, checked, fault);
    OPENSSL_free(checked);
    return set;
}

bool key_set_secret(struct key *key, const uint8_t *octets, size_t length, struct fault *fault)
{
    const size_t size = secret_size(key);
    uint8_t *secret = OPENSSL_secure_zalloc(size);
    if (secret == NULL)
        return fault_out_of_memory(fault);

    const size_t padding = length > size ? length - size : 0;
    uint8_t excess = 0;
    for (size_t i = 0; i < padding; i++)
        excess |= octets[i];
    for (size_t i = padding; i < length; i++)
        secret[size - (length - i)] = octets[i];

    /* A refusal is public. */
    if (declassify_bool(excess != 0) || !ec_secret_in_range(key->domain, secret)) {
        OPENSSL_secure_clear_free(secret, size);
        return fault_set_part(fault, FAULT_PRIVATE_RANGE, PART_PRIVATE,
                              "the private key is not between 1 and Q - 1");
    }
    drop_secret(key);
    key->secret = secret;
    return true;
}

static bool match_point(const struct key *key, const struct ec_point *point, struct fault *fault)
{
    return ec_point_equal_vartime(point, &key->point) ||
           fault_set_part(fault, FAULT_MISMATCH, PART_PUBLIC,
                          "the public key does not belong to the private key");
}

bool key_derive_point(struct key *key, struct fault *fault)
{
    struct ec_point *point = OPENSSL_malloc(sizeof *point);
    if (point == NULL)
        return fault_out_of_memory(fault);
    const bool derived =
        ec_secret_to_point(key->domain, point, key->secret, fault) &&
        (key->has_point ? match_point(key, point, fault) : adopt_point(key, point, fault));
    OPENSSL_free(point);
    return derived;
}

static bool replace_octets(uint8_t **owned, size_t *owned_length, const uint8_t *octets,
                           size_t length, struct fault *fault)
{
    uint8_t *copy = NULL;
    if (length > 0 && (copy = OPENSSL_memdup(octets, length)) == NULL)
        return fault_out_of_memory(fault);
    OPENSSL_free(*owned);
    *owned = copy;
    *owned_length = length;
    return true;
}

bool key_set_seed(struct key *key, const uint8_t *seed, size_t length, struct fault *fault)
{
    return replace_octets(&key->style.seed, &key->style.seed_length, seed, length, fault);
}

bool key_set_dns_key(struct key *key, const uint8_t *octets, size_t length, struct fault *fault)
{
    return replace_octets(&key->style.dns_key, &key->style.dns_key_length, octets, length, fault);
}
