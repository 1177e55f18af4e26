#include "arith/curve/odd_multiples.h"

#include "arith/curve/endomorphism.h"
#include "arith/curve/formula.h"

/* Fills rows 1 to count - 1 from the point in row 0. */
static void add_up_vartime(const struct curve *curve, limb *rows, size_t count, struct work work)
{
    const size_t words = curve->point_words;
    limb *doubled = curve_take(curve, &work);
    limbs_copy(doubled, rows, words);
    curve->law.twice(curve, doubled, 1, work);
    for (limb *row = rows + words; row < rows + count * words; row += words) {
        limbs_copy(row, row - words, words);
        curve_add_vartime(curve, row, doubled, work);
    }
}

/*
 * Meloni's addition of two Jacobian points with one Z. It multiplies Z by h, and leaves the first
 * point rescaled to match the sum.
 */
static void add_with_common_z(const struct field *field, limb *sum, limb *h, limb *first,
                              const limb *second, struct work work)
{
    limb *x1 = first, *y1 = x1 + field->words, *x3 = sum, *y3 = x3 + field->words;
    const limb *x2 = second, *y2 = x2 + field->words;
    TEMPORARY(c);
    SUB(h, x2, x1);
    SUB(y3, y2, y1);
    SQR(c, h);
    SQR(x3, y3);
    MUL(x1, x1, c);
    MUL(c, c, x2);
    SUB(x3, x3, x1);
    SUB(x3, x3, c);
    SUB(c, c, x1);
    MUL(y1, y1, c);
    SUB(c, x1, x3);
    MUL(y3, y3, c);
    SUB(y3, y3, y1);
}

/* For y^2 = x^3 + Ax + B. False if the point's order is so small that an addition fails. */
static bool entries_by_common_z_vartime(const struct curve *curve, limb *entries, const limb *point,
                                        size_t count, struct work work)
{
    const struct field *field = curve->field;
    const size_t words = field->words;
    limb *ratios = work_take(&work, count * words), *doubled = curve_take(curve, &work);
    limb *z = doubled + 2 * words;
    TEMPORARY(t);
    limbs_copy(doubled, point, 3 * words);
    curve->law.twice(curve, doubled, 1, work);
    SQR(t, point + words); /* doubling has multiplied Z by Y */
    MUL(entries, point, t);
    SQR(entries + words, t);
    for (size_t i = 1; i < count; i++) {
        limb *entry = entries + 2 * i * words;
        add_with_common_z(field, entry, ratios + i * words, doubled, entry - 2 * words, work);
        MUL(z, z, ratios + i * words);
    }
    if (field_is_zero_vartime(field, z, work))
        return false;

    field->invert(field, z, z, work);
    for (size_t i = count; i-- > 0;) {
        limb *x = entries + 2 * i * words, *y = x + words;
        SQR(t, z);
        MUL(y, y, z);
        if (i > 0)
            MUL(z, z, ratios + i * words);
        MUL(x, x, t);
        MUL(y, y, t);
    }
    return true;
}

/* Montgomery's trick: one inversion serves all the points. */
static void to_entries(const struct curve *curve, limb *entries, const limb *points, size_t count,
                       struct work work)
{
    const struct field *field = curve->field;
    const size_t words = field->words;
    limb *xvz = work_take(&work, 3 * count * words);
    TEMPORARY(product);
    field_copy(field, product, field->one);
    for (size_t i = 0; i < count; i++) {
        curve->law.project(curve, xvz + 3 * i * words, points + i * curve->point_words, work);
        field_copy(field, entries + 2 * i * words, product);
        MUL(product, product, xvz + (3 * i + 2) * words);
    }
    field->invert(field, product, product, work);
    MUL(product, product, curve->unit);
    for (size_t i = count; i-- > 0;) {
        limb *entry = entries + 2 * i * words;
        MUL(entry, entry, product); /* unit/Z */
        MUL(product, product, xvz + (3 * i + 2) * words);
        MUL(entry + words, entry, xvz + (3 * i + 1) * words);
        MUL(entry, entry, xvz + 3 * i * words);
    }
}

size_t odd_entries_work_limbs(const struct curve *curve, size_t count)
{
    return curve_work_limbs(curve) + work_span(count * curve->point_words) +
           work_span(3 * count * curve->field->words);
}

void odd_entries_vartime(const struct curve *curve, limb *entries, const limb *point, size_t count,
                         struct work work)
{
    if (curve->affine_multiples && entries_by_common_z_vartime(curve, entries, point, count, work))
        return;
    limb *points = work_take(&work, count * curve->point_words);
    limbs_copy(points, point, curve->point_words);
    add_up_vartime(curve, points, count, work);
    to_entries(curve, entries, points, count, work);
}

static struct multiples fill_rows_vartime(const struct curve *curve, limb *rows, const limb *x,
                                          const limb *y, size_t count, struct work work)
{
    limb *point = curve_take(curve, &work);
    curve_from_affine(curve, point, x, y, work);
    if (curve->affine_multiples && entries_by_common_z_vartime(curve, rows, point, count, work))
        return (struct multiples){rows, 2 * curve->field->words, true};
    limbs_copy(rows, point, curve->point_words);
    add_up_vartime(curve, rows, count, work);
    return (struct multiples){rows, curve->point_words, false};
}

static struct multiples map_rows_vartime(const struct curve *curve, limb *rows,
                                         struct multiples from, const limb *x, const limb *y,
                                         size_t count, struct work work)
{
    const struct field *field = curve->field;
    if (!from.affine) {
        TEMPORARY(mapped);
        MUL(mapped, x, curve->endomorphism->zeta);
        return fill_rows_vartime(curve, rows, mapped, y, count, work);
    }
    limbs_copy(rows, from.rows, count * from.words);
    for (limb *row = rows; row < rows + count * from.words; row += from.words)
        MUL(row, row, curve->endomorphism->zeta);
    from.rows = rows;
    return from;
}

void odd_multiples_vartime(const struct curve *curve, struct multiples *multiples, size_t terms,
                           const limb *x, const limb *y, size_t count, struct work *work)
{
    limb *rows = work_take(work, count * curve->point_words);
    multiples[0] = fill_rows_vartime(curve, rows, x, y, count, *work);
    if (terms < 2)
        return;
    rows = work_take(work, count * curve->point_words);
    multiples[1] = map_rows_vartime(curve, rows, multiples[0], x, y, count, *work);
}
