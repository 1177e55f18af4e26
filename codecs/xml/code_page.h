/*
 * Tells ASCII from the octets of other characters. In most code pages the high bit does. In
 * Shift_JIS, Big5 and GBK a character's second octet may look like "[", "]" or "|".
 */
#ifndef CODECS_XML_CODE_PAGE_H
#define CODECS_XML_CODE_PAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct xml_code_page {
    enum {
        XML_HIGH_BIT_TELLS,
        XML_SHIFT_JIS, /* A1 to DF stand alone */
        XML_DOUBLE_OCTET
    } declared;
    bool after_lead;
    /* People save a file as UTF-8 and leave its declaration, which counts only once that fails. */
    bool not_utf8;
    uint8_t utf8_owed;
};

/* By the XML declaration among a document's first octets, if there is one. */
struct xml_code_page xml_code_page_of(const uint8_t *head, size_t length);

/*
 * Whether the input begins by declaring a code page in which what would be a no-break space or an
 * invisible character may be part of a name. Such a document is not to be read as pasted text.
 */
bool xml_declares_foreign_code_page(const uint8_t *head, size_t length);

/* Takes every octet in turn. Whether this one is an ASCII character. */
bool xml_code_page_take(struct xml_code_page *page, uint8_t octet);

#endif
