#include "arith/curve/table.h"

#include "arith/curve/odd_multiples.h"
#include "arith/curve/recoding.h"

#include <stdlib.h>

/* Wider windows cost more to scan than they save; narrower ones hardly beat having no table. */
enum {
    MAX_WIDTH = 6,
    MIN_WIDTH = 2,
    KEY_WIDTH = 5,
    KEY_WINDOWS = 8 /* more would save a few doublings, and take as many verifications to pay */
};

/* The widest that fits, up to `width`. With a short order an entry would be infinity. */
static size_t fit_width(const struct curve *curve, size_t width, size_t windows, size_t octets)
{
    for (; width >= MIN_WIDTH; width--) {
        const size_t count = windows > 0 ? windows : divide_up(curve->order_bits, width);
        if (count * table_window_words(curve, width) * sizeof(limb) < octets)
            return curve->order_bits > width ? width : 0;
    }
    return 0;
}

size_t generator_table_width(const struct curve *curve)
{
    return fit_width(curve, MAX_WIDTH, 0, GENERATOR_TABLE_MAX_OCTETS);
}

size_t generator_table_limbs(const struct curve *curve)
{
    const size_t width = generator_table_width(curve);
    return width == 0 ? 0 : divide_up(curve->order_bits, width) * table_window_words(curve, width);
}

struct built_table {
    struct table table;
    ALIGNED limb entries[];
};

static struct built_table *allocate(size_t width, size_t spacing, size_t limbs)
{
    struct built_table *built = allocate_aligned(sizeof *built + limbs * sizeof(limb));
    if (built != NULL)
        built->table = (struct table){width, spacing, built->entries, false};
    return built;
}

static struct table *build_vartime(const struct curve *curve, const limb *x, const limb *y,
                                   size_t width, size_t spacing, size_t windows)
{
    const size_t rows = (size_t)1 << (width - 1), window_words = table_window_words(curve, width);
    struct workspace space;
    struct fault unused;
    if (!workspace_open(&space, odd_entries_work_limbs(curve, rows), &unused))
        return NULL;
    struct built_table *built = allocate(width, spacing, windows * window_words);
    struct work work = space.work;
    limb *point = curve_take(curve, &work);
    curve_from_affine(curve, point, x, y, work);
    for (size_t i = 0; built != NULL && i < windows; i++) {
        if (i > 0)
            curve->law.twice(curve, point, spacing, work);
        odd_entries_vartime(curve, built->entries + i * window_words, point, rows, work);
    }
    workspace_close_vartime(&space);
    return built != NULL ? &built->table : NULL;
}

struct table *generator_table_new_vartime(const struct curve *curve, const limb *x, const limb *y)
{
    const size_t width = generator_table_width(curve);
    return width == 0
               ? NULL
               : build_vartime(curve, x, y, width, width, divide_up(curve->order_bits, width));
}

struct table *generator_table_with_unit(const struct curve *curve, const struct table *plain,
                                        struct work work)
{
    const size_t limbs = generator_table_limbs(curve);
    struct built_table *built = allocate(plain->width, plain->spacing, limbs);
    if (built == NULL)
        return NULL;
    for (size_t i = 0; i < limbs; i += curve->field->words)
        field_multiply(curve->field, built->entries + i, plain->entries + i, curve->unit, work);
    return &built->table;
}

/* Its windows start where some of the generator's do, so that the two can share their doublings. */
struct table *key_table_new_vartime(const struct curve *curve, const limb *x, const limb *y)
{
    const size_t width = fit_width(curve, KEY_WIDTH, KEY_WINDOWS, KEY_TABLE_MAX_OCTETS);
    const size_t digits = curve->order_bits + 1, step = greatest(generator_table_width(curve), 1);
    const size_t spacing = divide_up(digits, KEY_WINDOWS * step) * step;
    return width == 0 ? NULL
                      : build_vartime(curve, x, y, width, spacing, divide_up(digits, spacing));
}

static void read_row_vartime(limb *row, const limb *table, size_t words, size_t count, limb index)
{
    (void)count;
    limbs_copy(row, table + index * words, words);
}

/* Reads the entry for digit i, and returns a mask that is true if it is to be negated. */
KERNEL limb read_digit(const struct curve *curve, limb *entry, const struct table *table,
                       const struct recoding *k, size_t i, lookup_fn *lookup, struct work work)
{
    const size_t words = curve->field->words;
    const struct digit digit = digit_at(k, i);
    lookup(entry, table->entries + i * table_window_words(curve, table->width), 2 * words,
           (size_t)1 << (table->width - 1), digit.index);
    for (size_t at = 0; table->lacks_unit && at < 2 * words; at += words)
        field_multiply(curve->field, entry + at, entry + at, curve->unit, work);
    return digit.negative;
}

/*
 * Any sum of lower digits is smaller than the next one, and not zero. So the two points are equal
 * or opposite only if their magnitudes add up to Q, and that takes the last digit.
 */
KERNEL void sum_digits(const struct curve *curve, limb *point, const struct table *table,
                       const limb *scalar, lookup_fn *lookup, struct work work)
{
    const struct group_law *law = &curve->law;
    const size_t words = 2 * curve->field->words;
    const struct recoding k =
        recode(curve, work_take(&work, curve->order_limbs), scalar, table->width);
    const size_t batched = law->sum_entries != NULL ? (k.count - 1) / law->batch * law->batch : 0;
    limb *entries = work_take(&work, greatest(batched, 1) * words),
         *signs = work_take(&work, batched);
    for (size_t i = 0; i < batched; i++)
        signs[i] = read_digit(curve, entries + i * words, table, &k, i, lookup, work);
    if (batched > 0)
        law->sum_entries(curve, point, entries, signs, batched, work);

    limb *addend = curve_take(curve, &work);
    for (size_t i = batched; i < k.count; i++) {
        const limb negative = read_digit(curve, entries, table, &k, i, lookup, work);
        if (i > 0 && i + 1 < k.count) {
            law->add_entry(curve, point, entries, negative, work);
            continue;
        }
        law->from_entry(curve, i == 0 ? point : addend, entries);
        law->negate_if(curve, i == 0 ? point : addend, negative, work);
        if (i > 0)
            curve_add(curve, point, addend, work);
    }
}

void table_multiply(const struct curve *curve, limb *point, const struct table *table,
                    const limb *scalar, struct work work)
{
    sum_digits(curve, point, table, scalar, curve->lookup, work);
}

void table_multiply_vartime(const struct curve *curve, limb *point, const struct table *table,
                            const limb *scalar, struct work work)
{
    sum_digits(curve, point, table, scalar, read_row_vartime, work);
}
