#include "codecs/asn1/parameters.h"
#include "codecs/asn1/point.h"
#include "codecs/asn1/x962.h"

_Static_assert(EC_WEIERSTRASS == 0 && EC_TERNARY == 1 && EC_BINARY == 2 && EC_BINARY_ALTERNATE == 3,
               "our own form stores these values");

static void put_element(struct buffer *out, const struct ec_domain *domain, const struct nat *value)
{
    const size_t start = out->length;
    buffer_append_nat(out, value, ec_domain_facts(domain)->field_octets);
    tlv_wrap(out, start, TLV_OCTET_STRING);
}

static void put_binary_field(struct buffer *out, size_t degree, const struct x962_basis *basis)
{
    tlv_put_oid(out, OID_BINARY_FIELD);
    const size_t start = out->length;
    tlv_put_number(out, TLV_INTEGER, degree);
    tlv_put_oid(out, basis->count == 1 ? OID_TRINOMIAL_BASIS : OID_PENTANOMIAL_BASIS);
    const size_t exponents = out->length;
    for (size_t i = 0; i < basis->count; i++)
        tlv_put_number(out, TLV_INTEGER, basis->middle[i]);
    if (basis->count > 1)
        tlv_wrap(out, exponents, TLV_SEQUENCE);
    tlv_wrap(out, start, TLV_SEQUENCE);
}

static void put_field(struct buffer *out, const struct ec_domain *domain)
{
    const struct ec_parameters *values = ec_domain_parameters(domain);
    const size_t start = out->length;
    struct x962_basis basis;
    if (!x962_holds(domain)) {
        tlv_put_nat(out, &values->p);
        tlv_put_nat(out, &values->polynomial);
        tlv_put_number(out, TLV_ENUMERATED, values->equation);
        put_element(out, domain, &values->c);
    } else if (x962_basis(&basis, domain)) {
        put_binary_field(out, ec_domain_facts(domain)->degree, &basis);
    } else {
        tlv_put_oid(out, OID_PRIME_FIELD);
        tlv_put_nat(out, &values->p);
    }
    tlv_wrap(out, start, TLV_SEQUENCE);
}

static void put_curve(struct buffer *out, const struct key *key)
{
    const size_t start = out->length;
    put_element(out, key->domain, &ec_domain_parameters(key->domain)->a);
    put_element(out, key->domain, &ec_domain_parameters(key->domain)->b);
    if (x962_has_seed(key)) {
        const size_t seed = out->length;
        buffer_append_octet(out, 0); /* no unused bits */
        x962_seed(out, key);
        tlv_wrap(out, seed, TLV_BIT_STRING);
    }
    tlv_wrap(out, start, TLV_SEQUENCE);
}

/* An unknown cofactor is written as 0, as OpenSSL does. */
static void put_explicit(struct buffer *out, const struct key *key)
{
    const struct ec_parameters *values = ec_domain_parameters(key->domain);
    const size_t start = out->length;
    tlv_put_number(out, TLV_INTEGER, PARAMETERS_VERSION);
    put_field(out, key->domain);
    put_curve(out, key);
    const size_t base = out->length;
    point_octets_write(out, key->domain, &values->generator, key->style.generator_form);
    tlv_wrap(out, base, TLV_OCTET_STRING);
    tlv_put_nat(out, &values->order);
    tlv_put_nat(out, &values->cofactor);
    tlv_wrap(out, start, TLV_SEQUENCE);
}

bool parameters_are_named(const struct key *key, enum params_choice params)
{
    const struct named_curve *curve = ec_domain_facts(key->domain)->named;
    return curve != NULL && curve->oid != NULL &&
           (params == PARAMS_NAMED ||
            (params == PARAMS_DEFAULT && !key->style.explicit_parameters));
}

bool parameters_write(struct buffer *out, const struct key *key, enum params_choice params,
                      struct fault *fault)
{
    /* Readers set both flags, so they differ only after a caller has asked for the name. */
    const bool name_demanded =
        params == PARAMS_NAMED || (params == PARAMS_DEFAULT && key->style.decoded_from_explicit &&
                                   !key->style.explicit_parameters);
    if (parameters_are_named(key, params))
        tlv_put_oid(out, ec_domain_facts(key->domain)->named->oid);
    else if (name_demanded)
        return fault_set(fault, FAULT_CANNOT_HOLD,
                         "the curve is to be named, but has no object identifier");
    else
        put_explicit(out, key);
    return true;
}
