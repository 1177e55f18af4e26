/*
 * Cuts XML into pieces that Expat can parse in bounded memory. Expat holds a comment, a processing
 * instruction or an attribute whole, however long it is, so the sieve empties the first two and
 * replaces an overlong value. It finds only where markup begins and ends: Expat judges the rest.
 *
 * Keys are ASCII. Each other octet becomes "_" and two hex digits, which is legal in names and text
 * alike, so Expat needs to know no encoding. Text outside any element, such as a shell's prompt,
 * loses what Expat would take for markup.
 */
#ifndef CODECS_XML_SIEVE_H
#define CODECS_XML_SIEVE_H

#include "codecs/text/source.h"
#include "codecs/xml/code_page.h"

enum {
    XML_MAX_VALUE = 64 * 1024,   /* octets of one number */
    XML_MAX_MARKUP = 1024 * 1024 /* of one tag or DOCTYPE, overlong values aside */
};

/* Stands for an attribute's value of more than XML_MAX_VALUE octets. */
#define XML_OVERLONG "_overlong_"

enum xml_piece_kind {
    XML_PIECE_CONTENT, /* leaves no markup open */
    XML_PIECE_CDATA,   /* ends within a CDATA section */
    XML_PIECE_DOCTYPE, /* one declaration, alone */
    XML_PIECE_END
};

struct xml_piece {
    enum xml_piece_kind kind;
    const uint8_t *text; /* valid until the next call */
    size_t length;
    size_t line; /* where it begins; its own line feeds count on from there */
};

enum xml_sieve_state {
    SIEVE_TEXT,
    SIEVE_REFERENCE,
    SIEVE_OPENING, /* after "<", until the kind of markup is known */
    SIEVE_TAG,     /* or a declaration */
    SIEVE_VALUE,
    SIEVE_OVERLONG,
    SIEVE_COMMENT,
    SIEVE_INSTRUCTION,
    SIEVE_CDATA
};

/* Zeroed, but for the source. */
struct xml_sieve {
    struct source *source;
    const uint8_t *input;
    size_t input_length;
    bool started, after_return;
    struct xml_code_page code_page;
    size_t lines; /* that have ended */

    struct buffer text;
    enum xml_sieve_state state;
    size_t markup_start, markup_line;
    size_t part_start; /* of the quoted value, or of the opening */
    uint8_t quote;
    size_t run;          /* of the "-", "?" or "]" that may end the markup */
    size_t declarations; /* that are open: the DOCTYPE, and one within it */
    size_t depth;        /* of the open elements */
    bool in_name;        /* of what may be a root's tag, or prose */
    bool cut_soon;       /* where the markup ends */
    bool doctype_ended;
    bool held; /* the last piece stopped short of the markup, which is yet to be given */
};

bool xml_sieve_next(struct xml_sieve *sieve, struct xml_piece *piece, struct fault *fault);
void xml_sieve_free(struct xml_sieve *sieve);

/* Whether text begins with "<", but not as an address or a link in a mail does. */
bool xml_opens_markup(const uint8_t *text, size_t length);

static inline bool xml_is_space(char c)
{
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
}

/* The length without trailing white space. */
static inline size_t xml_trim(const char *text, size_t length)
{
    while (length > 0 && xml_is_space(text[length - 1]))
        length--;
    return length;
}

#endif
