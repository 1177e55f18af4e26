#include "codecs/xml/explicit_domain.h"

#include "codecs/asn1/point.h"
#include "codecs/xml/extension_field.h"
#include "codecs/xml/notation.h"

#include <openssl/crypto.h>
#include <string.h>

struct reading {
    const struct xml_outline *outline;
    struct ec_context *context;
    struct fault *fault;
    bool dsig11;
    enum xml_node top;

    struct ec_parameters parameters;
    enum ec_field_kind kind;
    size_t degree;
    struct nat w, exponent;
    struct point_octets base; /* only in XML Signature 1.1 */
};

static bool require(const struct reading *reading, enum xml_node parent, enum xml_node node,
                    const char *name4050, const char *name11)
{
    return xml_require(reading->outline, parent, node, reading->dsig11 ? name11 : name4050,
                       reading->fault);
}

static bool read_integer(const struct reading *reading, struct nat *number, enum xml_node node)
{
    return xml_read_number(number, reading->outline, node,
                           reading->dsig11 ? XML_BASE64 : XML_DECIMAL, reading->fault);
}

static bool read_exponent(struct reading *reading, size_t *exponent, enum xml_node node)
{
    struct nat *number = &reading->exponent;
    if (!xml_read_number(number, reading->outline, node, XML_DECIMAL, reading->fault))
        return false;
    *exponent = nat_bits_vartime(number) < 32 ? (size_t)number->limb[0] : INT32_MAX;
    if (node == NODE_M && *exponent > NAT_BITS)
        return xml_refuse(reading->outline, node, reading->fault, FAULT_LIMIT,
                          "the degree is over the limit of any field's size");
    return *exponent > 0 ||
           xml_refuse(reading->outline, node, reading->fault,
                      node == NODE_M ? FAULT_DEGREE_ZERO : FAULT_DEGREE_ORDER, "the exponent is 0");
}

static bool read_binary_field(struct reading *reading)
{
    struct ec_parameters *parameters = &reading->parameters;
    reading->kind = EC_FIELD_BINARY;
    parameters->equation = EC_BINARY;
    nat_set(&parameters->p, 2);
    if (!read_exponent(reading, &reading->degree, NODE_M))
        return false;
    if (!ec_field_within_limit_vartime(reading->context, &parameters->p, reading->degree,
                                       reading->fault))
        return xml_locate(reading->outline, NODE_M, reading->fault);

    nat_set(&parameters->polynomial, 1);
    nat_flip_bit(&parameters->polynomial, reading->degree);
    for (enum xml_node node = NODE_K; node <= NODE_K3; node++) {
        size_t exponent = 0;
        if (!xml_has(reading->outline, node))
            continue;
        if (!read_exponent(reading, &exponent, node))
            return false;
        if (exponent >= reading->degree || nat_bit(&parameters->polynomial, exponent))
            return xml_refuse(reading->outline, node, reading->fault, FAULT_DEGREE_ORDER,
                              "the exponents must differ, and be below M");
        nat_flip_bit(&parameters->polynomial, exponent);
    }
    return true;
}

#define BIT(node) (1U << (node))

/* The children tell the kind of field, as in the DTD, so xsi:type is not needed. */
static bool read_field(struct reading *reading)
{
    const struct xml_outline *outline = reading->outline;
    unsigned children = 0;
    for (enum xml_node node = NODE_P; node <= NODE_W; node++)
        children |= xml_has(outline, node) ? BIT(node) : 0;

    if (xml_has(outline, NODE_NORMAL_BASIS))
        return xml_refuse(outline, NODE_NORMAL_BASIS, reading->fault, FAULT_FORMAT,
                          "a normal basis is not supported, only a polynomial one");
    if (children == BIT(NODE_P))
        return read_integer(reading, &reading->parameters.p, NODE_P);
    if (children == (BIT(NODE_M) | BIT(NODE_K)) ||
        children == (BIT(NODE_M) | BIT(NODE_K1) | BIT(NODE_K2) | BIT(NODE_K3)))
        return read_binary_field(reading);
    if (children != (BIT(NODE_M) | BIT(NODE_W)) || reading->dsig11)
        return xml_refuse(outline, NODE_FIELD, reading->fault, FAULT_SYNTAX,
                          "a field is P; or M and K; or M, K1, K2 and K3%s",
                          reading->dsig11 ? "" : "; or M and W");
    reading->kind = EC_FIELD_EXTENSION;
    return read_exponent(reading, &reading->degree, NODE_M) &&
           read_integer(reading, &reading->w, NODE_W);
}

