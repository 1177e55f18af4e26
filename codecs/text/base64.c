#include "codecs/text/base64.h"

#include "codecs/text/digits.h"

#include <openssl/crypto.h>
#include <stdio.h>

static uint32_t rank_of(uint32_t c)
{
    return base64_rank(c, BASE64_LAST_DIGITS);
}

/* Appends `count` characters: the digits, then any padding. */
static void encode(struct buffer *out, size_t count, const char *last_digits, const uint8_t *octets,
                   size_t length)
{
    uint8_t *text = buffer_extend(out, count);
    for (size_t at = 0, written = 0; text != NULL && at < length; at += 3) {
        const size_t left = length - at;
        const uint32_t group = (uint32_t)octets[at] << 16 |
                               (left > 1 ? (uint32_t)octets[at + 1] << 8 : 0) |
                               (left > 2 ? octets[at + 2] : 0);
        for (size_t i = 0; i < 4 && written < count; i++)
            text[written++] =
                i <= left ? base64_digit(group >> (18 - 6 * i) & 63, last_digits) : '=';
    }
}

void base64_encode(struct buffer *out, const uint8_t *octets, size_t length)
{
    encode(out, base64_length(length), BASE64_LAST_DIGITS, octets, length);
}

void base64url_encode(struct buffer *out, const uint8_t *octets, size_t length)
{
    encode(out, base64url_length(length), BASE64URL_LAST_DIGITS, octets, length);
}

void base64_encode_lines(struct buffer *out, const uint8_t *octets, size_t length, size_t width)
{
    const size_t step = width / 4 * 3;
    for (size_t at = 0; at < length; at += step) {
        base64_encode(out, octets + at, length - at < step ? length - at : step);
        buffer_append_octet(out, '\n');
    }
}

static bool refuse(struct fault *fault, size_t at, const char *cause)
{
    return fault_set(fault, FAULT_SYNTAX, "character %zu of the base64 %s", at + 1, cause);
}

static bool refuse_character(struct fault *fault, size_t at, uint8_t c)
{
    char cause[sizeof "is not a base64 digit: 'c'"] = "is not a base64 digit";
    if (c > ' ' && c <= '~')
        snprintf(cause, sizeof cause, "is not a base64 digit: '%c'", c);
    return refuse(fault, at, cause);
}

bool base64_decode_into(uint8_t *octets, size_t size, size_t *count, const char *text,
                        size_t length, struct fault *fault)
{
    uint32_t bits = 0, spare = 0;
    size_t digits = 0, pads = 0, last_digit = 0, written = 0;
    for (size_t at = 0; at < length; at++) {
        uint8_t c = (uint8_t)text[at];
        const uint32_t rank = rank_of(c);
        if (declassify_bool(rank == 0)) { /* this is layout, and carries no part of a secret */
            declassify(&c, sizeof c);
            if (c == ' ' || (c >= '\t' && c <= '\r'))
                continue;
            if (c != '=')
                return refuse_character(fault, at, c);
            if (digits % 4 < 2 || digits % 4 + ++pads > 4)
                return refuse(fault, at, "is padding where none belongs");
            continue;
        }
        if (pads > 0)
            return refuse(fault, at, "follows the padding");
        digits++;
        last_digit = at;
        bits = bits << 6 | ((rank - 1) & 63);
        spare += 6;
        if (spare >= 8) {
            spare -= 8;
            if (written < size)
                octets[written] = (uint8_t)(bits >> spare);
            written++;
        }
    }
    if ((digits + pads) % 4 != 0)
        return refuse(fault, last_digit, "ends it within a group of four");
    if (declassify_bool((bits & ((1U << spare) - 1)) != 0)) /* these bits are in no octet */
        return refuse(fault, last_digit, "has spare bits that are not zero");
    *count = written;
    return true;
}

bool base64_decode(struct buffer *out, const char *text, size_t length, struct fault *fault)
{
    const size_t start = out->length, room = length / 4 * 3;
    uint8_t *octets = buffer_extend(out, room);
    if (octets == NULL)
        return fault_out_of_memory(fault);
    size_t count = 0;
    const bool decoded = base64_decode_into(octets, room, &count, text, length, fault);
    OPENSSL_cleanse(octets + count, room - count);
    out->length = start + count;
    return decoded;
}
