/*
 * Integers modulo an odd P of n limbs. An element is aR mod P for R = 2^(64n), always below P.
 * Scalars modulo a group's order use it too.
 */
#ifndef ARITH_FIELD_PRIME_H
#define ARITH_FIELD_PRIME_H

#include "arith/field/field.h"

struct prime_field {
    struct field field;
    limb montgomery; /* -1/P mod 2^64 */
    size_t bits;
    limb one[NAT_LIMBS];
    limb r_squared[NAT_LIMBS];
};

static inline const struct prime_field *as_prime(const struct field *field)
{
    return (const struct prime_field *)field;
}

/* P is odd and above 1. Only inversion needs it to be prime. */
void prime_field_init(struct prime_field *prime, const struct nat *p, enum backend backend);
struct field *prime_field_new(const struct nat *p, enum backend backend);

/* The element for an integer of any length, which may be secret. */
void prime_field_reduce(const struct field *field, limb *r, const limb *integer, size_t length);

/* Inverts an element of each of two fields, of any kinds, in place. Two prime ones overlap. */
void field_invert_two(const struct field *first, limb *a, const struct field *second, limb *b);

/*
 * The parts that other files supply. Every multiplication allows its first operand any value
 * below R.
 */
field_unary_fn prime_field_invert_portable, prime_field_invert_adx;
void prime_field_use_adx(struct prime_field *prime);

#endif
