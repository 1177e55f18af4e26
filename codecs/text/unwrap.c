#include "codecs/text/unwrap.h"

#include "codecs/text/digits.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    LEAST_BASE64_WORD = 16, /* shorter ones are prose, or the numbers of a DNS record */
    DOS_END_OF_FILE = 0x1a
};

/* Moves past a character, given by its layout. Returns it, or a blank for one that is ignored. */
static uint8_t pass(struct text_place *place, uint8_t layout)
{
    if (layout == '\n' || layout == '\r') {
        *place = (struct text_place){.line = place->line + (layout == '\n')};
        return '\n';
    }
    place->column++;
    if (place->in_comment || layout == ' ' || layout == '\t' || layout == '\v' || layout == '\f' ||
        layout == '"' || layout == '\'' || layout == '\0' || layout == DOS_END_OF_FILE ||
        (layout == '>' && !place->line_begun))
        return ' ';
    place->in_comment = !place->line_begun && strchr("#;$`", layout) != NULL;
    place->line_begun = true;
    return place->in_comment ? ' ' : layout;
}

static bool separates_hex(uint8_t layout)
{
    return layout == ':' || layout == ',' || layout == '\\';
}

/* "x" and "-" are digits of base64, so they are told from hex digits by masks alone. */
struct wrapping_shape wrapping_survey(const uint8_t *text, size_t length)
{
    struct wrapping_shape shape = {.hex = true, .base64 = true};
    struct text_place place = {0};
    uint32_t other = 0, prefixes = 0, dashes = 0;
    size_t word = 0, word_before = 0; /* the digits of this word, and of the last on its line */
    for (; shape.end < length && (shape.hex || shape.base64); shape.end++) {
        const uint8_t c = text[shape.end], layout = pass(&place, layout_of(c));
        if (layout == LAYOUT_DIGIT) {
            const uint32_t prefix = mask_equal(c | 0x20U, 'x'), dash = mask_equal(c, '-');
            other |= mask_equal(hex_rank(c), 0) & ~prefix & ~dash;
            prefixes += prefix & 1;
            dashes += dash & 1;
            shape.digits++;
            word++;
            shape.base64 &= word_before >= LEAST_BASE64_WORD || word_before % 4 == 0;
            continue;
        }
        word_before = layout == '\n' ? 0 : word > 0 ? word : word_before;
        word = 0;
        if (layout != ' ' && layout != '\n') {
            shape.base64 &= layout == '=';
            shape.hex &= separates_hex(layout);
        }
        if (!shape.hex && !shape.base64)
            return shape;
    }
    shape.hex = shape.hex && declassify_bool(other == 0); /* the kind of wrapping is public */
    if (shape.hex) {
        declassify(&prefixes, sizeof prefixes); /* in hex these are layout */
        declassify(&dashes, sizeof dashes);
        shape.prefixed = prefixes > 0;
        shape.base64 &= !shape.prefixed;
        const size_t marks = dashes + 2 * (size_t)prefixes;
        shape.digits -= marks < shape.digits ? marks : shape.digits;
    }
    return shape;
}

enum wrapping wrapping_of_shape(const struct wrapping_shape *shape)
{
    if (shape->digits == 0)
        return WRAPPING_NONE;
    return shape->hex ? WRAPPING_HEX : shape->base64 ? WRAPPING_BASE64 : WRAPPING_NONE;
}

static bool refuse(const struct unwrapper *unwrapper, uint8_t c, const char *cause,
                   struct fault *fault)
{
    const struct text_place *place = &unwrapper->place;
    if (c > ' ' && c <= '~')
        fault_set(fault, FAULT_SYNTAX, "'%c' %s", c, cause);
    else
        fault_set(fault, FAULT_SYNTAX, "the octet %02X %s", c, cause);
    return fault_locate(fault, "line %zu, column %zu", place->line + 1, place->column);
}

static void take_bits(struct unwrapper *unwrapper, uint32_t rank, uint32_t width)
{
    unwrapper->bits = unwrapper->bits << width | ((rank - 1) & ((1U << width) - 1));
    unwrapper->spare += width;
    unwrapper->digits++;
}

/* The 0 of "0x" was taken for a digit. It is given back, so it must not have ended an octet. */
static bool take_hex_prefix(struct unwrapper *unwrapper)
{
    if (unwrapper->group != 1 || unwrapper->spare != 4 ||
        !declassify_bool((unwrapper->bits & 15) == 0))
        return false;
    unwrapper->bits >>= 4;
    unwrapper->spare -= 4;
    unwrapper->digits--;
    unwrapper->group = 0;
    return true;
}