static bool read_element(const struct reading *reading, struct nat *element, enum xml_node node)
{
    if (reading->dsig11 || reading->kind != EC_FIELD_BINARY)
        return read_integer(reading, element, node);
    return xml_read_number(element, reading->outline, node, XML_HEX, reading->fault);
}

static bool read_curve(struct reading *reading)
{
    return require(reading, reading->top, NODE_CURVE, "CurveParams", "Curve") &&
           require(reading, NODE_CURVE, NODE_A, "A", "A") &&
           require(reading, NODE_CURVE, NODE_B, "B", "B") &&
           read_element(reading, &reading->parameters.a, NODE_A) &&
           read_element(reading, &reading->parameters.b, NODE_B);
}

bool xml_require_coordinates(const struct xml_outline *outline, enum xml_node point,
                             struct fault *fault)
{
    if (xml_value(outline, point).length > 0)
        return xml_refuse(outline, point, fault, FAULT_SYNTAX, "text does not belong here");
    if (!xml_has(outline, point + 1) && !xml_has(outline, point + 2))
        return xml_refuse(outline, point, fault, FAULT_INFINITY,
                          "the element is empty, which means the point at infinity");
    return xml_require(outline, point, point + 1, "X", fault) &&
           xml_require(outline, point, point + 2, "Y", fault);
}

static size_t field_octets(const struct reading *reading)
{
    return reading->kind == EC_FIELD_BINARY ? (reading->degree + 7) / 8
                                            : nat_octets_vartime(&reading->parameters.p);
}

static bool read_base(struct reading *reading)
{
    const struct xml_outline *outline = reading->outline;
    struct ec_point *generator = &reading->parameters.generator;
    if (!reading->dsig11)
        return xml_require_coordinates(outline, NODE_BASE, reading->fault) &&
               read_element(reading, &generator->x, NODE_BASE_X) &&
               read_element(reading, &generator->y, NODE_BASE_Y);

    struct buffer octets = {0};
    const bool read = xml_read_octets(&octets, outline, NODE_BASE, XML_BASE64, reading->fault) &&
                      (point_octets_parse(&reading->base, octets.data, octets.length,
                                          field_octets(reading), reading->fault) ||
                       xml_locate(outline, NODE_BASE, reading->fault));
    *generator = reading->base.point;
    buffer_free(&octets);
    return read;
}

/* phpseclib writes base64 of the decimal digits, which as octets are too many for any order. */
static bool read_order(struct reading *reading)
{
    struct nat *order = &reading->parameters.order;
    struct buffer octets = {0};
    const bool digits =
        reading->dsig11 &&
        xml_read_octets(&octets, reading->outline, NODE_ORDER, XML_BASE64, reading->fault) &&
        octets.length > field_octets(reading) + 1 &&
        nat_from_decimal_vartime(order, (const char *)octets.data, octets.length);
    const bool failed = !buffer_check(&octets, reading->fault);
    buffer_free(&octets);
    return digits || (!failed && read_integer(reading, order, NODE_ORDER));
}

