#include "codecs/text/wrapping.h"

#include "codecs/text/base64.h"
#include "codecs/text/digits.h"

#include <strings.h>

static const char *const names[WRAPPING_COUNT] = {"", "hex", "base64", "base64url"};

const char *wrapping_name(enum wrapping wrapping)
{
    return names[wrapping];
}

bool wrapping_parse(enum wrapping *wrapping, const char *name, struct fault *fault)
{
    for (enum wrapping named = WRAPPING_NONE; named < WRAPPING_COUNT; named++) {
        if (strcasecmp(name, names[named]) == 0) {
            *wrapping = named;
            return true;
        }
    }
    return fault_set(fault, FAULT_SETTING, "encoding: '%.80s' is not hex, base64 or base64url",
                     name);
}

size_t wrapping_length(enum wrapping wrapping, size_t length)
{
    switch (wrapping) {
    case WRAPPING_HEX:
        return 2 * length;
    case WRAPPING_BASE64:
        return base64_length(length);
    case WRAPPING_BASE64URL:
        return base64url_length(length);
    default:
        return length;
    }
}

static void put_hex(struct buffer *out, const uint8_t *octets, size_t length)
{
    uint8_t *text = buffer_extend(out, 2 * length);
    for (size_t i = 0; text != NULL && i < length; i++) {
        text[2 * i] = hex_digit(octets[i] >> 4);
        text[2 * i + 1] = hex_digit(octets[i] & 15U);
    }
}

void wrapping_put_on(struct buffer *out, enum wrapping wrapping, const uint8_t *octets,
                     size_t length)
{
    if (wrapping == WRAPPING_HEX)
        put_hex(out, octets, length);
    else if (wrapping == WRAPPING_BASE64)
        base64_encode(out, octets, length);
    else if (wrapping == WRAPPING_BASE64URL)
        base64url_encode(out, octets, length);
    else
        buffer_append(out, octets, length);
}
