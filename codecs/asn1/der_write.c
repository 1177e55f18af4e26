#include "codecs/asn1/algorithm.h"
#include "codecs/asn1/parameters.h"
#include "codecs/asn1/point.h"
#include "codecs/asn1/x962.h"

enum {
    SEC1_VERSION = 1,
    PKCS8_VERSION = 0
};

/* TLS 1.3 knows only uncompressed points. */
static void put_point(struct buffer *out, const struct key *key, const struct der_scheme *scheme)
{
    const size_t start = out->length;
    buffer_append_octet(out, 0); /* no unused bits */
    point_octets_write(out, key->domain, &key->point,
                       scheme != NULL ? POINT_UNCOMPRESSED : key->style.point_form);
    tlv_wrap(out, start, TLV_BIT_STRING);
}

static bool put_sec1(struct buffer *out, const struct key *key, struct der_kind kind,
                     enum params_choice params, struct fault *fault)
{
    const size_t start = out->length;
    tlv_put_number(out, TLV_INTEGER, SEC1_VERSION);
    tlv_put(out, TLV_OCTET_STRING, key->secret, ec_domain_facts(key->domain)->order_octets);
    if (kind.structure == DER_SEC1) {
        const size_t parameters = out->length;
        if (!parameters_write(out, key, params, fault))
            return false;
        tlv_wrap(out, parameters, TLV_EXPLICIT_0);
    }
    if (key->has_point && !key->style.omit_public) {
        const size_t point = out->length;
        put_point(out, key, kind.scheme);
        tlv_wrap(out, point, TLV_EXPLICIT_1);
    }
    tlv_wrap(out, start, TLV_SEQUENCE);
    return true;
}

static bool put_pkcs8(struct buffer *out, const struct key *key, struct der_kind kind,
                      enum params_choice params, struct fault *fault)
{
    const size_t start = out->length;
    tlv_put_number(out, TLV_INTEGER, PKCS8_VERSION);
    if (!algorithm_write(out, key, kind.scheme, params, fault))
        return false;
    const size_t inner = out->length;
    if (!put_sec1(out, key, kind, params, fault))
        return false;
    tlv_wrap(out, inner, TLV_OCTET_STRING);
    tlv_wrap(out, start, TLV_SEQUENCE);
    return true;
}

static bool put_public(struct buffer *out, const struct key *key, const struct der_scheme *scheme,
                       enum params_choice params, struct fault *fault)
{
    const size_t start = out->length;
    if (!algorithm_write(out, key, scheme, params, fault))
        return false;
    put_point(out, key, scheme);
    tlv_wrap(out, start, TLV_SEQUENCE);
    return true;
}

static bool put_structure(struct buffer *out, const struct key *key, struct der_kind kind,
                          enum params_choice params, struct fault *fault)
{
    if (key->domain == NULL)
        return fault_set(fault, FAULT_NO_KEY, "the key has no curve");
    if (kind.structure == DER_PARAMETERS)
        return x962_holds(key->domain) ? parameters_write(out, key, params, fault)
                                       : algorithm_write(out, key, NULL, params, fault);
    if (kind.structure == DER_PUBLIC)
        return key->has_point ? put_public(out, key, kind.scheme, params, fault)
                              : fault_set(fault, FAULT_NO_KEY, "the key has no public part");
    if (key->secret == NULL)
        return fault_set(fault, FAULT_NO_KEY, "the key has no private part");
    return (kind.structure == DER_SEC1 ? put_sec1 : put_pkcs8)(out, key, kind, params, fault);
}

bool der_write(struct buffer *out, const struct key *key, struct der_kind kind,
               enum params_choice params, struct fault *fault)
{
    return put_structure(out, key, kind, params, fault) && buffer_check(out, fault);
}
