#include "codecs/xml/key_write.h"

#include "codecs/asn1/point.h"
#include "codecs/asn1/x962.h"
#include "codecs/text/base64.h"
#include "codecs/xml/explicit_domain.h"
#include "codecs/xml/extension_field.h"

#include <openssl/crypto.h>

struct writer {
    struct buffer *out;
    int depth;
    const struct key *key;
    const struct ec_parameters *parameters;
    const struct ec_facts *facts;
    const char *oid; /* NULL for explicit parameters */
    struct x962_basis basis;
    struct nat w;
    struct buffer seed, scratch;
    char digits[NAT_DECIMAL_SIZE];
};

static void indent(struct writer *writer)
{
    buffer_printf(writer->out, "%*s", 2 * writer->depth, "");
}

/* `tag` is the name, and then any attributes. */
static void open_element(struct writer *writer, const char *tag)
{
    indent(writer);
    buffer_printf(writer->out, "<%s>\n", tag);
    writer->depth++;
}

static void close_element(struct writer *writer, const char *name)
{
    writer->depth--;
    indent(writer);
    buffer_printf(writer->out, "</%s>\n", name);
}

static void write_decimal(struct writer *writer, const char *name, const struct nat *number)
{
    nat_to_decimal_vartime(writer->digits, number);
    indent(writer);
    buffer_printf(writer->out, "<%s>%s</%s>\n", name, writer->digits, name);
}

static void write_exponent(struct writer *writer, const char *name, size_t exponent)
{
    indent(writer);
    buffer_printf(writer->out, "<%s>%zu</%s>\n", name, exponent, name);
}

static void write_basis(struct writer *writer)
{
    const size_t *middle = writer->basis.middle;
    write_exponent(writer, "M", writer->facts->degree);
    if (writer->basis.count == 1) {
        write_exponent(writer, "K", middle[0]);
    } else {
        write_exponent(writer, "K1", middle[0]);
        write_exponent(writer, "K2", middle[1]);
        write_exponent(writer, "K3", middle[2]);
    }
}

static void write_cofactor(struct writer *writer, const char *name)
{
    if (!nat_equals_vartime(&writer->parameters->cofactor, 0))
        write_decimal(writer, name, &writer->parameters->cofactor);
}

static void write_named_curve(struct writer *writer, const char *attribute)
{
    indent(writer);
    buffer_printf(writer->out, "<NamedCurve %s=\"urn:oid:%s\" />\n", attribute, writer->oid);
}

/* RFC 4050 */

static void append_hex(struct buffer *out, const struct buffer *octets)
{
    for (size_t i = 0; i < octets->length; i++)
        buffer_printf(out, "%02X", octets->data[i]);
}

static void write_element(struct writer *writer, const char *name, const struct nat *element)
{
    static const char *const types[] = {[EC_FIELD_PRIME] = "Prime",
                                        [EC_FIELD_BINARY] = "CharTwo",
                                        [EC_FIELD_EXTENSION] = "OddCharExtension"};
    indent(writer);
    buffer_printf(writer->out, "<%s xsi:type=\"%sFieldElemType\" Value=\"", name,
                  types[writer->facts->field_kind]);
    if (writer->facts->field_kind == EC_FIELD_BINARY) {
        buffer_append_nat(&writer->scratch, element, writer->facts->field_octets);
        append_hex(writer->out, &writer->scratch);
        writer->scratch.length = 0;
    } else {
        nat_to_decimal_vartime(writer->digits, element);
        buffer_append_text(writer->out, writer->digits);
    }
    buffer_append_text(writer->out, "\" />\n");
}

static void write_coordinates(struct writer *writer, const char *name, const struct ec_point *point)
{
    open_element(writer, name);
    write_element(writer, "X", &point->x);
    write_element(writer, "Y", &point->y);
    close_element(writer, name);
}

#define FIELD_PARAMS(kind) "FieldParams xsi:type=\"" kind "FieldParamsType\""

