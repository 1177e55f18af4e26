/* Each equation is y^2 + l y = r(x), where l is 0, x or C. */
#include "arith/curve/equation.h"

#include "arith/curve/formula.h"
#include "arith/field/roots.h"

/* l, or NULL for 0. */
static const limb *linear_term(const struct curve *curve, const limb *x)
{
    if (curve->equation == EC_BINARY)
        return x;
    return curve->equation == EC_BINARY_ALTERNATE ? curve->c : NULL;
}

static void right_side(const struct curve *curve, limb *r, const limb *x, struct work work)
{
    const struct field *field = curve->field;
    if (curve->equation == EC_TERNARY || curve->equation == EC_BINARY) {
        ADD(r, x, curve->a);
        MUL(r, r, x);
    } else {
        SQR(r, x);
        ADD(r, r, curve->a);
    }
    MUL(r, r, x);
    ADD(r, r, curve->b);
}

bool curve_is_singular_vartime(const struct curve *curve, struct work work)
{
    const struct field *field = curve->field;
    if (curve->equation == EC_BINARY)
        return field_is_zero_vartime(field, curve->b, work);
    if (curve->equation == EC_BINARY_ALTERNATE)
        return field_is_zero_vartime(field, curve->c, work);
    if (curve->equation == EC_TERNARY)
        return field_is_zero_vartime(field, curve->a, work) ||
               field_is_zero_vartime(field, curve->b, work);

    /* 4A^3 + 27B^2 */
    TEMPORARY(cube);
    TEMPORARY(square);
    TEMPORARY(sum);
    SQR(cube, curve->a);
    MUL(cube, cube, curve->a);
    SQR(square, curve->b);
    ADD(sum, cube, cube);
    ADD(sum, sum, sum);
    for (size_t i = 0; i < 27; i++)
        ADD(sum, sum, square);
    return field_is_zero_vartime(field, sum, work);
}

limb curve_contains_mask(const struct curve *curve, const limb *x, const limb *y, struct work work)
{
    const struct field *field = curve->field;
    const limb *linear = linear_term(curve, x);
    TEMPORARY(left);
    TEMPORARY(right);
    field_copy(field, left, y);
    if (linear != NULL)
        ADD(left, left, linear);
    MUL(left, left, y);
    right_side(curve, right, x, work);
    return field_equal_mask(field, left, right, work);
}

bool curve_find_y_vartime(const struct curve *curve, limb *y, const limb *x, struct work work)
{
    const struct field *field = curve->field;
    const limb *linear = linear_term(curve, x);
    TEMPORARY(right);
    TEMPORARY(scale);
    right_side(curve, right, x, work);
    if (linear == NULL)
        return field_square_root_vartime(field, y, right, work);
    if (field_is_zero_vartime(field, linear, work)) {
        SQR(y, curve->fourth_root_of_b);
        return true;
    }
    /* With y = l z, the equation is z^2 + z = r/l^2. */
    SQR(scale, linear);
    field->invert(field, scale, scale, work);
    MUL(right, right, scale);
    if (!field_solve_quadratic_vartime(field, y, right, work))
        return false;
    MUL(y, y, linear);
    return true;
}

void curve_negate_y(const struct curve *curve, limb *y, const limb *x)
{
    const struct field *field = curve->field;
    const limb *linear = linear_term(curve, x);
    if (linear == NULL)
        field_negate(field, y, y);
    else
        ADD(y, y, linear);
}
