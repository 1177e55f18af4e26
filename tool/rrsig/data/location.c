/* LOC records (RFC 1876 section 3), in whole numbers: libldns's floating point rounds otherwise. */
#include "tool/rrsig/data/fields.h"

#define EQUATOR UINT32_C(0x80000000) /* and the prime meridian */
#define LOWEST_ALTITUDE INT64_C(-10000000)
#define GREATEST_SIZE INT64_C(9000000000)

enum {
    MINUTE = 60 * 1000, /* angles are in thousandths of a second, and lengths in centimetres */
    DEGREE = 60 * MINUTE
};

/* Digits with up to `places` of them after a point, times 10^places. */
static bool parse_decimal(struct word word, size_t places, int64_t *value)
{
    struct word fraction = word;
    const struct word whole_text = word_split(&fraction, ".");
    uint32_t whole = 0, part = 0;
    if (fraction.length > places || whole_text.length + fraction.length == 0 ||
        (whole_text.length > 0 && !word_to_number(whole_text, UINT32_MAX, &whole)) ||
        (fraction.length > 0 && !word_to_number(fraction, UINT32_MAX, &part)))
        return false;
    *value = whole;
    for (size_t place = 0; place < places; place++) {
        *value *= 10;
        part *= place < fraction.length ? 1 : 10;
    }
    *value += part;
    return true;
}

static bool take_printed(struct reading *reading, struct word *word)
{
    const bool taken = take_word(reading, word);
    print_word(reading, *word);
    return taken;
}

/* Degrees, perhaps minutes, perhaps seconds, and a direction. */
static bool read_angle(struct reading *reading, uint32_t most, char up, char down, uint32_t *angle)
{
    uint32_t degrees = 0, minutes = 0;
    int64_t thousandths = 0;
    struct word word;
    if (!take_number(reading, most, &degrees) || !take_printed(reading, &word))
        return false;
    if (word_to_number(word, 59, &minutes)) {
        if (!take_printed(reading, &word))
            return false;
        if (parse_decimal(word, 3, &thousandths) && thousandths < MINUTE &&
            !take_printed(reading, &word))
            return false;
    }
    if (word.length != 1 || (word.text[0] != up && word.text[0] != down))
        return refuse_word(reading, word, "minutes, seconds or a direction in its place");
    const uint32_t size = degrees * DEGREE + minutes * MINUTE + (uint32_t)thousandths;
    *angle = word.text[0] == up ? EQUATOR + size : EQUATOR - size;
    return size <= most * DEGREE ||
           fault_set(reading->fault, FAULT_SYNTAX, "an angle is above %u degrees", (unsigned)most);
}

static bool read_length(struct reading *reading, int64_t least, int64_t most, int64_t *length)
{
    struct word word;
    if (!take_printed(reading, &word))
        return false;
    const bool negative = word.text[0] == '-' && least < 0;
    const bool sign = negative || word.text[0] == '+', unit = word.text[word.length - 1] == 'm';
    if (!parse_decimal((struct word){word.text + sign, word.length - sign - unit}, 2, length) ||
        *length > (negative ? -least : most))
        return refuse_word(reading, word, "a length in metres that fits this field");
    *length = negative ? -*length : *length;
    return true;
}

/* A digit and a power of ten. The other digits are dropped, as in the RFC's appendix. */
static uint8_t pack_size(int64_t size)
{
    uint8_t exponent = 0;
    for (; size >= 10; size /= 10)
        exponent++;
    return (uint8_t)(size << 4 | exponent);
}

bool read_location(struct reading *reading)
{
    uint32_t latitude = 0, longitude = 0;
    int64_t altitude = 0, sizes[] = {100, 1000000, 1000}; /* the sphere's, and two precisions */
    if (!read_angle(reading, 90, 'N', 'S', &latitude) ||
        !read_angle(reading, 180, 'E', 'W', &longitude) ||
        !read_length(reading, LOWEST_ALTITUDE, LOWEST_ALTITUDE + UINT32_MAX, &altitude))
        return false;
    append_number(reading->wire, 0, 1); /* the version */
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        if (!reading_ended(reading) && !read_length(reading, 0, GREATEST_SIZE, &sizes[i]))
            return false;
        buffer_append_octet(reading->wire, pack_size(sizes[i]));
    }
    append_number(reading->wire, latitude, 4);
    append_number(reading->wire, longitude, 4);
    append_number(reading->wire, (uint32_t)(altitude - LOWEST_ALTITUDE), 4);
    return true;
}
