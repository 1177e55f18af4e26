/* Signatures as text. They are public, so all of this may branch on them. */
#ifndef CODECS_SIGNATURE_TEXT_H
#define CODECS_SIGNATURE_TEXT_H

#include "codecs/signature/formats.h"

/* Appends the octets of a text format's signature: its own digits and white space, and no more. */
bool signature_text_decode(struct buffer *out, const struct signature_format *format,
                           const uint8_t *text, size_t length, struct fault *fault);

/*
 * Gives an empty buffer the octets inside pasted hex or base64, a whole JWS, or the line that
 * `openssl dgst -hex` prints. `wrapping` receives WRAPPING_NONE if the input is none of these.
 */
bool signature_text_unwrap(struct buffer *out, enum wrapping *wrapping, const uint8_t *input,
                           size_t length, struct fault *fault);

#endif
