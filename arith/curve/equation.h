/* The four equations in affine coordinates, on public points. */
#ifndef ARITH_CURVE_EQUATION_H
#define ARITH_CURVE_EQUATION_H

#include "arith/curve/curve.h"

bool curve_is_singular_vartime(const struct curve *curve);
bool curve_contains_vartime(const struct curve *curve, const limb *x, const limb *y);

/* Finds either y, if x has one. */
bool curve_find_y_vartime(const struct curve *curve, limb *y, const limb *x);

/* y becomes the other y of this x. */
void curve_negate_y(const struct curve *curve, limb *y, const limb *x);

#endif
