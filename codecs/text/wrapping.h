/* Hex, base64 and base64url (RFC 4648) around octets, in constant time. unwrap.h reads them. */
#ifndef CODECS_TEXT_WRAPPING_H
#define CODECS_TEXT_WRAPPING_H

#include "codecs/buffer.h"

enum wrapping {
    WRAPPING_NONE,
    WRAPPING_HEX,
    WRAPPING_BASE64,
    WRAPPING_BASE64URL, /* written without padding */
    WRAPPING_COUNT
};

/* "hex", "base64", "base64url", or "" for none. */
const char *wrapping_name(enum wrapping wrapping);

/* The value of the setting `encoding`, in any letter case. An empty one is WRAPPING_NONE. */
bool wrapping_parse(enum wrapping *wrapping, const char *name, struct fault *fault);

/* The characters that wrapping_put_on appends. */
size_t wrapping_length(enum wrapping wrapping, size_t length);

/* Appends one line, without a line end; or with WRAPPING_NONE, the octets. */
void wrapping_put_on(struct buffer *out, enum wrapping wrapping, const uint8_t *octets,
                     size_t length);

#endif
