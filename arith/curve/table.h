/* Multiples of a point that is used again and again: a generator, or a key that verifies. */
#ifndef ARITH_CURVE_TABLE_H
#define ARITH_CURVE_TABLE_H

#include "arith/curve/curve.h"

enum {
    GENERATOR_TABLE_MAX_OCTETS = 512 * 1024,
    KEY_TABLE_MAX_OCTETS = 15 * 1024
};

/*
 * Row j of window i is the entry for (2j + 1) 2^(spacing i) times the point, for j below
 * 2^(width - 1). A generator's windows are `width` apart, which leaves no doubling to do.
 */
struct table {
    size_t width, spacing;
    const limb *entries;
    bool lacks_unit; /* the entries are plain field elements, and the law wants another unit */
};

static inline size_t table_window_words(const struct curve *curve, size_t width)
{
    return (curve->field->words * 2) << (width - 1);
}

/* The width for a generator, or 0 if no table suits an order of this size; and its limbs. */
size_t generator_table_width(const struct curve *curve);
size_t generator_table_limbs(const struct curve *curve);

/* All for free(). NULL if out of memory, or if no table suits the curve. */
struct table *generator_table_new_vartime(const struct curve *curve, const limb *x, const limb *y);
struct table *generator_table_with_unit(const struct curve *curve, const struct table *plain,
                                        struct work work);
struct table *key_table_new_vartime(const struct curve *curve, const limb *x, const limb *y);

/* point = scalar G, from a generator's table, for order_limbs below Q. */
void table_multiply(const struct curve *curve, limb *point, const struct table *table,
                    const limb *scalar, struct work work);
void table_multiply_vartime(const struct curve *curve, limb *point, const struct table *table,
                            const limb *scalar, struct work work);

#endif
