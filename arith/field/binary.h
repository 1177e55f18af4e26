/*
 * GF(2^D) on n limbs. Elements are reduced only modulo F = f X^(64n - D), a multiple of the field
 * polynomial f that ends on a limb boundary, so the kernels never shift.
 *
 * Barrett's method serves every polynomial. With F = X^(64n) + tail, the quotient
 * X^(128n) div F = X^(64n) + reciprocal has a tail of the same length, so the work grows with
 * that length: little for the usual trinomials and pentanomials, one product for a dense f.
 */
#ifndef ARITH_FIELD_BINARY_H
#define ARITH_FIELD_BINARY_H

#include "arith/field/field.h"

struct binary_field {
    struct field field;
    size_t tail_limbs;
    limb tail[NAT_LIMBS];
    limb reciprocal[NAT_LIMBS];
    limb alignment[NAT_LIMBS]; /* X^(64n - D) */
    limb one[NAT_LIMBS];

    /* r = a x + b y, of n + 1 limbs, for limbs a and b. */
    void (*combine)(limb *r, limb a, const limb *x, limb b, const limb *y, size_t n);
    limb inversion_scale[NAT_LIMBS];
};

static inline const struct binary_field *as_binary(const struct field *field)
{
    return (const struct binary_field *)field;
}

/* The degree is at least 2. */
struct field *binary_field_new(const struct field_shape *shape, enum backend backend);

void binary_field_prepare_inversion(struct binary_field *binary);
field_unary_fn binary_field_invert;

void binary_field_use_portable(struct binary_field *binary);
void binary_field_use_clmul(struct binary_field *binary);

#endif
