#include "codecs/asn1/algorithm.h"

#include "codecs/asn1/parameters.h"
#include "codecs/asn1/x962.h"

#include <string.h>

static const struct der_scheme schemes[] = {{ECCWIRE_SCHEME_P256_OID, "prime256v1"},
                                            {ECCWIRE_SCHEME_P384_OID, "secp384r1"},
                                            {ECCWIRE_SCHEME_P521_OID, "secp521r1"}};

enum {
    SCHEME_COUNT = sizeof schemes / sizeof schemes[0]
};

const struct der_scheme *der_scheme_of(const struct ec_domain *domain)
{
    const struct named_curve *curve = ec_domain_facts(domain)->named;
    for (size_t i = 0; i < SCHEME_COUNT && curve != NULL; i++)
        if (strcmp(curve->name, schemes[i].curve) == 0)
            return &schemes[i];
    return NULL;
}

bool algorithm_is_rsa(const struct tlv *contents)
{
    static const uint8_t oid[] = {TLV_OID, 9, 0x2a, 0x86, 0x48, 0x86, 0xf7, 0x0d, 1, 1, 1};
    return contents->length >= sizeof oid && memcmp(contents->octets, oid, sizeof oid) == 0;
}

struct algorithm algorithm_take_oid(struct tlv *contents)
{
    char oid[TLV_OID_SIZE];
    struct fault ignored;
    if (algorithm_is_rsa(contents)) { /* it fills a bundle, and takes long to write out */
        tlv_skip(contents, TLV_OID, "", &ignored);
        return (struct algorithm){ALGORITHM_FOREIGN, NULL};
    }
    if (!tlv_take_oid(contents, "", oid, &ignored))
        return (struct algorithm){ALGORITHM_FOREIGN, NULL};
    if (strcmp(oid, OID_EC_PUBLIC_KEY) == 0)
        return (struct algorithm){ALGORITHM_X962, NULL};
    if (strcmp(oid, OID_OWN_KEY) == 0)
        return (struct algorithm){ALGORITHM_OWN, NULL};
    for (size_t i = 0; i < SCHEME_COUNT; i++)
        if (strcmp(oid, schemes[i].oid) == 0)
            return (struct algorithm){ALGORITHM_SCHEME, &schemes[i]};
    return (struct algorithm){ALGORITHM_FOREIGN, NULL};
}

static bool read_domain(struct key *key, struct tlv *contents, struct ec_context *context,
                        struct fault *fault)
{
    const size_t offset = contents->offset;
    const struct algorithm algorithm = algorithm_take_oid(contents);
    switch (algorithm.kind) {
    case ALGORITHM_X962:
        return parameters_read(key, contents, context, fault);
    case ALGORITHM_OWN:
        return parameters_read_own(key, contents, context, fault);
    case ALGORITHM_SCHEME:
        key->domain = ec_domain_named(context, named_curve_find(algorithm.scheme->curve), fault);
        return key->domain != NULL;
    default:
        fault_set(fault, FAULT_SYNTAX, "it is not one of elliptic curves");
        return tlv_locate(fault, offset, "the algorithm");
    }
}

bool algorithm_read(struct key *key, struct tlv *in, struct ec_context *context,
                    struct fault *fault)
{
    struct tlv contents;
    return tlv_take(in, TLV_SEQUENCE, "the algorithm", &contents, fault) &&
           read_domain(key, &contents, context, fault) &&
           tlv_end(&contents, "the algorithm", fault);
}

bool algorithm_write(struct buffer *out, const struct key *key, const struct der_scheme *scheme,
                     enum params_choice params, struct fault *fault)
{
    const size_t start = out->length;
    if (scheme != NULL) {
        tlv_put_oid(out, scheme->oid);
    } else {
        tlv_put_oid(out, x962_holds(key->domain) ? OID_EC_PUBLIC_KEY : OID_OWN_KEY);
        if (!parameters_write(out, key, params, fault))
            return false;
    }
    tlv_wrap(out, start, TLV_SEQUENCE);
    return true;
}
