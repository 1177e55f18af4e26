#include "codecs/xml/key_read.h"

#include "codecs/asn1/der.h"
#include "codecs/asn1/point.h"
#include "codecs/dns/word.h"
#include "codecs/text/base64.h"
#include "codecs/xml/explicit_domain.h"
#include "codecs/xml/notation.h"

#include <openssl/crypto.h>
#include <stdio.h>
#include <string.h>

/* RFC 3061. By RFC 8141 the prefix has any letter case, and "?" or "#" ends the name. */
static const struct named_curve *find_curve(const struct xml_outline *outline, struct fault *fault)
{
    static const char prefix[] = "urn:oid:";
    const struct xml_text value = xml_value(outline, NODE_NAMED_CURVE);
    char urn[80];
    snprintf(urn, sizeof urn, "%.*s", (int)value.length, value.start);
    urn[strcspn(urn, "?#")] = '\0';

    const size_t skip = strlen(prefix);
    const struct named_curve *curve = NULL;
    if (strlen(urn) <= skip || !word_is((struct word){.text = urn, .length = skip}, prefix) ||
        urn[skip + strspn(urn + skip, "0123456789.")] != '\0')
        xml_refuse(outline, NODE_NAMED_CURVE, fault, FAULT_SYNTAX,
                   "\"%s\" is not \"urn:oid:\" and a dotted OID", urn);
    else if ((curve = named_curve_find(urn + skip)) == NULL)
        xml_refuse(outline, NODE_NAMED_CURVE, fault, FAULT_UNKNOWN_CURVE,
                   "no curve that we know has the OID %s", urn + skip);
    return curve;
}

static bool read_domain(struct key *key, const struct xml_outline *outline,
                        const struct codec_options *options, struct fault *fault)
{
    const bool named = xml_has(outline, NODE_NAMED_CURVE);
    const int count = named + xml_has(outline, NODE_EXPLICIT) + xml_has(outline, NODE_EXPLICIT11);
    if (count > 1)
        return xml_refuse(outline, NODE_DOMAIN, fault, FAULT_SYNTAX, "the curve is given twice");
    if (count == 1 && !named)
        return xml_read_explicit(key, outline, options->context, fault);
    if (count == 0 && xml_has(outline, NODE_DOMAIN))
        return xml_refuse(outline, NODE_DOMAIN, fault, FAULT_SYNTAX,
                          "the curve is missing: there is no NamedCurve or ExplicitParams");
    if (count == 0 && options->curve == NULL)
        return xml_refuse(outline, NODE_KEY, fault, FAULT_SETTING,
                          "the key has no %s, so the setting \"curve\" must name its curve",
                          outline->dsig11 ? "NamedCurve or ECParameters" : "DomainParameters");

    const struct named_curve *curve = named ? find_curve(outline, fault) : options->curve;
    return curve != NULL &&
           ((key->domain = ec_domain_named(options->context, curve, fault)) != NULL ||
            xml_locate(outline, NODE_NAMED_CURVE, fault));
}

static bool read_coordinates(struct ec_point *point, const struct xml_outline *outline,
                             enum xml_notation notation, struct fault *fault)
{
    return xml_read_number(&point->x, outline, NODE_PUBLIC_X, notation, fault) &&
           xml_read_number(&point->y, outline, NODE_PUBLIC_Y, notation, fault);
}

static bool set_point(struct key *key, const struct ec_point *point,
                      const struct xml_outline *outline, struct fault *fault)
{
    return key_set_point(key, point, EC_ROOT_GIVEN, fault) ||
           xml_locate(outline, NODE_PUBLIC, fault);
}

static bool ends_the_run(const struct fault *fault)
{
    return fault->rule == FAULT_MEMORY || fault->rule == FAULT_BUDGET;
}

/*
 * Perl's XML::Sig writes hex where decimal belongs, and xmldsigjs base64 as text. The schema's
 * reading comes first. Its fault stands, unless another reading gave numbers of the field's size.
 */
