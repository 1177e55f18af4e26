/* The digits of hex and base64, to and from their values without a branch or a table. */
#ifndef CODECS_TEXT_DIGITS_H
#define CODECS_TEXT_DIGITS_H

#include "arith/taint.h"

#include <stdint.h>

/* All ones if low <= c <= high, else zero. All three are below 256. */
static inline uint32_t mask_within(uint32_t c, uint32_t low, uint32_t high)
{
    uint32_t mask = (((c - low) | (high - c)) >> 31) - 1;
    __asm__("" : "+r"(mask)); /* or the optimiser may turn the mask back into a branch */
    return mask;
}

static inline uint32_t mask_equal(uint32_t c, uint32_t value)
{
    return mask_within(c, value, value);
}

/* The alphabets differ in their last two digits. */
#define BASE64_LAST_DIGITS "+/"
#define BASE64URL_LAST_DIGITS "-_"

static inline uint8_t base64_digit(uint32_t value, const char *last)
{
    return (uint8_t)((mask_within(value, 0, 25) & (value + 'A')) |
                     (mask_within(value, 26, 51) & (value - 26 + 'a')) |
                     (mask_within(value, 52, 61) & (value - 52 + '0')) |
                     (mask_equal(value, 62) & (uint8_t)last[0]) |
                     (mask_equal(value, 63) & (uint8_t)last[1]));
}

static inline uint8_t hex_digit(uint32_t value)
{
    return (uint8_t)(value + '0' + (mask_within(value, 10, 15) & ('a' - '0' - 10)));
}

/* A rank is one more than the digit's value, or 0 for any other character. */
static inline uint32_t base64_rank(uint32_t c, const char *last)
{
    return (mask_within(c, 'A', 'Z') & (c - 'A' + 1)) |
           (mask_within(c, 'a', 'z') & (c - 'a' + 27)) |
           (mask_within(c, '0', '9') & (c - '0' + 53)) | (mask_equal(c, (uint8_t)last[0]) & 63) |
           (mask_equal(c, (uint8_t)last[1]) & 64);
}

static inline uint32_t hex_rank(uint32_t c)
{
    return (mask_within(c, '0', '9') & (c - '0' + 1)) |
           (mask_within(c | 0x20, 'a', 'f') & ((c | 0x20) - 'a' + 11));
}

/* What stands for every digit of either base64, and so of hex, in the layout of a text. */
#define LAYOUT_DIGIT 'f'

/* The character, or LAYOUT_DIGIT. The result carries no part of a secret, and is public. */
static inline uint8_t layout_of(uint8_t c)
{
    const uint32_t digit = mask_within(c | 0x20U, 'a', 'z') | mask_within(c, '/', '9') |
                           mask_equal(c, '+') | mask_equal(c, '-') | mask_equal(c, '_');
    uint8_t layout = (uint8_t)((digit & LAYOUT_DIGIT) | (~digit & c));
    declassify(&layout, sizeof layout);
    return layout;
}

#endif
