#include "codecs/signature/text.h"

#include "codecs/text/base64.h"
#include "codecs/text/digits.h"
#include "codecs/text/source.h"
#include "codecs/text/unicode.h"
#include "codecs/text/unwrap.h"

#include <string.h>

enum {
    TEXT_LIMIT = 1024 * 1024, /* a JWS holds its payload */
    LEAST_DIGITS = 16         /* so that a binary signature never passes for text */
};

static bool read_text(struct buffer *text, void (*treat)(struct source *), const uint8_t *input,
                      size_t length, struct fault *fault)
{
    struct memory_input memory = {input, length};
    struct source *source = source_new(source_read_memory, &memory, fault);
    if (source == NULL)
        return false;
    treat(source);
    const bool read = source_read_all(source, text, TEXT_LIMIT, fault);
    source_free(source);
    return read;
}

static bool is_allowed(const struct signature_format *format, uint8_t c)
{
    if (c == ' ' || (c >= '\t' && c <= '\r'))
        return true;
    if (format->wrapping == WRAPPING_HEX)
        return hex_rank(c) != 0;
    return base64_rank(c, BASE64URL_LAST_DIGITS) != 0 || (c == '=' && !format->unpadded);
}

static bool decode(struct buffer *out, const struct signature_format *format, const uint8_t *text,
                   size_t length, struct fault *fault)
{
    if (format->wrapping == WRAPPING_BASE64)
        return base64_decode(out, (const char *)text, length, fault);
    for (size_t at = 0; at < length; at++)
        if (!is_allowed(format, text[at]))
            return fault_set(fault, FAULT_SYNTAX, "character %zu is not a %s digit", at + 1,
                             wrapping_name(format->wrapping));
    return unwrap(out, format->wrapping, text, length, true, fault);
}

bool signature_text_decode(struct buffer *out, const struct signature_format *format,
                           const uint8_t *text, size_t length, struct fault *fault)
{
    /* UTF-16 and UTF-32 have a zero in an ASCII character, and a byte-order mark is not ASCII. */
    if (length < 2 || (text[0] != 0 && text[0] < 0x80 && text[1] != 0))
        return decode(out, format, text, length, fault);
    struct buffer plain = {0};
    const bool decoded = read_text(&plain, source_as_text, text, length, fault) &&
                         decode(out, format, plain.data, plain.length, fault);
    buffer_free(&plain);
    return decoded;
}

/* Where the signature begins in "SHA2-256(file)= 3045..." or in "eyJ...header.payload.signature".
 */
static size_t find_start(const char *text)
{
    const char *label_end = strstr(text, ")= ");
    if (label_end != NULL)
        return (size_t)(label_end - text) + strlen(")= ");
    const char *first = strchr(text, '.'), *second = first != NULL ? strchr(first + 1, '.') : NULL;
    const bool jws = second != NULL && strncmp(text + strspn(text, " \t\r\n\""), "ey", 2) == 0 &&
                     strcspn(first, " \t") > (size_t)(second - first);
    return jws ? (size_t)(second + 1 - text) : 0;
}

bool signature_text_unwrap(struct buffer *out, enum wrapping *wrapping, const uint8_t *input,
                           size_t length, struct fault *fault)
{
    struct buffer text = {0};
    *wrapping = WRAPPING_NONE;
    if (encoding_detect(input, length).unit == 1 && !encoding_is_text(input, length - (length > 0)))
        return true;
    bool done = read_text(&text, source_as_pasted, input, length, fault);
    if (done) {
        const size_t start = find_start((const char *)text.data);
        const struct wrapping_shape shape = wrapping_survey(text.data + start, text.length - start);
        if (shape.digits >= LEAST_DIGITS)
            *wrapping = wrapping_of_shape(&shape);
        if (*wrapping == WRAPPING_BASE64 &&
            strpbrk((const char *)text.data + start, "+/=") == NULL &&
            (strpbrk((const char *)text.data + start, "-_") != NULL || shape.digits % 4 != 0))
            *wrapping = WRAPPING_BASE64URL;
        done = *wrapping == WRAPPING_NONE ||
               unwrap(out, *wrapping, text.data + start, text.length - start, true, fault);
    }
    buffer_free(&text);
    return done;
}
