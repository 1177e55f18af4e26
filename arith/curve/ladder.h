/*
 * Montgomery's ladder on ordinary binary curves, after Lopez and Dahab. It needs x alone, takes
 * the same steps for every scalar, and has no exceptional case for any point with x != 0.
 *
 * A ladder_fn runs over `bits` bits of the scalar k. Its state is four field elements X1, Z1, X2,
 * Z2, which it takes from (1, 0, x, 1) to the x of kP and of (k + 1)P.
 */
#ifndef ARITH_CURVE_LADDER_H
#define ARITH_CURVE_LADDER_H

#include "arith/curve/curve.h"

void ladder_prepare(struct curve *curve, struct work work);

/* point = scalar (x, y), for a result that is not of order 2. */
void ladder_multiply(const struct curve *curve, limb *point, const limb *x, const limb *y,
                     const limb *scalar, size_t bits, struct work work);

/* x becomes that of the scalar's multiple. Returns a mask that is true for infinity. */
limb ladder_multiply_x(const struct curve *curve, limb *x, const limb *scalar, struct work work);

/* Whether the curve's order takes a point with this x to infinity. */
bool ladder_has_order_vartime(const struct curve *curve, const limb *x, struct work work);

/* A point of lambda_law. It shares no memory with the coordinates. */
void lambda_from_homogeneous(const struct field *field, limb *point, const limb *x, const limb *y,
                             const limb *z, struct work work);

#endif
