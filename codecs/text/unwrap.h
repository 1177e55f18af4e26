/*
 * Takes hex or base64 off text, as people print and paste it. No branch or index depends on a
 * digit's value: only the layout (what is no digit, and where) is public.
 *
 * White space, quotation marks, a mail's ">" and lines that begin with one of "#;$`" are passed
 * over. Hex may have "0x" or "\x" before a group of digits, and one of ":,-" after it. Base64 may
 * be in either alphabet, with its padding or without.
 */
#ifndef CODECS_TEXT_UNWRAP_H
#define CODECS_TEXT_UNWRAP_H

#include "codecs/text/wrapping.h"

/* What the characters of a text allow. Most hex could be base64 as well. */
struct wrapping_shape {
    bool hex, base64;
    size_t digits;
    bool prefixed; /* hex with "0x" */
    size_t end;    /* the first character that neither allows, or the text's length */
};

struct wrapping_shape wrapping_survey(const uint8_t *text, size_t length);

/* The likelier of the two, or WRAPPING_NONE. */
enum wrapping wrapping_of_shape(const struct wrapping_shape *shape);

/* Where a character stands. A zeroed struct is at the start of a text. */
struct text_place {
    size_t line, column; /* from 0 and from 1 */
    bool line_begun, in_comment;
};

/* Zeroed but for `wrapping`, at the start. It holds bits of the octets, so wipe it after use. */
struct unwrapper {
    enum wrapping wrapping;
    struct text_place place;
    size_t digits, pads;
    size_t group; /* hex digits since the last separator */
    bool split;   /* a separator stands in an octet */
    uint32_t bits, spare;
    uint32_t standard, url; /* masks: a digit of that alphabet alone was seen */
};

/* Decodes the next piece into at most `length` octets. FAULT_SYNTAX names the character. */
bool unwrapper_feed(struct unwrapper *unwrapper, uint8_t *octets, size_t *count,
                    const uint8_t *text, size_t length, struct fault *fault);

/* Whether the text may end here. */
bool unwrapper_finish(const struct unwrapper *unwrapper, struct fault *fault);

/* Appends the octets of a text, or unless it is `whole`, of its start. A fault cuts it short. */
bool unwrap(struct buffer *out, enum wrapping wrapping, const uint8_t *text, size_t length,
            bool whole, struct fault *fault);

/* Appends a number in hex, big-endian. It may have an odd count of digits. */
bool unwrap_hex_number(struct buffer *out, const uint8_t *text, size_t length, struct fault *fault);

#endif
