/* Public scalars times public points, in variable time. */
#ifndef ARITH_CURVE_PUBLIC_PRODUCTS_H
#define ARITH_CURVE_PUBLIC_PRODUCTS_H

#include "arith/curve/table.h"

/* point = scalar (x, y), for any point of the curve, and a scalar below 2^bits. */
void curve_multiply_vartime(const struct curve *curve, limb *point, const limb *x, const limb *y,
                            const limb *scalar, size_t bits, struct work work);

/* Whether Q takes a point of the curve to infinity. */
bool curve_has_order_vartime(const struct curve *curve, const limb *x, const limb *y,
                             struct work work);

/* order_limbs below Q, times a point of order Q. */
struct product {
    const limb *scalar;
    const limb *x, *y;
    const struct table *table; /* of that point, or NULL */
};

/* point = the sum of both, with shared doublings. Their tables are a key's and a generator's. */
void curve_add_products_vartime(const struct curve *curve, limb *point, const struct product *key,
                                const struct product *generator, struct work work);

#endif
