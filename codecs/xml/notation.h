/* Numbers and octet strings as XML Schema spells them. A fault names the line and the element. */
#ifndef CODECS_XML_NOTATION_H
#define CODECS_XML_NOTATION_H

#include "codecs/xml/outline.h"

enum xml_notation {
    XML_DECIMAL, /* xs:nonNegativeInteger */
    XML_HEX,     /* xs:hexBinary; a number may lack its leading zero */
    XML_BASE64   /* ds:CryptoBinary */
};

struct xml_text {
    const char *start;
    size_t length;
};

/* Without the white space around it. */
struct xml_text xml_value(const struct xml_outline *outline, enum xml_node node);

bool xml_read_number(struct nat *number, const struct xml_outline *outline, enum xml_node node,
                     enum xml_notation notation, struct fault *fault);

/* Appends hex or base64. */
bool xml_read_octets(struct buffer *out, const struct xml_outline *outline, enum xml_node node,
                     enum xml_notation notation, struct fault *fault);

#endif
