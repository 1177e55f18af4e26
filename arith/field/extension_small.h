/*
 * GF(P^D) with 16-bit coefficients, padded with zeros to whole blocks. Products are summed in 32
 * bits, which holds while 2D (P - 1)^2 < 2^31, and reduced by Barrett's method as in binary.h.
 */
#ifndef ARITH_FIELD_EXTENSION_SMALL_H
#define ARITH_FIELD_EXTENSION_SMALL_H

#include "arith/field/extension.h"

/* Elements are arrays of limbs to everyone else. */
typedef uint16_t __attribute__((may_alias)) coefficient;

enum {
    BLOCK = 32, /* coefficients */
    BLOCK_LIMBS = BLOCK * sizeof(coefficient) / sizeof(limb)
};

struct small_extension {
    struct field field;
    uint32_t p;
    uint32_t inverse;        /* 2^32 div P */
    size_t padded;           /* the degree, rounded up to blocks */
    size_t tail_length;      /* of both polynomials below, up to the last non-zero coefficient */
    coefficient *fold;       /* X^D as an element: the negated tail */
    coefficient *reciprocal; /* X^2D div f, less X^D */
    uint32_t *prepared;      /* room for the kernel's own form of both: 2 (padded + 2 BLOCK) */
};

static inline const struct small_extension *as_small(const struct field *field)
{
    return (const struct small_extension *)field;
}

/* x mod P. The estimated quotient is short by at most one. */
static inline coefficient reduce_coefficient(uint32_t x, uint32_t p, uint32_t inverse)
{
    const uint32_t rest = x - (uint32_t)((uint64_t)x * inverse >> 32) * p - p;
    return (coefficient)(rest + (p & (0 - (rest >> 31))));
}

static inline coefficient small_reduce(const struct small_extension *small, uint32_t x)
{
    return reduce_coefficient(x, small->p, small->inverse);
}

/* Room for an element and two blocks more. */
static inline coefficient *take_coefficients(const struct small_extension *small, struct work *work)
{
    return (coefficient *)work_take(work, small->field.words + (size_t)2 * BLOCK_LIMBS);
}

/* Sets add, subtract, halve and multiply, and fills `prepared`. */
void small_extension_use_portable(struct small_extension *small);

#endif
