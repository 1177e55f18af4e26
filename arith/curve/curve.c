#include "arith/curve/curve.h"

#include "arith/curve/ladder.h"

#include <stdlib.h>

static enum coefficient_kind kind_of(const struct field *field, const limb *a)
{
    if (field_is_zero_vartime(field, a))
        return COEFFICIENT_ZERO;
    if (field_equal_vartime(field, a, field->one))
        return COEFFICIENT_ONE;
    limb sum[field->words];
    field_copy(field, sum, a);
    for (size_t i = 0; i < 3; i++)
        field_add(field, sum, sum, field->one);
    return field_is_zero_vartime(field, sum) ? COEFFICIENT_MINUS_THREE : COEFFICIENT_ANY;
}

struct curve *curve_new(const struct field *field, const struct ec_parameters *parameters,
                        enum backend backend)
{
    static const struct group_law *const laws[] = {[EC_WEIERSTRASS] = &jacobian_law,
                                                   [EC_TERNARY] = &jacobian_law,
                                                   [EC_BINARY] = &lambda_law,
                                                   [EC_BINARY_ALTERNATE] = &supersingular_law};
    const size_t words = field->words;
    struct curve *curve = allocate_aligned(sizeof *curve + 4 * words * sizeof(limb));
    if (curve == NULL)
        return NULL;
    curve->field = field;
    curve->equation = parameters->equation;
    curve->law = *laws[curve->equation];
    curve->point_words = 3 * words;
    curve->unit = field->one;
    curve->lookup = lookup_for(backend);
    curve->order = &parameters->order;
    curve->order_bits = nat_bits_vartime(curve->order);
    curve->order_limbs = nat_limbs_vartime(curve->order);

    curve->a = curve->storage;
    curve->b = curve->a + words;
    curve->c = curve->b + words;
    curve->fourth_root_of_b = curve->c + words;
    field_from_nat_vartime(field, curve->a, &parameters->a);
    field_from_nat_vartime(field, curve->b, &parameters->b);
    field_from_nat_vartime(field, curve->c, &parameters->c);
    curve->characteristic_three = nat_equals_vartime(&parameters->p, 3);
    curve->a_kind = kind_of(field, curve->a);

    if (curve->equation == EC_BINARY)
        ladder_prepare(curve, backend);
    if (backend >= BACKEND_AVX512 && !curve_use_ifma(curve)) {
        curve_free(curve);
        return NULL;
    }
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

void curve_from_affine(const struct curve *curve, limb *point, const limb *x, const limb *y)
{
    const struct field *field = curve->field;
    if (curve->equation == EC_BINARY) {
        lambda_from_homogeneous(field, point, x, y, field->one);
        return;
    }
    limb entry[2 * field->words];
    field_multiply(field, entry, x, curve->unit);
    field_multiply(field, entry + field->words, y, curve->unit);
    curve->law.from_entry(curve, point, entry);
}

limb curve_to_affine(const struct curve *curve, limb *x, limb *y, const limb *point)
{
    const struct field *field = curve->field;
    ALIGNED limb xvz[3][field->words];
    curve->law.project(curve, (limb *)xvz, point);
    field->invert(field, xvz[2], xvz[2]);
    field_multiply(field, x, xvz[0], xvz[2]);
    if (y != NULL)
        field_multiply(field, y, xvz[1], xvz[2]);
    if (y != NULL && curve->equation == EC_BINARY) {
        field_add(field, y, y, x);
        field_multiply(field, y, y, x);
    }
    return field->zero_mask(field, xvz[2]);
}

static limb infinity_mask(const struct field *field, const limb *point)
{
    return field->zero_mask(field, point + 2 * field->words);
}

static limb all_zero_mask(const struct field *field, const limb *point)
{
    return field->zero_mask(field, point) & field->zero_mask(field, point + field->words) &
           infinity_mask(field, point);
}

void curve_add(const struct curve *curve, limb *sum, const limb *point)
{
    if (curve->law.complete) {
        curve->law.add(curve, sum, point);
        return;
    }
    const struct field *field = curve->field;
    const size_t words = curve->point_words;
    ALIGNED limb first[words], doubled[words];
    limbs_copy(first, sum, words);
    limbs_copy(doubled, sum, words);
    curve->law.twice(curve, doubled, 1);
    curve->law.add(curve, sum, point);
    limbs_assign_if(sum, doubled, all_zero_mask(field, sum), words);
    limbs_assign_if(sum, point, infinity_mask(field, first), words);
    limbs_assign_if(sum, first, infinity_mask(field, point), words);
}

void curve_add_vartime(const struct curve *curve, limb *sum, const limb *point)
{
    const struct field *field = curve->field;
    if (curve->law.complete) {
        curve->law.add(curve, sum, point);
    } else if (infinity_mask(field, sum) != 0) {
        limbs_copy(sum, point, curve->point_words);
    } else if (infinity_mask(field, point) == 0) {
        curve->law.add(curve, sum, point);
        if (all_zero_mask(field, sum) != 0) {
            limbs_copy(sum, point, curve->point_words);
            curve->law.twice(curve, sum, 1);
        }
    }
}

void curve_times_a(const struct curve *curve, limb *r, const limb *a)
{
    if (curve->a_kind == COEFFICIENT_ZERO)
        limbs_clear(r, curve->field->words);
    else if (curve->a_kind == COEFFICIENT_ONE)
        field_copy(curve->field, r, a);
    else
        field_multiply(curve->field, r, a, curve->a);
}

void curve_triple_from_entry(const struct curve *curve, limb *point, const limb *entry)
{
    const size_t words = curve->field->words;
    limbs_copy(point, entry, 2 * words);
    limbs_copy(point + 2 * words, curve->field->one, words);
}

void curve_triple_project(const struct curve *curve, limb *xvz, const limb *point)
{
    limbs_copy(xvz, point, curve->point_words);
}
