/*
 * GF(P^D) for odd P, in two representations: 16-bit coefficients for vector instructions where P
 * is small, and coefficients of whole limbs elsewhere. Both keep coefficients below P.
 */
#ifndef ARITH_FIELD_EXTENSION_H
#define ARITH_FIELD_EXTENSION_H

#include "arith/field/field.h"

bool small_extension_suits(const struct field_shape *shape);
struct field *small_extension_new(const struct field_shape *shape, enum backend backend);

/* base^exponent mod p, for base < p < 2^16. */
uint32_t small_power_vartime(uint32_t base, size_t exponent, uint32_t p);

struct field *large_extension_new(const struct field_shape *shape, enum backend backend);

#endif
