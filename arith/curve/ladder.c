#include "arith/curve/ladder.h"

#include "arith/curve/formula.h"

struct form {
    size_t n;
};

#define SWAP_IF(a, b, mask) limbs_swap_if(a, b, mask, 2 * form.n)
#define MUL_SUM(r, a, b, c, d) (MUL(c, c, d), MUL(r, a, b), ADD(r, r, c))

#include "arith/curve/ladder_kernel.h"

static void climb(const struct curve *curve, limb *state, const limb *x, const limb *scalar,
                  size_t bits, struct work work)
{
    ladder_climb(curve, state, x, scalar, bits, (struct form){curve->field->words}, work);
}

void ladder_prepare(struct curve *curve, struct work work)
{
    const struct field *field = curve->field;
    field_copy(field, curve->fourth_root_of_b, curve->b);
    for (size_t i = 2; i < field->shape.degree; i++)
        SQR(curve->fourth_root_of_b, curve->fourth_root_of_b);
    curve->ladder = climb;
}

static void run(const struct curve *curve, limb *state, const limb *x, const limb *scalar,
                size_t bits, struct work work)
{
    const struct field *field = curve->field;
    field_copy(field, state, field->one);
    limbs_clear(state + field->words, field->words);
    field_copy(field, state + 2 * field->words, x);
    field_copy(field, state + 3 * field->words, field->one);
    curve->ladder(curve, state, x, scalar, bits, work);
}

/* y1 = (x1 + x) ((x1 + x)(x2 + x) + x^2 + y)/x + y, over the denominator x Z1^2 Z2. */
void ladder_multiply(const struct curve *curve, limb *point, const limb *x, const limb *y,
                     const limb *scalar, size_t bits, struct work work)
{
    const struct field *field = curve->field;
    const size_t words = field->words;
    limb *state = work_take(&work, 4 * words), *negated = curve_take(curve, &work);
    TEMPORARY(first);
    TEMPORARY(t);
    limb *x1 = state, *z1 = x1 + words, *x2 = z1 + words, *z2 = x2 + words;
    run(curve, state, x, scalar, bits, work);
    const limb is_negation = field->zero_mask(field, z2, work); /* (k + 1)P is infinity */

    MUL(first, x, z1);
    ADD(first, first, x1);
    MUL(t, x, z2);
    ADD(x2, x2, t);
    MUL(x2, x2, first);
    MUL(z2, z2, z1);
    SQR(t, x);
    ADD(t, t, y);
    MUL(t, t, z2);
    ADD(x2, x2, t);
    MUL(x2, x2, first);
    MUL(z2, z2, x);
    MUL(x1, x1, z2);
    MUL(z1, z1, z2);
    MUL(t, y, z1);
    ADD(x2, x2, t);
    lambda_from_homogeneous(field, point, x1, x2, z1, work);

    ADD(t, x, y);
    lambda_from_homogeneous(field, negated, x, t, field->one, work);
    limbs_assign_if(point, negated, is_negation, 3 * words);
}

limb ladder_multiply_x(const struct curve *curve, limb *x, const limb *scalar, struct work work)
{
    const struct field *field = curve->field;
    limb *state = work_take(&work, 4 * field->words), *z1 = state + field->words;
    run(curve, state, x, scalar, curve->order_bits, work);
    field->invert(field, z1, z1, work);
    MUL(x, state, z1);
    return field->zero_mask(field, z1, work);
}

bool ladder_has_order_vartime(const struct curve *curve, const limb *x, struct work work)
{
    const struct field *field = curve->field;
    if (field_is_zero_vartime(field, x, work))
        return false;
    limb *state = work_take(&work, 4 * field->words);
    run(curve, state, x, curve->order->limb, curve->order_bits, work);
    return field_is_zero_vartime(field, state + field->words, work);
}
