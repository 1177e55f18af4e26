/* Multiples of the generator from a table: one addition for each digit, and no doubling. */
#ifndef ARITH_CURVE_TABLE_H
#define ARITH_CURVE_TABLE_H

#include "arith/curve/curve.h"

enum {
    TABLE_MAX_OCTETS = 512 * 1024
};

/* Row j of window i is the entry for (2j + 1) 2^(width i) G. */
struct table {
    size_t width;
    ALIGNED limb entries[];
};

/* For free(). NULL if out of memory, or if no table suits an order of this size. */
struct table *table_new_vartime(const struct curve *curve, const limb *x, const limb *y);

/* point = scalar G, for order_limbs below Q. */
void table_multiply(const struct curve *curve, limb *point, const struct table *table,
                    const limb *scalar);
void table_multiply_vartime(const struct curve *curve, limb *point, const struct table *table,
                            const limb *scalar);

#endif
