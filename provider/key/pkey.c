#include "provider/key/pkey.h"

#include "codecs/asn1/x962.h"
#include "provider/core/error.h"
#include "provider/core/scheme_oids.h"
#include "provider/core/wipe_frames.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    LIBCRYPTO_FIELD_BITS = 661,          /* OPENSSL_ECC_MAX_FIELD_BITS */
    FIRST_VERSION_WITHOUT_EXPLICIT = 400 /* whose usual build has only the curves with a name */
};

struct pkey *pkey_new(const struct provider *provider, struct pkey_type type)
{
    struct pkey *pkey = provider_allocate(provider, sizeof *pkey);
    if (pkey == NULL)
        return NULL;
    if (type.kind == PKEY_SCHEME)
        provider_register_schemes(provider);
    pkey->provider = provider;
    pkey->type = type;
    atomic_init(&pkey->references, 1);
    atomic_init(&pkey->unchecked_pair, false);
    return pkey;
}

struct pkey *pkey_retain(struct pkey *pkey)
{
    if (pkey != NULL)
        atomic_fetch_add_explicit(&pkey->references, 1, memory_order_relaxed);
    return pkey;
}

void pkey_release(struct pkey *pkey)
{
    if (pkey == NULL || atomic_fetch_sub_explicit(&pkey->references, 1, memory_order_acq_rel) > 1)
        return;
    ecdsa_key_memo_clear(&pkey->memo);
    key_clear(&pkey->key);
    OPENSSL_free(pkey);
}

void pkey_hold(struct pkey **held, struct pkey *pkey)
{
    pkey_retain(pkey);
    pkey_release(*held);
    *held = pkey;
}

static bool libcrypto_holds(const struct pkey *pkey)
{
    const struct ec_facts *facts = ec_domain_facts(pkey->key.domain);
    return facts->named != NULL ||
           (pkey->provider->core_version < FIRST_VERSION_WITHOUT_EXPLICIT &&
            facts->field_bits <= LIBCRYPTO_FIELD_BITS && x962_holds(pkey->key.domain));
}

/* Programs take for granted that an EC key has an EC_KEY behind it, and crash if it has none. */
const char *pkey_type_name(const struct pkey *pkey)
{
    if (pkey->type.kind == PKEY_EC)
        return libcrypto_holds(pkey) ? "EC" : ECCWIRE_KEY_TYPE;
    return pkey->type.kind == PKEY_SCHEME ? pkey->type.compact->scheme : pkey->type.compact->group;
}

const char *pkey_scheme_names(size_t index)
{
    static const char *const names[COMPACT_CURVE_COUNT] = {SCHEME_NAMES(P256), SCHEME_NAMES(P384),
                                                           SCHEME_NAMES(P521)};
    return names[index];
}

static void drop_secret(struct key *key)
{
    OPENSSL_secure_clear_free(key->secret, ec_domain_facts(key->domain)->order_octets);
    key->secret = NULL;
}

void pkey_drop_secret(struct pkey *pkey)
{
    drop_secret(&pkey->key);
}

static bool copy_domain(struct key *to, const struct key *from, struct fault *fault)
{
    to->domain = ec_domain_retain(from->domain);
    to->style.explicit_parameters = from->style.explicit_parameters;
    to->style.decoded_from_explicit = from->style.decoded_from_explicit;
    to->style.omit_seed = from->style.omit_seed;
    to->style.generator_form = from->style.generator_form;
    return key_set_seed(to, from->style.seed, from->style.seed_length, fault);
}

static bool copy_selected(struct key *to, const struct key *from, int selection,
                          struct fault *fault)
{
    if (from->domain == NULL || !(selection & ~OSSL_KEYMGMT_SELECT_OTHER_PARAMETERS))
        return true;
    /* What a key remembers of its DNS record goes with the point. */
    if (selection & OSSL_KEYMGMT_SELECT_PUBLIC_KEY) {
        const bool copied = key_copy(to, from, fault);
        if (copied && !(selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY))
            drop_secret(to);
        return copied;
    }
    return copy_domain(to, from, fault) &&
           (!(selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY) || from->secret == NULL ||
            key_set_secret(to, from->secret, ec_domain_facts(to->domain)->order_octets, fault));
}

struct pkey *pkey_copy(const struct pkey *pkey, int selection)
{
    struct fault fault;
    struct pkey *copy = pkey_new(pkey->provider, pkey->type);
    if (copy == NULL)
        return NULL;
    const bool copied = copy_selected(&copy->key, &pkey->key, selection, &fault);
    if (pkey->key.secret != NULL)
        wipe_frames();
    if (!copied) {
        provider_raise(pkey->provider, &fault);
        pkey_release(copy);
        return NULL;
    }
    const bool other = selection & OSSL_KEYMGMT_SELECT_OTHER_PARAMETERS;
    copy->key.style.point_form = other ? pkey->key.style.point_form : POINT_UNCOMPRESSED;
    copy->key.style.omit_public = other && pkey->key.style.omit_public;
    copy->cofactor_ecdh = pkey->cofactor_ecdh;
    copy->params_chosen = pkey->params_chosen;
    copy->unchecked_pair = pkey_has(copy, OSSL_KEYMGMT_SELECT_KEYPAIR) && pkey->unchecked_pair;
    copy->group_check = pkey->group_check;
    return copy;
}

struct pkey *pkey_from_reference(const void *reference, size_t size)
{
    void *pkey = NULL;
    if (size == sizeof pkey)
        memcpy(&pkey, reference, size);
    return pkey;
}

bool pkey_has(const struct pkey *pkey, int selection)
{
    return pkey != NULL &&
           (!(selection & OSSL_KEYMGMT_SELECT_DOMAIN_PARAMETERS) || pkey->key.domain != NULL) &&
           (!(selection & OSSL_KEYMGMT_SELECT_PUBLIC_KEY) || pkey->key.has_point) &&
           (!(selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY) || pkey->key.secret != NULL);
}

void pkey_set_cofactor_ecdh(struct pkey *pkey, bool on)
{
    pkey->cofactor_ecdh =
        on && !nat_equals_vartime(&ec_domain_parameters(pkey->key.domain)->cofactor, 1);
}
