/* Multiples of a point that is not known beforehand. */
#ifndef ARITH_CURVE_MULTIPLY_H
#define ARITH_CURVE_MULTIPLY_H

#include "arith/curve/curve.h"

/* point = scalar (x, y) in constant time, for a point of order Q and order_limbs below Q. */
void curve_multiply(const struct curve *curve, limb *point, const limb *x, const limb *y,
                    const limb *scalar);

/* x becomes that of the product. Returns a mask that is true for infinity. */
limb curve_multiply_x(const struct curve *curve, limb *x, const limb *y, const limb *scalar);

/* curve_multiply for a public scalar of any size, here below 2^bits. */
void curve_multiply_vartime(const struct curve *curve, limb *point, const limb *x, const limb *y,
                            const limb *scalar, size_t bits);

/* Whether Q takes a point of the curve to infinity. */
bool curve_has_order_vartime(const struct curve *curve, const limb *x, const limb *y);

/* Fills rows 1 to count - 1 with 3, 5, 7, ... times the point in row 0. */
void curve_odd_multiples_vartime(const struct curve *curve, limb *rows, size_t count);

#endif
