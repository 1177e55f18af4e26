/*
 * GF(P^D) with coefficients of n limbs, each kept as cR mod P for R = 2^(64(n + 1)). The extra
 * limb of R lets a whole column of products be summed before its one Montgomery reduction.
 */
#ifndef ARITH_FIELD_EXTENSION_LARGE_H
#define ARITH_FIELD_EXTENSION_LARGE_H

#include "arith/field/extension.h"

struct large_extension {
    struct field field;
    size_t n;
    limb montgomery;    /* -1/P mod 2^64 */
    size_t fold_length; /* up to the last non-zero coefficient */
    limb r_squared[NAT_LIMBS];
    limb *fold; /* X^D as an element: the negated tail. For IFMA, X^(D+1) to X^(2D-2) follow. */
    ALIGNED limb storage[];
};

static inline const struct large_extension *as_large(const struct field *field)
{
    return (const struct large_extension *)field;
}

/* An element's words, padded with zeros to whole vectors, if an IFMA kernel fits. Otherwise 0. */
size_t large_extension_ifma_words(const struct field_shape *shape);
void large_extension_use_ifma(struct large_extension *large);

#endif
