/* One record's data on its way from a zone file's text to octets, and to the text that we print. */
#ifndef TOOL_RRSIG_DATA_READING_H
#define TOOL_RRSIG_DATA_READING_H

#include "codecs/dns/name.h"

struct reading {
    struct word rest;
    const struct dns_name *origin;
    bool lowers_names;   /* RFC 4034 section 6.2 */
    struct buffer *wire; /* canonical; room for one octet at least, so `data` is never NULL */
    struct buffer *text; /* needs no origin, and every reader takes it the same way */
    struct fault *fault;
};

/* Reads one field or several, and prints each after a space. */
typedef bool field_fn(struct reading *reading);

/* As BIND cuts them: a quote ends a word, so a"b" is two. The text keeps its escapes. */
struct token {
    struct word text;
    bool quoted;
};

bool reading_ended(const struct reading *reading);
bool take_token(struct reading *reading, struct token *token);
bool take_word(struct reading *reading, struct word *word); /* one without quotes */

/* "'WORD' is not WANTED". Returns false. */
bool refuse_word(struct reading *reading, struct word word, const char *wanted);

void print_word(struct reading *reading, struct word word);

/* Takes and prints a number. */
bool take_number(struct reading *reading, uint32_t most, uint32_t *value);

/* Big-endian. */
void append_number(struct buffer *out, size_t value, size_t width);

/* These append to `out` and print nothing. Hexadecimal digits may have separators anywhere. */
bool decode_string(struct reading *reading, struct buffer *out, struct word text);
bool decode_hex(struct reading *reading, struct word text, char separator);
bool decode_address(struct reading *reading, uint8_t *octets, size_t size, struct word text);

/* Between quotes, with an escape for all that needs one there. */
void append_quoted(struct buffer *out, const uint8_t *octets, size_t length);

/* With a terminator, for the C library and libldns. False if it does not fit or has a zero. */
bool word_copy(char *text, size_t size, struct word word);

#endif
