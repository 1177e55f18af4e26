/*
 * Base64 (RFC 4648 section 4). libcrypto's looks digits up in a table and passes over some junk,
 * so it serves neither private keys nor strict input. Here no branch or index depends on a digit's
 * value: only the layout (where white space, padding and faults are) is public.
 */
#ifndef CODECS_TEXT_BASE64_H
#define CODECS_TEXT_BASE64_H

#include "codecs/buffer.h"

/* The characters that `length` octets take, without line breaks. */
static inline size_t base64_length(size_t length)
{
    return (length + 2) / 3 * 4;
}

static inline size_t base64url_length(size_t length)
{
    return (4 * length + 2) / 3;
}

/* Both append one line, without a line end. Base64url (section 5) gets no padding, as in JOSE. */
void base64_encode(struct buffer *out, const uint8_t *octets, size_t length);
void base64url_encode(struct buffer *out, const uint8_t *octets, size_t length);

/* Appends lines of `width` characters, a multiple of 4, each ended by a line feed. */
void base64_encode_lines(struct buffer *out, const uint8_t *octets, size_t length, size_t width);

/*
 * Appends the octets, or nothing. White space may stand anywhere. The padding must be exact and the
 * spare bits zero. FAULT_SYNTAX names the character, counted from 1.
 */
bool base64_decode(struct buffer *out, const char *text, size_t length, struct fault *fault);

/* The same into the caller's memory. `count` is the full length, even if `size` cut the output. */
bool base64_decode_into(uint8_t *octets, size_t size, size_t *count, const char *text,
                        size_t length, struct fault *fault);

#endif
