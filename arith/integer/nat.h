/*
 * Public natural numbers of a fixed capacity: what codecs and arithmetic hand each other. They are
 * large, so a frame holds one or two at most, and operations on a domain work on limbs instead.
 * A zeroed struct is 0. A result may alias an operand. A function that returns bool returns
 * false when the result does not fit, and leaves it unspecified.
 */
#ifndef ARITH_INTEGER_NAT_H
#define ARITH_INTEGER_NAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    NAT_LIMBS = 102, /* the DNS draft's 6400 bits, and room for a point count above them */
    NAT_BITS = 64 * NAT_LIMBS,
    NAT_OCTETS = 8 * NAT_LIMBS,
    NAT_DECIMAL_SIZE = NAT_BITS * 302 / 1000 + 2 /* digits and the terminator */
};

struct nat {
    uint64_t limb[NAT_LIMBS]; /* least significant first */
};

void nat_set(struct nat *r, uint64_t value);

/* Big-endian. Any number of leading zeros is read, and as many as `length` needs are written. */
bool nat_from_octets_vartime(struct nat *r, const uint8_t *octets, size_t length);
bool nat_to_octets_vartime(uint8_t *octets, size_t length, const struct nat *a);

/* Digits only, at least one: no sign, prefix or space. False on anything else too. */
bool nat_from_decimal_vartime(struct nat *r, const char *digits, size_t length);
bool nat_from_hex_vartime(struct nat *r, const char *digits, size_t length);
void nat_to_decimal_vartime(char text[NAT_DECIMAL_SIZE], const struct nat *a);

/* The length without leading zeros, so 0 for zero. */
size_t nat_bits_vartime(const struct nat *a);
size_t nat_octets_vartime(const struct nat *a);
size_t nat_limbs_vartime(const struct nat *a);

/* Negative, zero or positive, as a is below, equal to or above b. */
int nat_compare_vartime(const struct nat *a, const struct nat *b);
bool nat_equals_vartime(const struct nat *a, uint64_t value);

bool nat_bit(const struct nat *a, size_t index); /* false from NAT_BITS on */
void nat_flip_bit(struct nat *a, size_t index);  /* index < NAT_BITS */
void nat_xor(struct nat *r, const struct nat *a, const struct nat *b);
bool nat_shift_left_vartime(struct nat *r, const struct nat *a, size_t bits);
void nat_shift_right(struct nat *r, const struct nat *a, size_t bits);
void nat_low_bits(struct nat *r, const struct nat *a, size_t bits); /* a mod 2^bits */

bool nat_add(struct nat *r, const struct nat *a, const struct nat *b);
bool nat_subtract(struct nat *r, const struct nat *a, const struct nat *b); /* false if a < b */
bool nat_add_word(struct nat *r, const struct nat *a, uint64_t b);
bool nat_subtract_word(struct nat *r, const struct nat *a, uint64_t b);
bool nat_multiply_vartime(struct nat *r, const struct nat *a, const struct nat *b);
bool nat_power_vartime(struct nat *r, const struct nat *base, size_t exponent);
/* b > 0. Either result may be NULL. */
void nat_divide_vartime(struct nat *quotient, struct nat *remainder, const struct nat *a,
                        const struct nat *b);
/* Divides a in place by b > 0 and returns the remainder. */
uint32_t nat_divide_small_vartime(struct nat *a, uint32_t b);
uint32_t nat_remainder_vartime(const struct nat *a, uint32_t b);
/* The greatest r with r^degree <= a, for degree > 0. */
void nat_root_vartime(struct nat *r, const struct nat *a, size_t degree);

#endif
