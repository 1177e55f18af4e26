#include "arith/point.h"

#include "arith/curve/equation.h"
#include "arith/curve/public_products.h"
#include "arith/domain_internal.h"
#include "arith/field/roots.h"

static const char *name_of(enum fault_part part)
{
    return part == PART_GENERATOR ? "the generator G" : "the public point";
}

bool check_element_vartime(const struct nat *field_size, const struct nat *element,
                           const char *name, enum fault_part part, struct fault *fault)
{
    return nat_compare_vartime(element, field_size) < 0 ||
           fault_set_part(fault, FAULT_ELEMENT_SIZE, part,
                          "%s is out of range: it is not below the size of the field", name);
}

bool point_check_range_vartime(const struct nat *field_size, const struct ec_point *point,
                               enum ec_root root, enum fault_part part, struct fault *fault)
{
    const bool generator = part == PART_GENERATOR;
    return check_element_vartime(field_size, &point->x,
                                 generator ? "the generator's x" : "the public point's x", part,
                                 fault) &&
           (root != EC_ROOT_GIVEN ||
            check_element_vartime(field_size, &point->y,
                                  generator ? "the generator's y" : "the public point's y", part,
                                  fault));
}

static bool is_root_vartime(const struct ec_domain *domain, const struct ec_point *point,
                            enum ec_root root, struct work work)
{
    if (root == EC_ROOT_POSITIVE)
        return ec_point_is_positive_vartime(domain, point);
    return point_compression_bit_vartime(domain, point, work) == (root == EC_ROOT_BIT_1);
}

bool point_place_on_curve_vartime(const struct ec_domain *domain, struct ec_point *point,
                                  enum ec_root root, enum fault_part part, struct work work,
                                  struct fault *fault)
{
    const struct field *field = domain->field;
    const enum fault_rule rule = part == PART_GENERATOR ? FAULT_G_OFF_CURVE : FAULT_Y_OFF_CURVE;
    limb *x = field_take(field, &work), *y = field_take(field, &work);
    field_from_nat_vartime(field, x, &point->x, work);
    if (root == EC_ROOT_GIVEN) {
        field_from_nat_vartime(field, y, &point->y, work);
        return curve_contains_mask(domain->curve, x, y, work) != 0 ||
               fault_set_part(fault, rule, part, "%s is not on the curve", name_of(part));
    }
    if (domain->budget != NULL &&
        !budget_spend(domain->budget, field_root_products(field), field->cost, fault))
        return false;
    if (!curve_find_y_vartime(domain->curve, y, x, work))
        return fault_set_part(fault, rule, part, "%s is not on the curve: no point has its x",
                              name_of(part));
    field_to_nat(field, &point->y, y, work);
    /* Where the two roots are one, the point has order 2 and fails the next check. */
    if (!is_root_vartime(domain, point, root, work)) {
        curve_negate_y(domain->curve, y, x);
        field_to_nat(field, &point->y, y, work);
    }
    return true;
}

bool point_check_order_vartime(const struct ec_domain *domain, const struct ec_point *point,
                               enum fault_part part, struct work work, struct fault *fault)
{
    const struct field *field = domain->field;
    limb *x = field_take(field, &work), *y = field_take(field, &work);
    field_from_nat_vartime(field, x, &point->x, work);
    field_from_nat_vartime(field, y, &point->y, work);
    return domain_spend(domain, domain->facts.order_bits, 0, fault) &&
           (curve_has_order_vartime(domain->curve, x, y, work) ||
            fault_set_part(fault, part == PART_GENERATOR ? FAULT_G_ORDER : FAULT_Y_ORDER, part,
                           "%s does not have order Q: it is outside the subgroup", name_of(part)));
}

bool ec_point_validate_vartime(const struct ec_domain *domain, struct ec_point *point,
                               enum ec_root root, struct fault *fault)
{
    struct workspace space;
    if (!point_check_range_vartime(&domain->facts.field_size, point, root, PART_PUBLIC, fault) ||
        !domain_open_work(domain, &space, fault))
        return false;
    const bool valid =
        point_place_on_curve_vartime(domain, point, root, PART_PUBLIC, space.work, fault) &&
        (domain->whole_curve ||
         point_check_order_vartime(domain, point, PART_PUBLIC, space.work, fault));
    workspace_close_vartime(&space);
    return valid;
}

bool ec_point_equal_vartime(const struct ec_point *a, const struct ec_point *b)
{
    return nat_compare_vartime(&a->x, &b->x) == 0 && nat_compare_vartime(&a->y, &b->y) == 0;
}

