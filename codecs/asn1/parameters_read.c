#include "codecs/asn1/parameters.h"
#include "codecs/asn1/point.h"
#include "codecs/asn1/x962.h"

#include <inttypes.h>
#include <openssl/crypto.h>
#include <string.h>

enum {
    LAST_X962_VERSION = 3 /* 2 and 3 say more of how the seed was used, and have the same fields */
};

static const char *const part_names[PART_COUNT] = {
    [PART_NONE] = "the parameters",
    [PART_P] = "the field",
    [PART_POLYNOMIAL] = "the polynomial",
    [PART_A] = "a",
    [PART_B] = "b",
    [PART_C] = "c",
    [PART_GENERATOR] = "the base point",
    [PART_ORDER] = "the order",
    [PART_COFACTOR] = "the cofactor",
};

/* Explicit parameters on their way to a domain. */
struct reading {
    struct ec_context *context;
    struct fault *fault;
    struct ec_parameters values;
    size_t offsets[PART_COUNT]; /* 0 for a part that is not there */
    size_t field_octets;
    struct point_octets base;
    struct tlv seed;
};

static bool locate(const struct reading *reading, enum fault_part part)
{
    if (reading->offsets[part] == 0)
        part = PART_NONE;
    return tlv_locate(reading->fault, reading->offsets[part], part_names[part]);
}

static bool take_part(struct reading *reading, struct tlv *in, enum tlv_tag tag,
                      enum fault_part part, struct nat *value)
{
    reading->offsets[part] = in->offset;
    return tlv_take_nat(in, tag, part_names[part], value, reading->fault);
}

static bool take_exponents(struct reading *reading, struct tlv *in, size_t count, uint32_t degree)
{
    uint32_t last = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t exponent = 0;
        if (!tlv_take_number(in, TLV_INTEGER, "an exponent", UINT32_MAX, &exponent, reading->fault))
            return false;
        if (exponent <= last || exponent >= degree) {
            fault_set(reading->fault, FAULT_DEGREE_ORDER,
                      "the exponents do not ascend between 0 and %" PRIu32, degree);
            return locate(reading, PART_POLYNOMIAL);
        }
        nat_flip_bit(&reading->values.polynomial, exponent);
        last = exponent;
    }
    nat_flip_bit(&reading->values.polynomial, 0);
    nat_flip_bit(&reading->values.polynomial, degree);
    return tlv_end(in, "the exponents", reading->fault);
}

static bool take_binary_field(struct reading *reading, struct tlv *in)
{
    struct fault *fault = reading->fault;
    struct tlv field, exponents;
    uint32_t degree = 0;
    char basis[TLV_OID_SIZE];
    nat_set(&reading->values.p, 2);
    reading->values.equation = EC_BINARY;
    reading->offsets[PART_POLYNOMIAL] = in->offset;
    if (!tlv_take(in, TLV_SEQUENCE, "the field", &field, fault) ||
        !tlv_take_number(&field, TLV_INTEGER, "the degree", UINT32_MAX, &degree, fault) ||
        !tlv_take_oid(&field, "the basis", basis, fault))
        return false;
    if (!ec_field_within_limit_vartime(reading->context, &reading->values.p, degree, fault))
        return locate(reading, PART_POLYNOMIAL);
    reading->field_octets = ((size_t)degree + 7) / 8;

    if (strcmp(basis, OID_TRINOMIAL_BASIS) == 0)
        return take_exponents(reading, &field, 1, degree);
    if (strcmp(basis, OID_PENTANOMIAL_BASIS) == 0)
        return tlv_take(&field, TLV_SEQUENCE, "the pentanomial", &exponents, fault) &&
               take_exponents(reading, &exponents, 3, degree) &&
               tlv_end(&field, "the pentanomial", fault);
    fault_set(fault, FAULT_FORMAT, "the basis %s is neither a trinomial nor a pentanomial", basis);
    return locate(reading, PART_POLYNOMIAL);
}

static bool take_x962_field(struct reading *reading, struct tlv *field)
{
    char type[TLV_OID_SIZE];
    reading->offsets[PART_P] = field->offset;
    if (!tlv_take_oid(field, "the field type", type, reading->fault))
        return false;
    if (strcmp(type, OID_BINARY_FIELD) == 0)
        return take_binary_field(reading, field);
    if (strcmp(type, OID_PRIME_FIELD) != 0) {
        fault_set(reading->fault, FAULT_FORMAT, "X9.62 has no field type %s", type);
        return locate(reading, PART_P);
    }
    reading->values.equation = EC_WEIERSTRASS;
    if (!take_part(reading, field, TLV_INTEGER, PART_P, &reading->values.p))
        return false;
    reading->field_octets = nat_octets_vartime(&reading->values.p);
    return true;
}

/* The width of c is that of a point's coordinates, and is checked once there is a domain. */
static bool take_own_field(struct reading *reading, struct tlv *field)
{
    struct ec_parameters *values = &reading->values;
    uint32_t equation = 0;
    if (!take_part(reading, field, TLV_INTEGER, PART_P, &values->p) ||
        !take_part(reading, field, TLV_INTEGER, PART_POLYNOMIAL, &values->polynomial) ||
        !tlv_take_number(field, TLV_ENUMERATED, "the equation", EC_BINARY_ALTERNATE, &equation,
                         reading->fault))
        return false;
    values->equation = (enum ec_equation)equation;

    struct tlv ahead = *field, c;
    if (!tlv_take(&ahead, TLV_OCTET_STRING, "c", &c, reading->fault))
        return false;
    reading->field_octets = c.length;
    return take_part(reading, field, TLV_OCTET_STRING, PART_C, &values->c);
}

