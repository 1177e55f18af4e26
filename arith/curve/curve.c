#include "arith/curve/curve.h"

#include "arith/curve/ladder.h"
#include "arith/curve/odd_multiples.h"

#include <stdlib.h>

static enum coefficient_kind kind_of(const struct field *field, const limb *a, struct work work)
{
    if (field_is_zero_vartime(field, a, work))
        return COEFFICIENT_ZERO;
    if (field_equal_vartime(field, a, field->one, work))
        return COEFFICIENT_ONE;
    limb *sum = field_take(field, &work);
    field_copy(field, sum, a);
    for (size_t i = 0; i < 3; i++)
        field_add(field, sum, sum, field->one);
    return field_is_zero_vartime(field, sum, work) ? COEFFICIENT_MINUS_THREE : COEFFICIENT_ANY;
}

static void describe(struct curve *curve, const struct ec_parameters *parameters, struct work work)
{
    static const struct group_law *const laws[] = {[EC_WEIERSTRASS] = &jacobian_law,
                                                   [EC_TERNARY] = &jacobian_law,
                                                   [EC_BINARY] = &lambda_law,
                                                   [EC_BINARY_ALTERNATE] = &supersingular_law};
    const struct field *field = curve->field;
    const size_t words = field->words;
    curve->equation = parameters->equation;
    curve->law = *laws[curve->equation];
    curve->point_words = 3 * words;
    curve->affine_multiples = curve->equation == EC_WEIERSTRASS && field->shape.degree == 1;
    curve->unit = field->one;
    curve->lookup = lookup_portable;
    curve->order = &parameters->order;
    curve->order_bits = nat_bits_vartime(curve->order);
    curve->order_limbs = nat_limbs_vartime(curve->order);

    curve->a = curve->storage;
    curve->b = curve->a + words;
    curve->c = curve->b + words;
    curve->fourth_root_of_b = curve->c + words;
    field_from_nat_vartime(field, curve->a, &parameters->a, work);
    field_from_nat_vartime(field, curve->b, &parameters->b, work);
    field_from_nat_vartime(field, curve->c, &parameters->c, work);
    curve->characteristic_three = nat_equals_vartime(&parameters->p, 3);
    curve->a_kind = kind_of(field, curve->a, work);
    if (curve->equation == EC_BINARY)
        ladder_prepare(curve, work);
}

struct curve *curve_new(const struct field *field, const struct ec_parameters *parameters,
                        enum backend backend)
{
    struct workspace space;
    struct fault unused;
    if (!workspace_open(&space, field->work_limbs, &unused))
        return NULL;
    const struct kernels *kernels = kernels_of(backend);
    struct curve *curve = allocate_aligned(sizeof *curve + 4 * field->words * sizeof(limb));
    if (curve != NULL) {
        curve->field = field;
        describe(curve, parameters, space.work);
        if (kernels->tune_curve != NULL && !kernels->tune_curve(curve, space.work)) {
            curve_free(curve);
            curve = NULL;
        }
    }
    workspace_close_vartime(&space);
    return curve;
}

void curve_free(struct curve *curve)
{
    if (curve == NULL)
        return;
    free(curve->kernel);
    free(curve->endomorphism);
    free(curve);
}

size_t curve_work_limbs(const struct curve *curve)
{
    const struct field *field = curve->field;
    const size_t point = work_span(curve->point_words), element = work_span(field->words);
    /* A cofactor is as long as the field at most, and a bit. */
    const size_t scalar = greatest(curve->order_limbs, field->integer_limbs) + 1;
    const size_t terms = curve->a_kind == COEFFICIENT_ZERO ? 2 : 1; /* an endomorphism may follow */
    const size_t rows = terms * (MOST_ROWS * curve->point_words + (size_t)2 * VECTOR_LIMBS);
    const size_t digits = 2 * terms * work_span(8 * scalar);
    const size_t ratios = curve->affine_multiples ? work_span(MOST_ROWS * field->words) : 0;
    /* Narrower digits than a table's would be more, but no law has a batch for such sizes. */
    const size_t batch =
        curve->law.sum_entries == NULL
            ? 0
            : work_span(curve->order_bits / 5 * (2 * field->words + 1)) + 12 * point;
    return greatest(rows + ratios + digits, batch) + 7 * point + 8 * element +
           8 * work_span(scalar) + field->work_limbs + curve->law.work_limbs;
}

size_t curve_cost_per_bit(const struct curve *curve)
{
    return (curve->ladder != NULL ? 10 : 14) * curve->field->cost;
}

