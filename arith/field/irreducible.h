/* Irreducible polynomials over GF(P), for a prime P and a degree of at least 2. */
#ifndef ARITH_FIELD_IRREDUCIBLE_H
#define ARITH_FIELD_IRREDUCIBLE_H

#include "arith/budget.h"
#include "arith/field/field.h"

/* Whether the ring that field_new made is a field. FAULT_REDUCIBLE if it is not. */
bool field_check_irreducible_vartime(const struct field *ring, struct budget *budget,
                                     struct work work, struct fault *fault);

/* Sets the shape's tail to the first that is irreducible in the DNS draft's order (FMT=2). */
bool find_first_irreducible_vartime(struct field_shape *shape, enum backend backend,
                                    struct budget *budget, struct fault *fault);

#endif