/* Old versions of OpenSSL wrote a and b without their leading zeros, so any width is read. */
static bool take_curve(struct reading *reading, struct tlv *in)
{
    struct tlv curve;
    return tlv_take(in, TLV_SEQUENCE, "the curve", &curve, reading->fault) &&
           take_part(reading, &curve, TLV_OCTET_STRING, PART_A, &reading->values.a) &&
           take_part(reading, &curve, TLV_OCTET_STRING, PART_B, &reading->values.b) &&
           (curve.length == 0 ||
            tlv_take_bits(&curve, "the seed", &reading->seed, reading->fault)) &&
           tlv_end(&curve, "the seed", reading->fault);
}

static bool take_group(struct reading *reading, struct tlv *in)
{
    struct tlv base;
    reading->offsets[PART_GENERATOR] = in->offset;
    if (!tlv_take(in, TLV_OCTET_STRING, part_names[PART_GENERATOR], &base, reading->fault))
        return false;
    if (!point_octets_parse(&reading->base, base.octets, base.length, reading->field_octets,
                            reading->fault))
        return locate(reading, PART_GENERATOR);
    reading->values.generator = reading->base.point;
    return take_part(reading, in, TLV_INTEGER, PART_ORDER, &reading->values.order) &&
           (in->length == 0 ||
            take_part(reading, in, TLV_INTEGER, PART_COFACTOR, &reading->values.cofactor)) &&
           tlv_end(in, part_names[PART_COFACTOR], reading->fault);
}

static bool take_version(struct reading *reading, struct tlv *in, uint32_t last)
{
    uint32_t version = 0;
    if (!tlv_take_number(in, TLV_INTEGER, "the version", UINT32_MAX, &version, reading->fault))
        return false;
    if (version >= PARAMETERS_VERSION && version <= last)
        return true;
    fault_set(reading->fault, FAULT_FORMAT, "version %" PRIu32 " is not known to this release",
              version);
    return locate(reading, PART_NONE);
}

static bool make_domain(struct key *key, const struct reading *reading)
{
    struct fault *fault = reading->fault;
    key->domain =
        ec_domain_explicit_vartime(reading->context, &reading->values, reading->base.root, fault);
    if (key->domain == NULL)
        return locate(reading, fault->part);
    if (!point_octets_check_hybrid(&reading->base, key->domain, fault))
        return locate(reading, PART_GENERATOR);
    const struct ec_facts *facts = ec_domain_facts(key->domain);
    if (reading->field_octets != facts->field_octets) {
        fault_set(fault, FAULT_LENGTH, "an element has %zu octets where %zu are needed",
                  reading->field_octets, facts->field_octets);
        return locate(reading, PART_C);
    }

    key->style.explicit_parameters = key->style.decoded_from_explicit = true;
    key->style.omit_seed = reading->seed.length == 0;
    /* OpenSSL forgets the form of a generator that it knows. */
    key->style.generator_form = facts->named != NULL ? POINT_UNCOMPRESSED : reading->base.form;
    return key_set_seed(key, reading->seed.octets, reading->seed.length, fault);
}

static bool read_explicit(struct key *key, struct tlv *in, bool own, struct ec_context *context,
                          struct fault *fault)
{
    struct reading *reading = OPENSSL_zalloc(sizeof *reading);
    if (reading == NULL)
        return fault_out_of_memory(fault);
    reading->context = context;
    reading->fault = fault;
    reading->offsets[PART_NONE] = in->offset;
    struct tlv parameters, field;
    const bool read =
        tlv_take(in, TLV_SEQUENCE, part_names[PART_NONE], &parameters, fault) &&
        take_version(reading, &parameters, own ? PARAMETERS_VERSION : LAST_X962_VERSION) &&
        tlv_take(&parameters, TLV_SEQUENCE, "the field", &field, fault) &&
        (own ? take_own_field : take_x962_field)(reading, &field) &&
        tlv_end(&field, "the field", fault) && take_curve(reading, &parameters) &&
        take_group(reading, &parameters) && make_domain(key, reading);
    OPENSSL_free(reading);
    return read;
}

bool parameters_read(struct key *key, struct tlv *in, struct ec_context *context,
                     struct fault *fault)
{
    const size_t offset = in->offset;
    char oid[TLV_OID_SIZE];
    if (tlv_next_is(in, TLV_SEQUENCE))
        return read_explicit(key, in, false, context, fault);
    if (!tlv_next_is(in, TLV_OID)) {
        fault_set(fault, FAULT_UNKNOWN_CURVE, "the key neither names its curve nor spells it out");
        return tlv_locate(fault, offset, part_names[PART_NONE]);
    }
    if (!tlv_take_oid(in, "the curve", oid, fault))
        return false;
    const struct named_curve *curve = named_curve_find(oid);
    if (curve == NULL)
        fault_set(fault, FAULT_UNKNOWN_CURVE, "no known curve has the identifier %s", oid);
    else
        key->domain = ec_domain_named(context, curve, fault);
    return key->domain != NULL || tlv_locate(fault, offset, "the curve");
}

bool parameters_read_own(struct key *key, struct tlv *in, struct ec_context *context,
                         struct fault *fault)
{
    const size_t offset = in->offset;
    if (!read_explicit(key, in, true, context, fault))
        return false;
    if (!x962_holds(key->domain))
        return true;
    fault_set(fault, FAULT_FORMAT, "a domain that X9.62 can hold must have X9.62's form");
    return tlv_locate(fault, offset, part_names[PART_NONE]);
}