static void write_field_params(struct writer *writer)
{
    switch (writer->facts->field_kind) {
    case EC_FIELD_PRIME:
        open_element(writer, FIELD_PARAMS("Prime"));
        write_decimal(writer, "P", &writer->parameters->p);
        break;
    case EC_FIELD_BINARY:
        open_element(writer, writer->basis.count == 1 ? FIELD_PARAMS("TnB") : FIELD_PARAMS("PnB"));
        write_basis(writer);
        break;
    case EC_FIELD_EXTENSION:
        open_element(writer, FIELD_PARAMS("OddCharExtension"));
        write_exponent(writer, "M", writer->facts->degree);
        write_decimal(writer, "W", &writer->w);
        break;
    }
    close_element(writer, "FieldParams");
}

static void write_explicit_params(struct writer *writer)
{
    open_element(writer, "ExplicitParams");
    write_field_params(writer);
    open_element(writer, "CurveParams");
    write_element(writer, "A", &writer->parameters->a);
    write_element(writer, "B", &writer->parameters->b);
    if (writer->seed.length > 0) {
        indent(writer);
        buffer_append_text(writer->out, "<Seed>");
        append_hex(writer->out, &writer->seed);
        buffer_append_text(writer->out, "</Seed>\n");
    }
    close_element(writer, "CurveParams");
    open_element(writer, "BasePointParams");
    write_coordinates(writer, "BasePoint", &writer->parameters->generator);
    write_decimal(writer, "Order", &writer->parameters->order);
    write_cofactor(writer, "Cofactor");
    close_element(writer, "BasePointParams");
    close_element(writer, "ExplicitParams");
}

