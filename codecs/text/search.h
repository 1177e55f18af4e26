/*
 * Looks for fixed words in text that may hold a private key. A word is compared whole, so all
 * that shows is where it stands. It must be one that no secret's digits will spell.
 */
#ifndef CODECS_TEXT_SEARCH_H
#define CODECS_TEXT_SEARCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct text {
    const uint8_t *octets; /* not terminated */
    size_t length;
};

bool text_has_at(struct text text, size_t at, const char *word);

/* The first place of the word from `from` on, or the text's length. */
size_t text_find(struct text text, size_t from, const char *word);
bool text_has(struct text text, const char *word);

/* The first character from `from` on that is no white space, or the text's length. */
size_t text_skip_space(struct text text, size_t from);

/* The line feeds before a place. */
size_t text_count_lines(struct text text, size_t from, size_t to);

#endif
