#include "codecs/xml/notation.h"

#include "codecs/text/base64.h"
#include "codecs/xml/sieve.h"

#include <openssl/crypto.h>

struct xml_text xml_value(const struct xml_outline *outline, enum xml_node node)
{
    const struct buffer *value = &outline->elements[node].value;
    const char *start = value->length > 0 ? (const char *)value->data : "";
    return (struct xml_text){start, xml_trim(start, value->length)};
}

/* The characters before `first` are a sign. */
static bool check_digits(struct xml_text text, size_t first, enum xml_notation notation,
                         struct fault *fault)
{
    const char *name = notation == XML_HEX ? "hexadecimal" : "decimal";
    if (first == text.length)
        return fault_set(fault, FAULT_SYNTAX, "a %s number is missing", name);
    for (size_t i = first; i < text.length; i++) {
        const int digit = OPENSSL_hexchar2int((unsigned char)text.start[i]);
        if (digit < 0 || digit >= (notation == XML_HEX ? 16 : 10))
            return fault_set(
                fault, FAULT_SYNTAX, "the value is not a number: character %zu is no %s digit%s",
                i + 1, name,
                xml_is_space(text.start[i]) ? " but a space, as where a mail wraps a line" : "");
    }
    return true;
}

static bool too_large(struct fault *fault)
{
    return fault_set(fault, FAULT_LIMIT, "the number is over the limit of any field's size");
}

static bool read_digits(struct nat *number, struct xml_text text, enum xml_notation notation,
                        struct fault *fault)
{
    const bool minus = notation == XML_DECIMAL && text.length > 0 && text.start[0] == '-';
    const bool plus = notation == XML_DECIMAL && text.length > 0 && text.start[0] == '+';
    size_t first = minus || plus;
    if (!check_digits(text, first, notation, fault))
        return false;
    while (first + 1 < text.length && text.start[first] == '0')
        first++;
    if (minus && text.start[first] != '0') /* the schema allows "-0" */
        return fault_set(fault, FAULT_SYNTAX, "the number is negative");
    return (notation == XML_HEX ? nat_from_hex_vartime : nat_from_decimal_vartime)(
               number, text.start + first, text.length - first) ||
           too_large(fault);
}

static bool read_base64_number(struct nat *number, struct xml_text text, struct fault *fault)
{
    struct buffer octets = {0};
    const bool read =
        base64_decode(&octets, text.start, text.length, fault) &&
        (nat_from_octets_vartime(number, octets.data, octets.length) || too_large(fault));
    buffer_free(&octets);
    return read;
}

bool xml_read_number(struct nat *number, const struct xml_outline *outline, enum xml_node node,
                     enum xml_notation notation, struct fault *fault)
{
    const struct xml_text text = xml_value(outline, node);
    return (notation == XML_BASE64 ? read_base64_number(number, text, fault)
                                   : read_digits(number, text, notation, fault)) ||
           xml_locate(outline, node, fault);
}

static bool read_hex_octets(struct buffer *out, struct xml_text text, struct fault *fault)
{
    if (text.length > 0 && !check_digits(text, 0, XML_HEX, fault))
        return false;
    if (text.length % 2 != 0)
        return fault_set(fault, FAULT_SYNTAX, "the count of hexadecimal digits is odd");
    const unsigned char *digits = (const unsigned char *)text.start;
    for (size_t i = 0; i < text.length; i += 2)
        buffer_append_octet(out, (uint8_t)(16 * OPENSSL_hexchar2int(digits[i]) +
                                           OPENSSL_hexchar2int(digits[i + 1])));
    return buffer_check(out, fault);
}

bool xml_read_octets(struct buffer *out, const struct xml_outline *outline, enum xml_node node,
                     enum xml_notation notation, struct fault *fault)
{
    const struct xml_text text = xml_value(outline, node);
    return (notation == XML_BASE64 ? base64_decode(out, text.start, text.length, fault)
                                   : read_hex_octets(out, text, fault)) ||
           xml_locate(outline, node, fault);
}
