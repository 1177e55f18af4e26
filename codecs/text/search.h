/*
 * Looks for fixed words in text that may hold a private key. A word is compared whole, so all
 * that shows is where it stands. It must be one that no secret's digits will spell.
 */
#ifndef CODECS_TEXT_SEARCH_H
#define CODECS_TEXT_SEARCH_H

#include "arith/taint.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

struct text {
    const uint8_t *octets; /* not terminated */
    size_t length;
};

static inline bool text_matches(const uint8_t *octets, const char *word, size_t size)
{
    uint8_t difference = 0;
    for (size_t i = 0; i < size; i++)
        difference |= octets[i] ^ (uint8_t)word[i];
    return declassify_bool(difference == 0);
}

static inline bool text_has_at(struct text text, size_t at, const char *word)
{
    const size_t size = strlen(word);
    return at <= text.length && size <= text.length - at &&
           text_matches(text.octets + at, word, size);
}

/* The first place of the word from `from` on, or the text's length. */
size_t text_find(struct text text, size_t from, const char *word);
bool text_has(struct text text, const char *word);

/* The first character from `from` on that is no white space, or the text's length. */
size_t text_skip_space(struct text text, size_t from);

/* The line feeds before a place. */
size_t text_count_lines(struct text text, size_t from, size_t to);

#endif