static void write_ecdsa_key_value(struct writer *writer)
{
    open_element(writer, "ECDSAKeyValue xmlns=\"" XMLNS_RFC4050
                         "\" xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"");
    open_element(writer, "DomainParameters");
    if (writer->oid != NULL)
        write_named_curve(writer, "URN");
    else
        write_explicit_params(writer);
    close_element(writer, "DomainParameters");
    write_coordinates(writer, "PublicKey", &writer->key->point);
    close_element(writer, "ECDSAKeyValue");
}

/* XML Signature 1.1 */

/* Empties `octets`. */
static void write_base64(struct writer *writer, const char *name, struct buffer *octets)
{
    indent(writer);
    buffer_printf(writer->out, "<%s>", name);
    base64_encode(writer->out, octets->data, octets->length);
    buffer_printf(writer->out, "</%s>\n", name);
    octets->length = 0;
}

static void write_binary(struct writer *writer, const char *name, const struct nat *number,
                         size_t width)
{
    buffer_append_nat(&writer->scratch, number, width);
    write_base64(writer, name, &writer->scratch);
}

static void write_point(struct writer *writer, const char *name, const struct ec_point *point)
{
    point_octets_write(&writer->scratch, writer->key->domain, point, POINT_UNCOMPRESSED);
    write_base64(writer, name, &writer->scratch);
}

static void write_field_id(struct writer *writer)
{
    const bool prime = writer->facts->field_kind == EC_FIELD_PRIME;
    const char *kind = prime ? "Prime" : writer->basis.count == 1 ? "TnB" : "PnB";
    open_element(writer, "FieldID");
    open_element(writer, kind);
    if (prime)
        write_binary(writer, "P", &writer->parameters->p, writer->facts->field_octets);
    else
        write_basis(writer);
    close_element(writer, kind);
    close_element(writer, "FieldID");
}

static void write_ec_parameters(struct writer *writer)
{
    const struct ec_parameters *parameters = writer->parameters;
    open_element(writer, "ECParameters");
    write_field_id(writer);
    open_element(writer, "Curve");
    write_binary(writer, "A", &parameters->a, writer->facts->field_octets);
    write_binary(writer, "B", &parameters->b, writer->facts->field_octets);
    close_element(writer, "Curve");
    write_point(writer, "Base", &parameters->generator);
    write_binary(writer, "Order", &parameters->order, writer->facts->order_octets);
    write_cofactor(writer, "CoFactor");
    if (writer->seed.length > 0) {
        open_element(writer, "ValidationData hashAlgorithm=\"" XML_SHA1_URI "\"");
        write_base64(writer, "seed", &writer->seed);
        close_element(writer, "ValidationData");
    }
    close_element(writer, "ECParameters");
}

static void write_ec_key_value(struct writer *writer)
{
    open_element(writer, "ECKeyValue xmlns=\"" XMLNS_DSIG11 "\"");
    if (writer->oid != NULL)
        write_named_curve(writer, "URI");
    else
        write_ec_parameters(writer);
    write_point(writer, "PublicKey", &writer->key->point);
    close_element(writer, "ECKeyValue");
}

/* Both */

/* Finds the basis or W. Returns what the format lacks for this domain, or NULL. */
static const char *fit_domain(struct writer *writer, bool dsig11)
{
    const struct ec_parameters *parameters = writer->parameters;
    const enum ec_field_kind kind = writer->facts->field_kind;
    if (parameters->equation != EC_WEIERSTRASS && parameters->equation != EC_BINARY)
        return "has no alternate equations";
    if (kind == EC_FIELD_BINARY && !x962_basis(&writer->basis, writer->key->domain))
        return "takes only a trinomial or a pentanomial as a binary field's polynomial";
    if (kind != EC_FIELD_EXTENSION)
        return NULL;
    if (dsig11)
        return "has no odd extension fields";
    if (writer->facts->degree < 2 || !xml_extension_w(&writer->w, writer->key->domain))
        return "takes only a binomial X^M - W as an odd extension field's polynomial";
    if (nat_equals_vartime(&parameters->cofactor, 0))
        return "implies an odd extension field's P by the cofactor, which is unknown";
    return NULL;
}

static bool write_key_value(struct writer *writer, bool dsig11, enum params_choice params,
                            struct fault *fault)
{
    const char *lack = fit_domain(writer, dsig11);
    if (lack != NULL)
        return fault_set(fault, FAULT_CANNOT_HOLD, "%s %s",
                         dsig11 ? "xml11 (XML Signature 1.1)" : "xml (RFC 4050)", lack);
    if (params != PARAMS_EXPLICIT && writer->facts->named != NULL)
        writer->oid = writer->facts->named->oid;
    if (params == PARAMS_NAMED && writer->oid == NULL)
        return fault_set(fault, FAULT_CANNOT_HOLD,
                         "\"params\" is \"named\", but the curve has no name with an OID");

    x962_seed(&writer->seed, writer->key);
    (dsig11 ? write_ec_key_value : write_ecdsa_key_value)(writer);
    return buffer_check(&writer->seed, fault) && buffer_check(&writer->scratch, fault) &&
           buffer_check(writer->out, fault);
}

static bool write_key(struct buffer *out, const struct key *key, bool dsig11,
                      enum params_choice params, struct fault *fault)
{
    struct writer *writer = OPENSSL_zalloc(sizeof *writer);
    if (writer == NULL)
        return fault_out_of_memory(fault);
    writer->out = out;
    writer->key = key;
    writer->parameters = ec_domain_parameters(key->domain);
    writer->facts = ec_domain_facts(key->domain);
    const bool written = write_key_value(writer, dsig11, params, fault);
    buffer_free(&writer->seed);
    buffer_free(&writer->scratch);
    OPENSSL_free(writer);
    return written;
}

bool xml_write_rfc4050(struct buffer *out, const struct key *key, enum key_part part,
                       const struct codec_options *options, struct fault *fault)
{
    (void)part;
    return write_key(out, key, false, options->params, fault);
}

bool xml_write_dsig11(struct buffer *out, const struct key *key, enum key_part part,
                      const struct codec_options *options, struct fault *fault)
{
    (void)part;
    return write_key(out, key, true, options->params, fault);
}
