#include "codecs/text/unicode.h"

#include "arith/taint.h"
#include "codecs/text/search.h"

enum {
    BYTE_ORDER_MARK = 0xfeff,
    REPLACEMENT = 0xfffd,
    HIGH_SURROGATE = 0xd800,
    LOW_SURROGATE = 0xdc00,
    SURROGATE_COUNT = 0x400,
    LAST_CHARACTER = 0x10ffff,
    LEAST_CHARACTERS = 16, /* to judge an encoding by */
    QUICK_LOOK = 128,
    DOS_END_OF_FILE = 0x1a,
    ESCAPE = 0x1b
};

static uint32_t unit_at(const struct encoding *encoding, const uint8_t *octets)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding->unit; i++)
        unit = unit << 8 | octets[encoding->big_endian ? i : encoding->unit - 1 - i];
    return unit;
}

/* The input may be a private key, so octets are counted without a branch. 1 if c < limit. */
static size_t is_below(uint32_t c, uint32_t limit)
{
    return (size_t)(((uint64_t)c - limit) >> 63);
}

static size_t is_control(uint32_t c)
{
    return is_below(c, ' ') - is_below(c - '\t', '\r' - '\t' + 1) -
           is_below(c - DOS_END_OF_FILE, ESCAPE - DOS_END_OF_FILE + 1);
}

/* No control characters but a last one, and a quarter ASCII: random octets never pass. */
bool encoding_reads_as_text(const struct encoding *encoding, const uint8_t *head, size_t length)
{
    const size_t count = length / encoding->unit;
    size_t ascii = 0, wrong = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        const uint32_t c = unit_at(encoding, head + i * encoding->unit);
        wrong += is_control(c) + 1 - is_below(c, LAST_CHARACTER + 1);
        ascii += is_below(c, 0x80);
        /* Spares the usual input, whose verdict is plain and public by now. */
        if (i == QUICK_LOOK && declassify_bool(ascii == 0))
            return false;
    }
    return count >= LEAST_CHARACTERS && declassify_bool((wrong == 0) & (ascii * 4 >= count));
}

struct encoding encoding_detect(const uint8_t *head, size_t length)
{
    /* UTF-32's little-endian mark begins with UTF-16's. */
    static const struct encoding wide[] = {
        {4, false, 0}, {4, true, 0}, {2, false, 0}, {2, true, 0}};
    const size_t count = sizeof wide / sizeof *wide;

    if (text_has_at((struct text){head, length}, 0, "\xef\xbb\xbf"))
        return (struct encoding){1, false, 3};
    for (size_t i = 0; i < count; i++)
        if (length >= wide[i].unit && declassify_bool(unit_at(&wide[i], head) == BYTE_ORDER_MARK))
            return (struct encoding){wide[i].unit, wide[i].big_endian, wide[i].unit};
    for (size_t i = 0; i < count; i++)
        if (encoding_reads_as_text(&wide[i], head, length))
            return wide[i];
    return (struct encoding){1, false, 0};
}

static bool controls_within(const uint8_t *octets, size_t length, size_t most)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += is_control(octets[i]);
    return declassify_bool(count <= most); /* the kind of file is public */
}

bool encoding_is_clean_text(const uint8_t *octets, size_t length)
{
    return controls_within(octets, length, 0);
}

bool encoding_is_text(const uint8_t *octets, size_t length)
{
    return controls_within(octets, length, length / 64);
}

/* A stray is an octet that breaks UTF-8, other than Latin-1's no-break space. */
bool encoding_is_plain_text(const uint8_t *octets, size_t length)
{
    size_t ascii = 0, controls = 0, strays = 0;
    size_t owed = 0; /* a bit for each octet that must continue a character */
    for (size_t i = 0; i < length; i++) {
        const uint32_t c = octets[i];
        const size_t continues = is_below(c - 0x80, 0x40), leads = 1 - is_below(c, 0xc0);
        ascii += is_below(c, 0x80);
        controls += i + 1 < length ? is_control(c) : 0;
        strays += (continues ^ (owed & 1)) & (1 - is_below(c - 0xa0, 1));
        owed = owed >> 1 | leads | (1 - is_below(c, 0xe0)) << 1 | (1 - is_below(c, 0xf0)) << 2;
    }
    return declassify_bool((ascii * 3 >= length) & (controls <= length / 64) &
                           (strays <= length / 32));
}

static size_t write_utf8(uint8_t *utf8, uint32_t c)
{
    static const uint8_t lead[] = {0, 0x00, 0xc0, 0xe0, 0xf0};
    const size_t length = c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, c >>= 6)
        utf8[i] = (uint8_t)(0x80 | (c & 0x3f));
    utf8[0] = (uint8_t)(lead[length] | c);
    return length;
}

size_t encoding_to_utf8(const struct encoding *encoding, uint8_t utf8[ENCODING_MAX_CHARACTER],
                        size_t *utf8_length, const uint8_t *octets, size_t length)
{
    if (length < encoding->unit) {
        *utf8_length = write_utf8(utf8, REPLACEMENT);
        return length;
    }
    size_t used = encoding->unit;
    uint32_t c = unit_at(encoding, octets);
    if (used == 2 && length >= 4 && c - HIGH_SURROGATE < SURROGATE_COUNT) {
        const uint32_t low = unit_at(encoding, octets + 2) - LOW_SURROGATE;
        if (low < SURROGATE_COUNT) {
            c = 0x10000 + (c - HIGH_SURROGATE) * SURROGATE_COUNT + low;
            used = 4;
        }
    }
    const bool broken = c > LAST_CHARACTER || c - HIGH_SURROGATE < 2 * SURROGATE_COUNT;
    *utf8_length = write_utf8(utf8, broken ? REPLACEMENT : c);
    return used;
}

/* Unicode's White_Space, and the format characters that web pages and mail programs slip in. */
static enum pasted_character kind_of(uint32_t c)
{
    static const struct {
        uint16_t first, last;
        enum pasted_character kind;
    } ranges[] = {
        {0x00a0, 0x00a0, PASTED_SPACE},     {0x00ad, 0x00ad, PASTED_INVISIBLE},
        {0x1680, 0x1680, PASTED_SPACE},     {0x2000, 0x200a, PASTED_SPACE},
        {0x200b, 0x200f, PASTED_INVISIBLE}, {0x2028, 0x2029, PASTED_SPACE},
        {0x202a, 0x202e, PASTED_INVISIBLE}, {0x202f, 0x202f, PASTED_SPACE},
        {0x205f, 0x205f, PASTED_SPACE},     {0x2060, 0x2069, PASTED_INVISIBLE},
        {0x3000, 0x3000, PASTED_SPACE},     {BYTE_ORDER_MARK, BYTE_ORDER_MARK, PASTED_INVISIBLE},
    };
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
        if (c >= ranges[i].first && c <= ranges[i].last)
            return ranges[i].kind;
    return PASTED_VISIBLE;
}

size_t encoding_judge_pasted(enum pasted_character *kind, const uint8_t *octets, size_t length)
{
    const uint8_t lead = octets[0];
    const size_t size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc2 ? 2 : 1;
    uint32_t c = lead & (0x7fU >> size);
    size_t used = 1;
    for (; used < size && used < length && (octets[used] & 0xc0) == 0x80; used++)
        c = c << 6 | (octets[used] & 0x3fU);
    if (size > 1 && used == size) {
        *kind = kind_of(c);
        return size;
    }
    *kind = lead == 0xa0 ? PASTED_SPACE : PASTED_VISIBLE; /* Latin-1's no-break space */
    return 1;
}
