#include "arith/curve/table.h"

#include "arith/curve/multiply.h"
#include "arith/curve/recoding.h"

#include <stdlib.h>

/* Wider windows cost more to scan than they save; narrower ones hardly beat having no table. */
enum {
    MAX_WIDTH = 6,
    MIN_WIDTH = 2
};

static size_t window_words(const struct curve *curve, size_t width)
{
    return (curve->field->words * 2) << (width - 1);
}

static size_t table_octets(const struct curve *curve, size_t width)
{
    return sizeof(struct table) +
           divide_up(curve->order_bits, width) * window_words(curve, width) * sizeof(limb);
}

/* Montgomery's trick: one inversion serves all the points. `xvz` is room for their projections. */
static void to_entries(const struct curve *curve, limb *entries, limb *xvz, const limb *points,
                       size_t count)
{
    const struct field *field = curve->field;
    const size_t words = field->words;
    limb product[words];
    field_copy(field, product, field->one);
    for (size_t i = 0; i < count; i++) {
        curve->law.project(curve, xvz + 3 * i * words, points + i * curve->point_words);
        field_copy(field, entries + 2 * i * words, product);
        field_multiply(field, product, product, xvz + (3 * i + 2) * words);
    }
    field->invert(field, product, product);
    field_multiply(field, product, product, curve->unit);
    for (size_t i = count; i-- > 0;) {
        limb *entry = entries + 2 * i * words;
        field_multiply(field, entry, entry, product); /* unit/Z */
        field_multiply(field, product, product, xvz + (3 * i + 2) * words);
        field_multiply(field, entry + words, entry, xvz + (3 * i + 1) * words);
        field_multiply(field, entry, entry, xvz + 3 * i * words);
    }
}

struct table *table_new_vartime(const struct curve *curve, const limb *x, const limb *y)
{
    size_t width = MAX_WIDTH;
    while (width >= MIN_WIDTH && table_octets(curve, width) >= TABLE_MAX_OCTETS)
        width--;
    if (width < MIN_WIDTH || curve->order_bits <= width) /* an entry would be infinity */
        return NULL;

    const size_t rows = (size_t)1 << (width - 1), words = curve->point_words;
    struct table *table = allocate_aligned(table_octets(curve, width));
    limb *points = allocate_aligned(rows * (words + 3 * curve->field->words) * sizeof(limb));
    if (table == NULL || points == NULL) {
        free(table);
        free(points);
        return NULL;
    }
    table->width = width;
    curve_from_affine(curve, points, x, y);
    for (size_t i = 0; i < divide_up(curve->order_bits, width); i++) {
        curve_odd_multiples_vartime(curve, points, rows);
        to_entries(curve, table->entries + i * window_words(curve, width), points + rows * words,
                   points, rows);
        curve->law.twice(curve, points, width);
    }
    free(points);
    return table;
}

static void read_row_vartime(limb *row, const limb *table, size_t words, size_t count, limb index)
{
    (void)count;
    limbs_copy(row, table + index * words, words);
}

/* Reads the entry for digit i, and returns a mask that is true if it is to be negated. */
KERNEL limb read_digit(const struct curve *curve, limb *entry, const struct table *table,
                       const struct recoding *k, size_t i, lookup_fn *lookup)
{
    const struct digit digit = digit_at(k, i);
    lookup(entry, table->entries + i * window_words(curve, table->width), 2 * curve->field->words,
           (size_t)1 << (table->width - 1), digit.index);
    return digit.negative;
}

/*
 * Any sum of lower digits is smaller than the next one, and not zero. So the two points are equal
 * or opposite only if their magnitudes add up to Q, and that takes the last digit.
 */
KERNEL void sum_digits(const struct curve *curve, limb *point, const struct table *table,
                       const limb *scalar, lookup_fn *lookup)
{
    const struct group_law *law = &curve->law;
    limb room[curve->order_limbs];
    const struct recoding k = recode(curve, room, scalar, table->width);
    const size_t batched = law->sum_entries != NULL ? (k.count - 1) / SUM_BATCH * SUM_BATCH : 0;
    ALIGNED limb entries[batched + 1][2 * curve->field->words], addend[curve->point_words];
    limb negative[batched + 1];
    for (size_t i = 0; i < batched; i++)
        negative[i] = read_digit(curve, entries[i], table, &k, i, lookup);
    if (batched > 0)
        law->sum_entries(curve, point, (const limb *)entries, negative, batched);

    for (size_t i = batched; i < k.count; i++) {
        limb *row = i == 0 ? point : addend;
        negative[0] = read_digit(curve, entries[0], table, &k, i, lookup);
        law->from_entry(curve, row, entries[0]);
        law->negate_if(curve, row, negative[0]);
        if (i > 0)
            (i + 1 == k.count ? curve_add : law->add_entry)(curve, point, addend);
    }
}

void table_multiply(const struct curve *curve, limb *point, const struct table *table,
                    const limb *scalar)
{
    sum_digits(curve, point, table, scalar, curve->lookup);
}

void table_multiply_vartime(const struct curve *curve, limb *point, const struct table *table,
                            const limb *scalar)
{
    sum_digits(curve, point, table, scalar, read_row_vartime);
}
