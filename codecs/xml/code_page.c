#include "codecs/xml/code_page.h"

#include <string.h>

enum {
    DECLARATION_SIZE = 96,
    LEAST_SECOND_OCTET = 0x40 /* but for GB18030's digits, which are harmless in names and text */
};

/* The first declaration's letters and digits, in lower case. */
static void squeeze_declaration(char text[DECLARATION_SIZE], const uint8_t *head, size_t length)
{
    size_t count = 0, at = 0;
    while (at + 1 < length && !(head[at] == '<' && head[at + 1] == '?'))
        at++;
    for (; at < length && head[at] != '>' && count + 1 < DECLARATION_SIZE; at++) {
        const uint8_t lower = head[at] | 0x20;
        if ((lower >= 'a' && lower <= 'z') || (head[at] >= '0' && head[at] <= '9'))
            text[count++] = (char)lower;
    }
    text[count] = '\0';
}

static bool has_any(const char *text, const char *const *parts)
{
    while (*parts != NULL && strstr(text, *parts) == NULL)
        parts++;
    return *parts != NULL;
}

struct xml_code_page xml_code_page_of(const uint8_t *head, size_t length)
{
    static const char *const japanese[] = {"shiftjis", "sjis", "mskanji", "31j", "932", NULL};
    static const char *const others[] = {"big5", "950", "gb", "936", "ksc", "949", "uhc", NULL};
    char declaration[DECLARATION_SIZE];
    squeeze_declaration(declaration, head, length);
    const char *name = strstr(declaration, "encoding");
    struct xml_code_page page = {.declared = XML_HIGH_BIT_TELLS};
    if (name != NULL && has_any(name, japanese))
        page.declared = XML_SHIFT_JIS;
    else if (name != NULL && has_any(name, others))
        page.declared = XML_DOUBLE_OCTET;
    return page;
}

bool xml_declares_foreign_code_page(const uint8_t *head, size_t length)
{
    static const char opening[] = "<?xml";
    static const char *const familiar[] = {"utf", "ucs", "ascii", "8859", "latin", "125", NULL};
    if (length < strlen(opening) || memcmp(head, opening, strlen(opening)) != 0)
        return false;
    char declaration[DECLARATION_SIZE];
    squeeze_declaration(declaration, head, length);
    const char *name = strstr(declaration, "encoding");
    return name != NULL && !has_any(name, familiar);
}

static void follow_utf8(struct xml_code_page *page, uint8_t octet)
{
    const bool continues = (octet & 0xc0) == 0x80;
    page->not_utf8 |= continues != (page->utf8_owed > 0);
    if (continues && page->utf8_owed > 0)
        page->utf8_owed--;
    else
        page->utf8_owed = (uint8_t)((octet >= 0xc0) + (octet >= 0xe0) + (octet >= 0xf0));
}

bool xml_code_page_take(struct xml_code_page *page, uint8_t octet)
{
    if (page->declared == XML_HIGH_BIT_TELLS)
        return octet < 0x80;
    follow_utf8(page, octet);
    const bool second = page->after_lead && octet >= LEAST_SECOND_OCTET;
    const bool alone = page->declared == XML_SHIFT_JIS && octet >= 0xa1 && octet <= 0xdf;
    page->after_lead = !second && !alone && octet > 0x80;
    return octet < 0x80 && !(second && page->not_utf8);
}
