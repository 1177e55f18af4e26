/*
 * The words of a zone file: numbers, mnemonics and times. No locale has a say.
 *
 * Any text is tried as a zone file, so a word may be a private key in hex, base64 or JSON. That is
 * long, which a number, mnemonic or time is only if it is padded, and is refused as one unread.
 */
#ifndef CODECS_DNS_WORD_H
#define CODECS_DNS_WORD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

struct word {
    const char *text; /* not terminated */
    size_t length;
};

enum {
    WORD_LONG = 32
};

/* Digits and a time's units after a prefix such as CLASS. Nothing else shows of the word. */
bool word_is_numeral(struct word word);
/* As in TYPE000000000000048. Stricter, for a word so short that a secret could be a numeral. */
bool word_is_padded_code(struct word word);

static inline bool word_may_be_secret(struct word word)
{
    return word.length >= WORD_LONG && !word_is_numeral(word);
}

/* Arguments for "%.*s" that quote a word in a fault, cut to a length that leaves room. */
#define WORD_QUOTED(word) (int)((word).length < 40 ? (word).length : 40), (word).text

struct mnemonic {
    const char *name; /* NULL ends a table */
    uint32_t value;
};

static inline bool word_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline struct word word_of(const char *text)
{
    return (struct word){text, strlen(text)};
}

struct word word_trim(struct word word); /* of blanks at both ends */

/* For a character that is no digit of base64. No branch depends on the others. */
bool word_has(struct word word, char c);

/* What comes before the first of the separators, or all. `rest` keeps what comes after it. */
struct word word_split(struct word *rest, const char *separators);

/* Here and below, in any letter case. */
bool word_equals(struct word a, struct word b);

static inline bool word_is(struct word word, const char *name)
{
    return word.length == strlen(name) && word_equals(word, word_of(name));
}

/* Decimal digits alone, up to `max`. */
bool word_to_number(struct word word, uint32_t max, uint32_t *value);

/* A name from the table, or a number up to 65535 after a prefix such as "TYPE", if not NULL. */
bool word_to_code(struct word word, const struct mnemonic *table, const char *prefix,
                  uint32_t *value);

/* Takes a character, \X or \DDD off text that is not empty. False for any other escape. */
bool word_take_octet(struct word *text, uint8_t *octet);

/* Seconds, or BIND's units as in 1w2d3h4m5s. */
bool word_to_ttl(struct word word, uint32_t *seconds);

#endif