static bool try_notations(struct key *key, struct ec_point *point,
                          const struct xml_outline *outline, struct fault *fault)
{
    const struct ec_facts *facts = ec_domain_facts(key->domain);
    const enum xml_notation schema = facts->field_kind == EC_FIELD_BINARY ? XML_HEX : XML_DECIMAL;
    const enum xml_notation last =
        outline->elements[NODE_PUBLIC_X].in_attribute ? XML_HEX : XML_BASE64;
    bool explained = read_coordinates(point, outline, schema, fault);
    if (explained && set_point(key, point, outline, fault))
        return true;

    for (enum xml_notation notation = XML_DECIMAL; notation <= last && !ends_the_run(fault);
         notation++) {
        struct fault other = {.rule = FAULT_NONE};
        const bool plausible = notation != schema &&
                               read_coordinates(point, outline, notation, &other) &&
                               nat_octets_vartime(&point->x) <= facts->field_octets &&
                               nat_octets_vartime(&point->y) <= facts->field_octets;
        if (plausible && set_point(key, point, outline, &other))
            return true;
        if ((plausible && !explained) || ends_the_run(&other))
            *fault = other;
        explained |= plausible;
    }
    return false;
}

static bool read_public_coordinates(struct key *key, const struct xml_outline *outline,
                                    struct fault *fault)
{
    struct ec_point *point = OPENSSL_malloc(sizeof *point);
    const bool read =
        point != NULL ? try_notations(key, point, outline, fault) : fault_out_of_memory(fault);
    OPENSSL_free(point);
    return read;
}

static bool read_public(struct key *key, const struct xml_outline *outline, struct fault *fault)
{
    if (xml_has(outline, NODE_PUBLIC_X) || xml_has(outline, NODE_PUBLIC_Y) ||
        xml_value(outline, NODE_PUBLIC).length == 0)
        return xml_require_coordinates(outline, NODE_PUBLIC, fault) &&
               read_public_coordinates(key, outline, fault);
    struct buffer octets = {0};
    const bool read = xml_read_octets(&octets, outline, NODE_PUBLIC, XML_BASE64, fault) &&
                      (point_octets_read(key, NULL, octets.data, octets.length, fault) ||
                       xml_locate(outline, NODE_PUBLIC, fault));
    buffer_free(&octets);
    return read;
}

bool xml_is_other_algorithm(const struct xml_outline *outline)
{
    uint8_t head[64]; /* reaches past any algorithm's OID */
    const struct xml_text text = xml_value(outline, NODE_DER_KEY);
    struct fault ignored;
    size_t count = 0;
    return outline->root == NODE_DER_KEY && outline->flaw.rule == FAULT_NONE &&
           base64_decode_into(head, sizeof head, &count, text.start, text.length, &ignored) &&
           der_identify(head, count < sizeof head ? count : sizeof head).structure != DER_PUBLIC;
}

static bool read_der(struct key *key, const struct xml_outline *outline,
                     const struct codec_options *options, struct fault *fault)
{
    struct buffer der = {0};
    const bool read = xml_read_octets(&der, outline, NODE_DER_KEY, XML_BASE64, fault) &&
                      (der_read(key, der.data, der.length, options, fault) ||
                       xml_locate(outline, NODE_DER_KEY, fault));
    buffer_free(&der);
    return read;
}

bool xml_read_key(struct key *key, const struct xml_outline *outline,
                  const struct codec_options *options, struct fault *fault)
{
    if (outline->flaw.rule != FAULT_NONE) {
        *fault = outline->flaw;
        return false;
    }
    if (outline->root == NODE_DER_KEY)
        return read_der(key, outline, options, fault);
    if (read_domain(key, outline, options, fault) &&
        xml_require(outline, NODE_KEY, NODE_PUBLIC, "PublicKey", fault) &&
        read_public(key, outline, fault))
        return true;
    key_clear(key);
    return false;
}