static bool read_cofactor(struct reading *reading)
{
    struct nat *cofactor = &reading->parameters.cofactor;
    if (!xml_has(reading->outline, NODE_COFACTOR))
        return true;
    return xml_read_number(cofactor, reading->outline, NODE_COFACTOR, XML_DECIMAL,
                           reading->fault) &&
           (!nat_equals_vartime(cofactor, 0) ||
            xml_refuse(reading->outline, NODE_COFACTOR, reading->fault, FAULT_COFACTOR,
                       "the cofactor is 0"));
}

static bool read_parameters(struct reading *reading)
{
    return require(reading, reading->top, NODE_FIELD, "FieldParams", "FieldID") &&
           read_field(reading) && read_curve(reading) &&
           (reading->dsig11 ||
            require(reading, reading->top, NODE_BASE_PARAMS, "BasePointParams", "")) &&
           require(reading, reading->top, NODE_BASE, "BasePoint", "Base") && read_base(reading) &&
           require(reading, reading->top, NODE_ORDER, "Order", "Order") && read_order(reading) &&
           read_cofactor(reading);
}

static bool locate_part(const struct reading *reading)
{
    static const enum xml_node nodes[PART_COUNT] = {
        [PART_P] = NODE_P,
        [PART_POLYNOMIAL] = NODE_FIELD,
        [PART_A] = NODE_A,
        [PART_B] = NODE_B,
        [PART_GENERATOR] = NODE_BASE,
        [PART_ORDER] = NODE_ORDER,
        [PART_COFACTOR] = NODE_COFACTOR,
    };
    enum xml_node node = nodes[reading->fault->part];
    if (node == NODE_P && !xml_has(reading->outline, node))
        node = NODE_FIELD;
    if (node == NODE_KEY || !xml_has(reading->outline, node))
        node = reading->top;
    return xml_locate(reading->outline, node, reading->fault);
}

/* Our keys do not record the seed's hash, so a seed for another one is left out. */
static bool read_seed(const struct reading *reading, struct key *key)
{
    const struct xml_outline *outline = reading->outline;
    const struct xml_text hash = xml_value(outline, NODE_VALIDATION);
    const bool sha1 = hash.length == 0 || (hash.length == strlen(XML_SHA1_URI) &&
                                           memcmp(hash.start, XML_SHA1_URI, hash.length) == 0);
    struct buffer seed = {0};
    const bool read = xml_read_octets(&seed, outline, NODE_SEED,
                                      reading->dsig11 ? XML_BASE64 : XML_HEX, reading->fault) &&
                      (!sha1 || key_set_seed(key, seed.data, seed.length, reading->fault));
    buffer_free(&seed);
    return read;
}

static bool make_domain(struct reading *reading, struct key *key)
{
    struct ec_parameters *parameters = &reading->parameters;
    struct fault *fault = reading->fault;
    key->domain =
        reading->kind == EC_FIELD_EXTENSION
            ? xml_extension_domain(reading->context, parameters, reading->degree, &reading->w,
                                   fault)
            : ec_domain_explicit_vartime(reading->context, parameters, reading->base.root, fault);
    if (key->domain == NULL)
        return locate_part(reading);
    key->style.decoded_from_explicit = ec_domain_facts(key->domain)->named == NULL;
    key->style.explicit_parameters = key->style.decoded_from_explicit;
    return point_octets_check_hybrid(&reading->base, key->domain, fault) ||
           xml_locate(reading->outline, NODE_BASE, fault);
}

bool xml_read_explicit(struct key *key, const struct xml_outline *outline,
                       struct ec_context *context, struct fault *fault)
{
    struct reading *reading = OPENSSL_zalloc(sizeof *reading);
    if (reading == NULL)
        return fault_out_of_memory(fault);
    reading->outline = outline;
    reading->context = context;
    reading->fault = fault;
    reading->dsig11 = xml_has(outline, NODE_EXPLICIT11);
    reading->top = reading->dsig11 ? NODE_EXPLICIT11 : NODE_EXPLICIT;
    const bool read =
        read_parameters(reading) && read_seed(reading, key) && make_domain(reading, key);
    OPENSSL_free(reading);
    return read;
}
