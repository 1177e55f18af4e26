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
    limb *tail, *reciprocal;
    limb *alignment; /* X^(64n - D) */

    /* r = a x + b y, of n + 1 limbs, for limbs a and b. */
    void (*combine)(limb *r, limb a, const limb *x, limb b, const limb *y, size_t n);
    limb *inversion_scale;
};

static inline const struct binary_field *as_binary(const struct field *field)
{
    return (const struct binary_field *)field;
}

/* The carry-less products of limbs in one multiplication, roughly. */
static inline size_t binary_products(const struct binary_field *binary)
{
    const size_t n = binary->field.words;
    return n * (n + 1) / 2 + (n + 1) * binary->tail_limbs;
}

/* The degree is at least 2. */
struct field *binary_field_new(const struct field_shape *shape, enum backend backend);

/* What an inversion takes beside the products that it calls. */
size_t binary_inversion_work_limbs(size_t degree);
void binary_field_prepare_inversion(struct binary_field *binary, struct work work);
field_unary_fn binary_field_invert;

enum {
    PORTABLE_PRODUCT_LIMBS = 10 /* of working memory, for each limb of an element */
};
void binary_field_use_portable(struct binary_field *binary);

#endif
