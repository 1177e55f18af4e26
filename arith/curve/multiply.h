/* A secret scalar times a point that is not known beforehand, in constant time. */
#ifndef ARITH_CURVE_MULTIPLY_H
#define ARITH_CURVE_MULTIPLY_H

#include "arith/curve/curve.h"

/* point = scalar (x, y), for a public point of order Q and order_limbs below Q. */
void curve_multiply(const struct curve *curve, limb *point, const limb *x, const limb *y,
                    const limb *scalar, struct work work);

#endif