/* In characteristic 2, the two y of an x differ by this. */
static const struct nat *linear_term(const struct ec_domain *domain, const struct ec_point *point)
{
    return domain->parameters.equation == EC_BINARY ? &point->x : &domain->parameters.c;
}

/* Divides `rest` by P, and gives the remainder: the lowest coefficient of a radix-P integer. */
static void take_coefficient_vartime(const struct ec_domain *domain, limb *coefficient, limb *rest)
{
    const size_t n = domain->field->integer_limbs;
    limbs_copy(coefficient, rest, n);
    limbs_divide_vartime(rest, coefficient, n, domain->parameters.p.limb, n);
}

/* y becomes the sum of (P - c) P^i over its coefficients c that are not 0. */
OWN_FRAME void negate_coefficients_vartime(const struct ec_domain *domain, struct nat *y)
{
    const struct nat *p = &domain->parameters.p;
    const size_t n = domain->field->integer_limbs;
    struct nat rest = *y, place = {{1}}, coefficient;
    nat_set(y, 0);
    while (!nat_equals_vartime(&rest, 0)) {
        take_coefficient_vartime(domain, coefficient.limb, rest.limb);
        if (limbs_zero_mask(coefficient.limb, n) == 0)
            limbs_subtract(coefficient.limb, p->limb, coefficient.limb, n);
        for (size_t i = 0; i < nat_limbs_vartime(p); i++)
            limbs_add_multiple(y->limb + i, place.limb, coefficient.limb[i], n - i);
        nat_multiply_vartime(&place, &place, p);
    }
}

void ec_point_negate_vartime(const struct ec_domain *domain, struct ec_point *point)
{
    if (domain->facts.field_kind == EC_FIELD_BINARY)
        nat_xor(&point->y, &point->y, linear_term(domain, point));
    else if (domain->facts.field_kind == EC_FIELD_EXTENSION)
        negate_coefficients_vartime(domain, &point->y);
    else if (!nat_equals_vartime(&point->y, 0))
        nat_subtract(&point->y, &domain->parameters.p, &point->y);
}

/*
 * The draft's three rules all pick the smaller of the two y as a radix-P integer. For an odd P that
 * is the one whose leading coefficient is below P/2.
 */
bool ec_point_is_positive_vartime(const struct ec_domain *domain, const struct ec_point *point)
{
    const struct nat *y = &point->y, *p = &domain->parameters.p;
    if (domain->facts.field_kind == EC_FIELD_BINARY) {
        const size_t bits = nat_bits_vartime(linear_term(domain, point));
        return bits == 0 || !nat_bit(y, bits - 1);
    }
    if (nat_equals_vartime(y, 0))
        return true;
    struct nat place = domain->facts.field_size, lead;
    do
        take_coefficient_vartime(domain, lead.limb, place.limb);
    while (nat_compare_vartime(&place, y) > 0);
    nat_shift_right(&lead, p, 1);
    nat_add_word(&lead, &lead, 1);
    nat_multiply_vartime(&place, &place, &lead);
    return nat_compare_vartime(y, &place) < 0;
}

bool point_compression_bit_vartime(const struct ec_domain *domain, const struct ec_point *point,
                                   struct work work)
{
    const struct field *field = domain->field;
    const size_t n = field->integer_limbs;
    limb *low = work_take(&work, n), *rest = work_take(&work, n);
    if (domain->facts.field_kind == EC_FIELD_BINARY) {
        field_from_nat_vartime(field, rest, linear_term(domain, point), work);
        field_from_nat_vartime(field, low, &point->y, work);
        field->invert(field, rest, rest, work);
        field_multiply(field, low, low, rest, work);
        field->to_integer(field, low, low, work);
    } else {
        limbs_copy(rest, point->y.limb, n);
        do
            take_coefficient_vartime(domain, low, rest);
        while (limbs_zero_mask(low, n) != 0 && limbs_zero_mask(rest, n) == 0);
    }
    return low[0] % 2 != 0;
}

bool ec_point_compression_bit_vartime(const struct ec_domain *domain, bool *bit,
                                      const struct ec_point *point, struct fault *fault)
{
    struct workspace space;
    if (!domain_open_work(domain, &space, fault))
        return false;
    *bit = point_compression_bit_vartime(domain, point, space.work);
    workspace_close_vartime(&space);
    return true;
}