static bool take_hex(struct unwrapper *unwrapper, uint8_t c, uint8_t layout, struct fault *fault)
{
    const uint32_t rank = hex_rank(c);
    if (layout == LAYOUT_DIGIT && declassify_bool(rank != 0)) {
        take_bits(unwrapper, rank, 4);
        unwrapper->group++;
        return !unwrapper->split ||
               fault_set(fault, FAULT_SYNTAX,
                         "line %zu, column %zu: the group of hex digits before this ends in half "
                         "an octet",
                         unwrapper->place.line + 1, unwrapper->place.column);
    }
    if (layout == LAYOUT_DIGIT) {
        declassify(&c, sizeof c); /* no digit of hex, so no part of a secret */
        layout = c;
    }
    if ((layout | 0x20) == 'x' && (unwrapper->group == 0 || take_hex_prefix(unwrapper)))
        return true;
    if (layout != ' ' && layout != '\n' && layout != '-' && !separates_hex(layout))
        return refuse(unwrapper, layout, "is not a hex digit", fault);
    unwrapper->split = layout != '\n' && unwrapper->digits % 2 != 0;
    unwrapper->group = 0;
    return true;
}

static bool take_base64(struct unwrapper *unwrapper, uint8_t c, uint8_t layout, struct fault *fault)
{
    if (layout == ' ' || layout == '\n')
        return true;
    if (layout == '=')
        return (unwrapper->digits % 4 >= 2 && unwrapper->digits % 4 + ++unwrapper->pads <= 4) ||
               refuse(unwrapper, layout, "is padding where none belongs", fault);
    if (layout != LAYOUT_DIGIT)
        return refuse(unwrapper, layout, "is not a base64 digit", fault);
    if (unwrapper->pads > 0)
        return fault_set(fault, FAULT_SYNTAX, "line %zu: the base64 goes on after its padding",
                         unwrapper->place.line + 1);
    const uint32_t standard = base64_rank(c, BASE64_LAST_DIGITS);
    const uint32_t url = base64_rank(c, BASE64URL_LAST_DIGITS);
    unwrapper->standard |= mask_equal(url, 0);
    unwrapper->url |= mask_equal(standard, 0);
    take_bits(unwrapper, standard | url, 6);
    return true;
}

bool unwrapper_feed(struct unwrapper *unwrapper, uint8_t *octets, size_t *count,
                    const uint8_t *text, size_t length, struct fault *fault)
{
    const bool hex = unwrapper->wrapping == WRAPPING_HEX;
    *count = 0;
    for (size_t at = 0; at < length; at++) {
        const uint8_t layout = pass(&unwrapper->place, layout_of(text[at]));
        if (!(hex ? take_hex : take_base64)(unwrapper, text[at], layout, fault))
            return false;
        if (unwrapper->spare >= 8) {
            unwrapper->spare -= 8;
            octets[(*count)++] = (uint8_t)(unwrapper->bits >> unwrapper->spare);
        }
    }
    return true;
}

bool unwrapper_finish(const struct unwrapper *unwrapper, struct fault *fault)
{
    const size_t digits = unwrapper->digits, pads = unwrapper->pads;
    if (unwrapper->wrapping == WRAPPING_HEX)
        return digits % 2 == 0 || fault_set(fault, FAULT_TRUNCATED,
                                            "the hex has an odd number of digits, %zu", digits);
    if (digits % 4 == 1 || (pads > 0 && (digits + pads) % 4 != 0))
        return fault_set(fault, FAULT_TRUNCATED, "the base64 ends within a group of four");
    /* Neither holds for sound text, and the spare bits are in no octet. */
    if (declassify_bool((unwrapper->standard & unwrapper->url) != 0))
        return fault_set(fault, FAULT_SYNTAX, "the base64 mixes '+' or '/' with '-' or '_'");
    return declassify_bool((unwrapper->bits & ((1U << unwrapper->spare) - 1)) == 0) ||
           fault_set(fault, FAULT_SYNTAX,
                     "the base64's last digit has spare bits that are not zero; is it cut short?");
}

static bool append_decoded(struct buffer *out, struct unwrapper *unwrapper, const uint8_t *text,
                           size_t length, struct fault *fault)
{
    const size_t start = out->length;
    size_t count = 0;
    uint8_t *octets = buffer_extend(out, length);
    if (octets == NULL)
        return fault_out_of_memory(fault);
    const bool done = unwrapper_feed(unwrapper, octets, &count, text, length, fault);
    memset(octets + count, 0, length - count);
    out->length = start + count;
    return done;
}

bool unwrap(struct buffer *out, enum wrapping wrapping, const uint8_t *text, size_t length,
            bool whole, struct fault *fault)
{
    struct unwrapper unwrapper = {.wrapping = wrapping};
    const bool done = append_decoded(out, &unwrapper, text, length, fault) &&
                      (!whole || unwrapper_finish(&unwrapper, fault));
    OPENSSL_cleanse(&unwrapper, sizeof unwrapper);
    return done;
}

bool unwrap_hex_number(struct buffer *out, const uint8_t *text, size_t length, struct fault *fault)
{
    struct unwrapper unwrapper = {.wrapping = WRAPPING_HEX};
    const size_t start = out->length;
    const bool done = append_decoded(out, &unwrapper, text, length, fault);
    if (done && unwrapper.spare > 0) {
        buffer_append_octet(out, (uint8_t)(unwrapper.bits << 4));
        for (size_t i = out->length; i-- > start;)
            out->data[i] = (uint8_t)(out->data[i] >> 4 | (i > start ? out->data[i - 1] << 4 : 0));
    }
    OPENSSL_cleanse(&unwrapper, sizeof unwrapper);
    return done && buffer_check(out, fault);
}
