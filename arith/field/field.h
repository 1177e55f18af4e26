/*
 * A finite field, as curve code sees it. An element is an array of `words` limbs in the field's
 * own representation, in which all-zero limbs are 0. Results may alias operands, and every
 * operation takes constant time unless it is named _vartime.
 */
#ifndef ARITH_FIELD_FIELD_H
#define ARITH_FIELD_FIELD_H

#include "arith/domain.h"
#include "arith/integer/limbs.h"

struct field;

typedef void field_binary_fn(const struct field *field, limb *r, const limb *a, const limb *b);
typedef void field_unary_fn(const struct field *field, limb *r, const limb *a);

/* GF(P)[X] / (X^degree + tail), with the tail as a radix-P integer; or GF(P) for degree 1. */
struct field_shape {
    struct nat p;
    size_t degree;
    struct nat size; /* P^degree */
    struct nat tail;
};

/* Each kind of field puts this at the start of one allocation, which free() releases. */
struct field {
    field_binary_fn *add, *subtract, *multiply;
    field_unary_fn *square;
    field_unary_fn *invert; /* 0 gives 0 */
    /* From and to a radix-P integer below the size, of `integer_limbs` limbs. */
    field_unary_fn *from_integer_vartime, *to_integer;
    limb (*zero_mask)(const struct field *field, const limb *a);
    /* Whether a shares no factor with the polynomial, which need not be irreducible for this. */
    bool (*coprime_vartime)(const struct field *field, const limb *a);
    field_unary_fn *frobenius_vartime; /* a^P, where there is a quicker way than powering */

    size_t words;
    size_t integer_limbs;
    const limb *one;
    struct field_shape shape;
};

/* Chooses the representation and the kernels. P is 2 or odd. NULL if out of memory. */
struct field *field_new(const struct field_shape *shape, enum backend backend);

/* For the constructors: `octets` of zeroed memory, aligned for vectors, with the shape set. */
void *field_allocate(size_t octets, const struct field_shape *shape, size_t words);

static inline void field_add(const struct field *field, limb *r, const limb *a, const limb *b)
{
    field->add(field, r, a, b);
}

static inline void field_subtract(const struct field *field, limb *r, const limb *a, const limb *b)
{
    field->subtract(field, r, a, b);
}

static inline void field_multiply(const struct field *field, limb *r, const limb *a, const limb *b)
{
    field->multiply(field, r, a, b);
}

static inline void field_square(const struct field *field, limb *r, const limb *a)
{
    field->square(field, r, a);
}

static inline void field_copy(const struct field *field, limb *r, const limb *a)
{
    limbs_copy(r, a, field->words);
}

static inline bool field_is_zero_vartime(const struct field *field, const limb *a)
{
    return field->zero_mask(field, a) != 0;
}

void field_negate(const struct field *field, limb *r, const limb *a);
bool field_equal_vartime(const struct field *field, const limb *a, const limb *b);
void field_from_nat_vartime(const struct field *field, limb *r, const struct nat *a);
void field_to_nat(const struct field *field, struct nat *r, const limb *a);

/* The exponent is public; the base may be secret. */
void field_power(const struct field *field, limb *r, const limb *a, const struct nat *exponent);

/* For fields in which zero has one representation, and for those with no better inversion. */
limb field_plain_zero_mask(const struct field *field, const limb *a);
field_unary_fn field_invert_by_power, field_square_by_multiplying;

#endif
