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
    limb *r_squared;
    limb *
        fold; /* X^D as an element: the negated tail. For a back end, X^(D+1) to X^(2D-2) follow. */
};

static inline const struct large_extension *as_large(const struct field *field)
{
    return (const struct large_extension *)field;
}

#endif
