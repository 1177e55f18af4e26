/* The four equations in affine coordinates. */
#ifndef ARITH_CURVE_EQUATION_H
#define ARITH_CURVE_EQUATION_H

#include "arith/curve/curve.h"

bool curve_is_singular_vartime(const struct curve *curve, struct work work);

/* In constant time. */
limb curve_contains_mask(const struct curve *curve, const limb *x, const limb *y, struct work work);

/* Finds either y, if x has one. */
bool curve_find_y_vartime(const struct curve *curve, limb *y, const limb *x, struct work work);

/* y becomes the other y of this x. */
void curve_negate_y(const struct curve *curve, limb *y, const limb *x);

#endif
