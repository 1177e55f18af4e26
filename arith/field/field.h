/*
 * A finite field, as curve code sees it. An element is an array of `words` limbs in the field's
 * own representation, in which all-zero limbs are 0. Results may alias operands, and every
 * operation takes constant time unless it is named _vartime.
 */
#ifndef ARITH_FIELD_FIELD_H
#define ARITH_FIELD_FIELD_H

#include "arith/integer/nat.h"
#include "arith/kernels.h"

struct field;

typedef void field_linear_fn(const struct field *field, limb *r, const limb *a, const limb *b);
typedef void field_binary_fn(const struct field *field, limb *r, const limb *a, const limb *b,
                             struct work work);
typedef void field_unary_fn(const struct field *field, limb *r, const limb *a, struct work work);

/* GF(P)[X] / (X^degree + tail), with the tail as a radix-P integer; or GF(P) for degree 1. */
struct field_shape {
    struct nat p;
    size_t degree;
    struct nat size; /* P^degree */
    struct nat tail;
};

/* Each kind of field puts this at the start of one allocation, which free() releases. */
struct field {
    field_linear_fn *add, *subtract;
    void (*halve)(const struct field *field, limb *r, const limb *a); /* for odd P */
    field_binary_fn *multiply;
    field_unary_fn *square;
    field_unary_fn *invert; /* 0 gives 0 */
    /* From and to a radix-P integer below the size, of `integer_limbs` limbs. */
    field_unary_fn *from_integer_vartime, *to_integer;
    limb (*zero_mask)(const struct field *field, const limb *a, struct work work);
    /* Whether a shares no factor with the polynomial, which need not be irreducible for this. */
    bool (*coprime_vartime)(const struct field *field, const limb *a, struct work work);
    field_unary_fn *frobenius_vartime; /* a^P, where there is a quicker way than powering */
    /* Inverts an element of each of two fields that both have this function. Or NULL. */
    void (*invert_two)(const struct field *const *fields, limb *const *elements, struct work work);

    size_t words;
    size_t integer_limbs;
    size_t work_limbs; /* enough for any function in this folder */
    size_t cost;       /* about the nanoseconds of a product on a slow CPU, for budgets */
    const limb *zero;
    limb *one;
    limb *constants; /* the constructor's */
    struct field_shape shape;
};

/* Chooses the representation and the kernels. P is 2 or odd. NULL if out of memory. */
struct field *field_new(const struct field_shape *shape, enum backend backend);

/* What a kind of field needs. */
struct field_sizes {
    size_t struct_octets;
    size_t words;
    size_t constant_limbs;
    size_t kernel_work_limbs; /* for the functions in its struct field */
};

/*
 * For the constructors: zeroed memory with the shape and the sizes set, and working memory that the
 * caller closes. Without a shape it is GF(p). NULL if out of memory.
 */
void *field_allocate(const struct field_shape *shape, const struct nat *p, struct field_sizes sizes,
                     struct workspace *space);

static inline limb *field_take(const struct field *field, struct work *work)
{
    return work_take(work, field->words);
}

static inline void field_add(const struct field *field, limb *r, const limb *a, const limb *b)
{
    field->add(field, r, a, b);
}

static inline void field_subtract(const struct field *field, limb *r, const limb *a, const limb *b)
{
    field->subtract(field, r, a, b);
}

static inline void field_negate(const struct field *field, limb *r, const limb *a)
{
    field->subtract(field, r, field->zero, a);
}

static inline void field_multiply(const struct field *field, limb *r, const limb *a, const limb *b,
                                  struct work work)
{
    field->multiply(field, r, a, b, work);
}

static inline void field_square(const struct field *field, limb *r, const limb *a, struct work work)
{
    field->square(field, r, a, work);
}

/* Whether the field is the integers modulo these n limbs. */
static inline bool field_has_prime(const struct field *field, const limb *p, size_t n)
{
    return field->shape.degree == 1 && field->words == n &&
           memcmp(field->shape.p.limb, p, n * sizeof *p) == 0;
}

static inline void field_copy(const struct field *field, limb *r, const limb *a)
{
    limbs_copy(r, a, field->words);
}

static inline bool field_is_zero_vartime(const struct field *field, const limb *a, struct work work)
{
    return field->zero_mask(field, a, work) != 0;
}

limb field_equal_mask(const struct field *field, const limb *a, const limb *b, struct work work);

static inline bool field_equal_vartime(const struct field *field, const limb *a, const limb *b,
                                       struct work work)
{
    return field_equal_mask(field, a, b, work) != 0;
}

void field_from_nat_vartime(const struct field *field, limb *r, const struct nat *a,
                            struct work work);
void field_to_nat(const struct field *field, struct nat *r, const limb *a, struct work work);

/* The exponent, of `length` limbs, is public; the base may be secret. */
void field_power(const struct field *field, limb *r, const limb *a, const limb *exponent,
                 size_t length, struct work work);

/* Inverts an element of each of two fields, of any kinds, in place. Two prime ones overlap. */
void field_invert_two(const struct field *first, limb *a, const struct field *second, limb *b,
                      struct work work);

/* For fields in which zero has one representation, and for those with no better inversion. */
limb field_plain_zero_mask(const struct field *field, const limb *a, struct work work);
field_unary_fn field_invert_by_power, field_square_by_multiplying;

#endif
