/* The quadratic equations that give y from x. Each finds one solution, or returns false. */
#ifndef ARITH_FIELD_ROOTS_H
#define ARITH_FIELD_ROOTS_H

#include "arith/field/field.h"

/* r^2 = a, for odd P. */
bool field_square_root_vartime(const struct field *field, limb *r, const limb *a, struct work work);

/* r^2 + r = a, for P = 2. */
bool field_solve_quadratic_vartime(const struct field *field, limb *r, const limb *a,
                                   struct work work);

/* About the most multiplications that either takes in this field. */
size_t field_root_products(const struct field *field);

#endif
