/*
 * Integers modulo an odd P of n limbs. An element is aF mod P, always below P, on every back end. F
 * is Montgomery's factor R = 2^(64n). It is 1 for secp256k1's prime, which is so near R that a
 * product's high half folds onto the low one. Scalars modulo a group's order use this field too.
 *
 * Every multiplication allows its first operand any value below R.
 */
#ifndef ARITH_FIELD_PRIME_H
#define ARITH_FIELD_PRIME_H

#include "arith/field/field.h"

struct prime_field {
    struct field field;
    limb montgomery; /* -1/P mod 2^64 */
    size_t bits;
    bool folds; /* F = 1 */
    const limb *factor_squared;
    const limb *radix; /* R as an element */
    const limb *integer_one;
};

static const limb secp256k1_fold = 0x1000003d1; /* R - P */

static inline const struct prime_field *as_prime(const struct field *field)
{
    return (const struct prime_field *)field;
}

/* P is odd and above 1. Only inversion needs it to be prime. NULL if out of memory. */
struct field *prime_field_new(const struct nat *p, enum backend backend);

/* The element for an integer of any length, which may be secret. */
void prime_field_reduce(const struct field *field, limb *r, const limb *integer, size_t length,
                        struct work work);

#endif
