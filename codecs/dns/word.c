#include "codecs/dns/word.h"

#include "codecs/text/digits.h"

#include <string.h>

static int lower_case(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool is_among(char c, const char *characters)
{
    while (*characters != '\0' && *characters != c)
        characters++;
    return *characters != '\0';
}

struct word word_trim(struct word word)
{
    for (; word.length > 0 && (unsigned char)word.text[0] <= ' '; word.length--)
        word.text++;
    while (word.length > 0 && (unsigned char)word.text[word.length - 1] <= ' ')
        word.length--;
    return word;
}

bool word_has(struct word word, char c)
{
    bool has = false;
    for (size_t i = 0; i < word.length; i++)
        has |= word.text[i] == c;
    return declassify_bool(has);
}

bool word_is_numeral(struct word word)
{
    uint32_t all = UINT32_MAX;
    for (size_t i = strlen("CLASS"); i < word.length; i++) {
        const uint32_t c = (uint8_t)word.text[i], lower = c | 0x20;
        all &= mask_within(c, '0', '9') | mask_equal(lower, 's') | mask_equal(lower, 'm') |
               mask_equal(lower, 'h') | mask_equal(lower, 'd') | mask_equal(lower, 'w');
    }
    /* A random key of 224 bits in hex is one with a chance of 2^-27. */
    return declassify_bool(all != 0);
}

bool word_is_padded_code(struct word word)
{
    uint32_t zeros = UINT32_MAX;
    for (size_t i = strlen("CLASS"); i + strlen("65535") < word.length; i++)
        zeros &= mask_equal((uint8_t)word.text[i], '0');
    return declassify_bool(zeros != 0);
}

struct word word_split(struct word *rest, const char *separators)
{
    struct word first = {rest->text, 0};
    while (first.length < rest->length && !is_among(first.text[first.length], separators))
        first.length++;
    const size_t used = first.length + (first.length < rest->length);
    *rest = (struct word){rest->text + used, rest->length - used};
    return first;
}

bool word_equals(struct word a, struct word b)
{
    size_t same = 0;
    while (same < a.length && same < b.length &&
           lower_case(a.text[same]) == lower_case(b.text[same]))
        same++;
    return same == a.length && same == b.length;
}

bool word_to_number(struct word word, uint32_t max, uint32_t *value)
{
    if (word_may_be_secret(word))
        return false;
    uint64_t number = 0;
    for (size_t i = 0; i < word.length; i++) {
        if (!word_is_digit(word.text[i]))
            return false;
        number = number * 10 + (uint64_t)(word.text[i] - '0');
        if (number > max)
            return false;
    }
    *value = (uint32_t)number;
    return word.length > 0;
}

bool word_to_code(struct word word, const struct mnemonic *table, const char *prefix,
                  uint32_t *value)
{
    if (word_may_be_secret(word))
        return false;
    const int initial = (word.length > 0 ? word.text[0] : '\0') | 0x20; /* rules most names out */
    for (; table->name != NULL; table++)
        if ((table->name[0] | 0x20) == initial && word_is(word, table->name)) {
            *value = table->value;
            return true;
        }
    if (prefix == NULL)
        return false;
    const size_t skip = strlen(prefix);
    return word.length > skip && word_is((struct word){word.text, skip}, prefix) &&
           word_to_number((struct word){word.text + skip, word.length - skip}, UINT16_MAX, value);
}

bool word_take_octet(struct word *text, uint8_t *octet)
{
    const bool escaped = text->text[0] == '\\';
    const bool decimal = escaped && text->length > 1 && word_is_digit(text->text[1]);
    const size_t length = decimal ? 4 : 1U + escaped;
    uint32_t value = 0;
    if (text->length < length ||
        (decimal && !word_to_number((struct word){text->text + 1, 3}, UINT8_MAX, &value)))
        return false;
    *octet = decimal ? (uint8_t)value : (uint8_t)text->text[length - 1];
    *text = (struct word){text->text + length, text->length - length};
    return true;
}

bool word_to_ttl(struct word word, uint32_t *seconds)
{
    static const struct mnemonic units[] = {{"", 1},      {"s", 1},      {"m", 60}, {"h", 3600},
                                            {"d", 86400}, {"w", 604800}, {0}};
    if (word_may_be_secret(word))
        return false;
    uint64_t total = 0;
    for (size_t at = 0; at < word.length; at++) {
        const size_t first = at;
        while (at < word.length && word_is_digit(word.text[at]))
            at++;
        uint32_t count, unit;
        if (!word_to_number((struct word){word.text + first, at - first}, UINT32_MAX, &count) ||
            !word_to_code((struct word){word.text + at, at < word.length}, units, NULL, &unit))
            return false;
        total += (uint64_t)count * unit;
        if (total > UINT32_MAX)
            return false;
    }
    *seconds = (uint32_t)total;
    return word.length > 0;
}
