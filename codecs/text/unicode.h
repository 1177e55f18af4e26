/* Tells text from binary data, and one Unicode encoding from another, in constant time. */
#ifndef CODECS_TEXT_UNICODE_H
#define CODECS_TEXT_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct encoding {
    size_t unit; /* 2 for UTF-16, 4 for UTF-32, and 1 for all that extends ASCII */
    bool big_endian;
    size_t mark_length; /* of the byte-order mark, or 0 */
};

enum {
    ENCODING_MAX_CHARACTER = 4 /* octets, in any of these encodings */
};

/* By the byte-order mark, or else by where the zero octets are. */
struct encoding encoding_detect(const uint8_t *head, size_t length);

/* Whether UTF-16 or UTF-32 holds text, and enough of it to tell. */
bool encoding_reads_as_text(const struct encoding *encoding, const uint8_t *head, size_t length);

/* Whether octets are all but pure UTF-8, a third of it ASCII. Of 32 random ones, 6 in 10^9 pass. */
bool encoding_is_plain_text(const uint8_t *octets, size_t length);

/* Whether there are no control octets. A tenth of all random octets are such. */
bool encoding_is_clean_text(const uint8_t *octets, size_t length);

/* Whether there are few enough of those to be strays, such as a C string's terminator. */
bool encoding_is_text(const uint8_t *octets, size_t length);

/*
 * Turns the first character of UTF-16 or UTF-32 into UTF-8, and returns the octets used of the
 * `length` > 0 given. What is broken or cut short becomes U+FFFD.
 */
size_t encoding_to_utf8(const struct encoding *encoding, uint8_t utf8[ENCODING_MAX_CHARACTER],
                        size_t *utf8_length, const uint8_t *octets, size_t length);

/*
 * Undoes what pasting did to the first character of UTF-8 text, which is not ASCII. Returns the
 * octets used of the `length` > 0 given, and whether they stand for a space, for nothing that can
 * be seen, or for themselves.
 */
enum pasted_character {
    PASTED_SPACE,
    PASTED_INVISIBLE,
    PASTED_VISIBLE
};
size_t encoding_judge_pasted(enum pasted_character *kind, const uint8_t *octets, size_t length);

#endif
