#include "codecs/text/search.h"

#include "codecs/text/digits.h"

#include <string.h>

size_t text_find(struct text text, size_t from, const char *word)
{
    const size_t size = strlen(word);
    for (size_t at = from; at + size <= text.length; at++)
        if (text_matches(text.octets + at, word, size))
            return at;
    return text.length;
}

bool text_has(struct text text, const char *word)
{
    return text_find(text, 0, word) < text.length;
}

static bool is_space(uint8_t c)
{
    return declassify_bool((c == ' ') | ((uint8_t)(c - '\t') <= '\r' - '\t'));
}

size_t text_skip_space(struct text text, size_t from)
{
    while (from < text.length && is_space(text.octets[from]))
        from++;
    return from;
}

size_t text_count_lines(struct text text, size_t from, size_t to)
{
    size_t count = 0;
    for (size_t at = from; at < to; at++)
        count += layout_of(text.octets[at]) == '\n';
    return count;
}