void curve_from_affine(const struct curve *curve, limb *point, const limb *x, const limb *y,
                       struct work work)
{
    const struct field *field = curve->field;
    if (curve->equation == EC_BINARY) {
        lambda_from_homogeneous(field, point, x, y, field->one, work);
        return;
    }
    limb *entry = work_take(&work, 2 * field->words);
    field_multiply(field, entry, x, curve->unit, work);
    field_multiply(field, entry + field->words, y, curve->unit, work);
    curve->law.from_entry(curve, point, entry);
}

void curve_from_projection(const struct curve *curve, limb *x, limb *y, const limb *xvz,
                           struct work work)
{
    const struct field *field = curve->field;
    const limb *inverse = xvz + 2 * field->words;
    field_multiply(field, x, xvz, inverse, work);
    field_multiply(field, y, xvz + field->words, inverse, work);
    if (curve->equation == EC_BINARY) {
        field_add(field, y, y, x);
        field_multiply(field, y, y, x, work);
    }
}

limb curve_to_affine(const struct curve *curve, limb *x, limb *y, const limb *point,
                     struct work work)
{
    const struct field *field = curve->field;
    limb *xvz = work_take(&work, 3 * field->words), *z = xvz + 2 * field->words;
    curve->law.project(curve, xvz, point, work);
    field->invert(field, z, z, work);
    curve_from_projection(curve, x, y, xvz, work);
    return field->zero_mask(field, z, work);
}

limb curve_infinity_mask(const struct curve *curve, const limb *point, struct work work)
{
    return curve->field->zero_mask(curve->field, point + 2 * curve->field->words, work);
}

limb curve_all_zero_mask(const struct curve *curve, const limb *point, struct work work)
{
    const struct field *field = curve->field;
    return field->zero_mask(field, point, work) &
           field->zero_mask(field, point + field->words, work) &
           curve_infinity_mask(curve, point, work);
}

void curve_add(const struct curve *curve, limb *sum, const limb *point, struct work work)
{
    if (curve->law.complete) {
        curve->law.add(curve, sum, point, work);
        return;
    }
    const size_t words = curve->point_words;
    limb *first = curve_take(curve, &work), *doubled = curve_take(curve, &work);
    limbs_copy(first, sum, words);
    limbs_copy(doubled, sum, words);
    curve->law.twice(curve, doubled, 1, work);
    curve->law.add(curve, sum, point, work);
    limbs_assign_if(sum, doubled, curve_all_zero_mask(curve, sum, work), words);
    limbs_assign_if(sum, point, curve_infinity_mask(curve, first, work), words);
    limbs_assign_if(sum, first, curve_infinity_mask(curve, point, work), words);
}

void curve_add_vartime(const struct curve *curve, limb *sum, const limb *point, struct work work)
{
    if (curve->law.complete) {
        curve->law.add(curve, sum, point, work);
    } else if (curve_infinity_mask(curve, sum, work) != 0) {
        limbs_copy(sum, point, curve->point_words);
    } else if (curve_infinity_mask(curve, point, work) == 0) {
        curve->law.add(curve, sum, point, work);
        if (curve_infinity_mask(curve, sum, work) != 0 &&
            curve_all_zero_mask(curve, sum, work) != 0) {
            limbs_copy(sum, point, curve->point_words);
            curve->law.twice(curve, sum, 1, work);
        }
    }
}

void curve_add_entry_as_point(const struct curve *curve, limb *sum, const limb *entry,
                              limb negative, struct work work)
{
    limb *point = curve_take(curve, &work);
    curve->law.from_entry(curve, point, entry);
    curve->law.negate_if(curve, point, negative, work);
    curve->law.add(curve, sum, point, work);
}

void curve_times_a(const struct curve *curve, limb *r, const limb *a, struct work work)
{
    if (curve->a_kind == COEFFICIENT_ZERO)
        limbs_clear(r, curve->field->words);
    else if (curve->a_kind == COEFFICIENT_ONE)
        field_copy(curve->field, r, a);
    else
        field_multiply(curve->field, r, a, curve->a, work);
}

void curve_triple_from_entry(const struct curve *curve, limb *point, const limb *entry)
{
    const size_t words = curve->field->words;
    limbs_copy(point, entry, 2 * words);
    limbs_copy(point + 2 * words, curve->field->one, words);
}

void curve_triple_project(const struct curve *curve, limb *xvz, const limb *point, struct work work)
{
    (void)work;
    limbs_copy(xvz, point, curve->point_words);
}
