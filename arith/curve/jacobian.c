/* The Jacobian formulas on any field, one call for each operation. */
#include "arith/curve/formula.h"

struct form {
    size_t n;
    enum coefficient_kind a_kind;
    bool ternary, characteristic_three;
};

#define NEGATE_IF(r, a, mask)                                                                      \
    (field_negate(field, r, a), limbs_assign_if(r, a, ~(mask), field->words))

#define MUL_SUB(r, a, b, c, d) (MUL(c, c, d), MUL(r, a, b), SUB(r, r, c))
#define MUL_SUB_SQR(r, a, b, c) (SQR(c, c), MUL(r, a, b), SUB(r, r, c))

#include "arith/curve/jacobian_kernel.h"

static struct form form_of(const struct curve *curve)
{
    return (struct form){curve->field->words, curve->a_kind, curve->equation == EC_TERNARY,
                         curve->characteristic_three};
}

static void twice(const struct curve *curve, limb *point, size_t times, struct work work)
{
    jacobian_twice(curve, point, times, form_of(curve), work);
}

static void add(const struct curve *curve, limb *sum, const limb *point, struct work work)
{
    jacobian_add(curve, sum, point, 0, Z_ANY, form_of(curve), work);
}

static void add_entry(const struct curve *curve, limb *sum, const limb *entry, limb negative,
                      struct work work)
{
    jacobian_add(curve, sum, entry, negative, Z_ONE, form_of(curve), work);
}

static void negate_if(const struct curve *curve, limb *point, limb mask, struct work work)
{
    const struct field *field = curve->field;
    TEMPORARY(chosen);
    NEGATE_IF(chosen, point + field->words, mask);
    field_copy(field, point + field->words, chosen);
}

static void project(const struct curve *curve, limb *xvz, const limb *point, struct work work)
{
    const struct field *field = curve->field;
    const size_t words = field->words;
    const limb *z = point + 2 * words;
    MUL(xvz, point, z);
    field_copy(field, xvz + words, point + words);
    SQR(xvz + 2 * words, z);
    MUL(xvz + 2 * words, xvz + 2 * words, z);
}

const struct group_law jacobian_law = {
    .from_entry = curve_triple_from_entry,
    .project = project,
    .negate_if = negate_if,
    .twice = twice,
    .add = add,
    .add_entry = add_entry,
};
