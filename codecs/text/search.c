#include "codecs/text/search.h"

#include "codecs/text/digits.h"

#include <string.h>

static bool matches(const uint8_t *octets, const char *word, size_t size)
{
    uint8_t difference = 0;
    for (size_t i = 0; i < size; i++)
        difference |= octets[i] ^ (uint8_t)word[i];
    return declassify_bool(difference == 0);
}

bool text_has_at(struct text text, size_t at, const char *word)
{
    const size_t size = strlen(word);
    return at <= text.length && size <= text.length - at && matches(text.octets + at, word, size);
}

size_t text_find(struct text text, size_t from, const char *word)
{
    const size_t size = strlen(word);
    for (size_t at = from; at + size <= text.length; at++)
        if (matches(text.octets + at, word, size))
            return at;
    return text.length;
}

bool text_has(struct text text, const char *word)
{
    return text_find(text, 0, word) < text.length;
}

size_t text_skip_space(struct text text, size_t from)
{
    for (; from < text.length; from++) {
        const uint8_t layout = layout_of(text.octets[from]);
        if (layout != ' ' && (layout < '\t' || layout > '\r'))
            break;
    }
    return from;
}

size_t text_count_lines(struct text text, size_t from, size_t to)
{
    size_t count = 0;
    for (size_t at = from; at < to; at++)
        count += layout_of(text.octets[at]) == '\n';
    return count;
}
