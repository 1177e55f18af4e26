#include "codecs/asn1/algorithm.h"
#include "codecs/asn1/certificate.h"
#include "codecs/asn1/parameters.h"
#include "codecs/asn1/point.h"

enum {
    LAST_KEY_VERSION = 1 /* of ECPrivateKey, and of RFC 5958's PrivateKeyInfo with a public key */
};

static bool take_point(struct key *key, struct tlv *in, struct fault *fault)
{
    const size_t offset = in->offset;
    struct tlv point;
    return tlv_take_bits(in, "the public key", &point, fault) &&
           (point_octets_read(key, &key->style.point_form, point.octets, point.length, fault) ||
            tlv_locate(fault, offset, "the public key")) &&
           tlv_end(in, "the public key", fault);
}

static bool take_public(struct key *key, struct tlv *in, struct ec_context *context,
                        struct fault *fault)
{
    struct tlv info;
    return tlv_take(in, TLV_SEQUENCE, "the SubjectPublicKeyInfo", &info, fault) &&
           algorithm_read(key, &info, context, fault) && take_point(key, &info, fault);
}

/* Inside PKCS#8 the key has a domain already, and these parameters may only repeat it. */
static bool take_sec1_domain(struct key *key, struct tlv *in, const struct codec_options *options,
                             struct fault *fault)
{
    const size_t offset = in->offset;
    if (!tlv_next_is(in, TLV_EXPLICIT_0)) {
        if (key->domain == NULL && options->curve == NULL)
            return fault_set(fault, FAULT_SETTING,
                             "offset %zu: the key names no curve: give it with the setting `curve`",
                             offset);
        if (key->domain == NULL)
            key->domain = ec_domain_named(options->context, options->curve, fault);
        return key->domain != NULL;
    }

    struct ec_domain *outer = key->domain;
    struct tlv parameters;
    key->domain = NULL;
    key_clear(key);
    const bool taken =
        tlv_take(in, TLV_EXPLICIT_0, "the parameters", &parameters, fault) &&
        parameters_read(key, &parameters, options->context, fault) &&
        tlv_end(&parameters, "the parameters", fault) &&
        (outer == NULL || ec_domain_equal_vartime(outer, key->domain) ||
         fault_set(fault, FAULT_MISMATCH, "offset %zu: the key names two curves", offset));
    ec_domain_release(outer);
    return taken;
}

static bool take_sec1(struct key *key, struct tlv *in, const struct codec_options *options,
                      struct fault *fault)
{
    struct tlv fields, secret, point;
    uint32_t version = 0;
    if (!tlv_take(in, TLV_SEQUENCE, "the ECPrivateKey", &fields, fault) ||
        !tlv_take_number(&fields, TLV_INTEGER, "the version", LAST_KEY_VERSION, &version, fault) ||
        !tlv_take(&fields, TLV_OCTET_STRING, "the private key", &secret, fault) ||
        !take_sec1_domain(key, &fields, options, fault))
        return false;
    key->style.omit_public = fields.length == 0;
    if (!key->style.omit_public &&
        (!tlv_take(&fields, TLV_EXPLICIT_1, "the public key", &point, fault) ||
         !take_point(key, &point, fault) || !tlv_end(&fields, "the public key", fault)))
        return false;
    return (key_set_secret(key, secret.octets, secret.length, fault) &&
            key_derive_point(key, fault)) ||
           tlv_locate(fault, secret.offset, "the private key");
}

static bool take_pkcs8(struct key *key, struct tlv *in, const struct codec_options *options,
                       struct fault *fault)
{
    struct tlv info, inner;
    uint32_t version = 0;
    return tlv_take(in, TLV_SEQUENCE, "the PrivateKeyInfo", &info, fault) &&
           tlv_take_number(&info, TLV_INTEGER, "the version", LAST_KEY_VERSION, &version, fault) &&
           algorithm_read(key, &info, options->context, fault) &&
           tlv_take(&info, TLV_OCTET_STRING, "the private key", &inner, fault) &&
           take_sec1(key, &inner, options, fault) &&
           (!tlv_next_is(&info, TLV_EXPLICIT_0) ||
            tlv_skip(&info, TLV_EXPLICIT_0, "the attributes", fault)) &&
           (!tlv_next_is(&info, TLV_IMPLICIT_1) ||
            tlv_skip(&info, TLV_IMPLICIT_1, "the public key", fault)) &&
           tlv_end(&info, "the private key", fault);
}

/* Our own parameters stand alone as their AlgorithmIdentifier. */
static bool take_parameters(struct key *key, struct tlv *in, struct ec_context *context,
                            struct fault *fault)
{
    struct tlv first = *in;
    if (tlv_enter(&first, TLV_SEQUENCE) && tlv_next_is(&first, TLV_OID))
        return algorithm_read(key, in, context, fault);
    return parameters_read(key, in, context, fault);
}

static bool take_certificate(struct key *key, struct tlv *in, struct ec_context *context,
                             struct fault *fault)
{
    struct tlv contents;
    return tlv_take(in, TLV_SEQUENCE, "the certificate", &contents, fault) &&
           certificate_find_key(&contents, fault) && take_public(key, &contents, context, fault);
}

static bool take_structure(struct key *key, struct tlv *in, const struct codec_options *options,
                           struct fault *fault)
{
    switch (der_identify(in->octets, in->length).structure) {
    case DER_PARAMETERS:
        return take_parameters(key, in, options->context, fault);
    case DER_PUBLIC:
        return take_public(key, in, options->context, fault);
    case DER_SEC1:
        return take_sec1(key, in, options, fault);
    case DER_PKCS8:
        return take_pkcs8(key, in, options, fault);
    case DER_CERTIFICATE:
        return take_certificate(key, in, options->context, fault);
    default:
        return fault_set(fault, FAULT_NO_KEY, "the DER holds no elliptic-curve key");
    }
}

bool der_read(struct key *key, const uint8_t *octets, size_t length,
              const struct codec_options *options, struct fault *fault)
{
    struct tlv in = {octets, length, 0};
    if (take_structure(key, &in, options, fault) && tlv_end(&in, "the key", fault))
        return true;
    key_clear(key);
    return false;
}
