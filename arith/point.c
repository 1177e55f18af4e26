#include "arith/point.h"

#include "arith/curve/equation.h"
#include "arith/curve/multiply.h"
#include "arith/group.h"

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
                            enum ec_root root)
{
    if (root == EC_ROOT_POSITIVE)
        return ec_point_is_positive_vartime(domain, point);
    bool bit;
    return ec_point_compression_bit_vartime(domain, &bit, point, NULL) &&
           bit == (root == EC_ROOT_BIT_1);
}

bool point_matches_vartime(const struct ec_domain *domain, const struct ec_point *point,
                           const struct ec_point *given, enum ec_root root)
{
    if (root == EC_ROOT_GIVEN)
        return ec_point_equal_vartime(point, given);
    return nat_compare_vartime(&point->x, &given->x) == 0 && is_root_vartime(domain, point, root);
}

bool point_place_on_curve_vartime(const struct ec_domain *domain, struct ec_point *point,
                                  enum ec_root root, enum fault_part part, struct fault *fault)
{
    const struct field *field = domain->field;
    const enum fault_rule rule = part == PART_GENERATOR ? FAULT_G_OFF_CURVE : FAULT_Y_OFF_CURVE;
    limb x[field->words], y[field->words];
    field_from_nat_vartime(field, x, &point->x);
    if (root == EC_ROOT_GIVEN) {
        field_from_nat_vartime(field, y, &point->y);
        return curve_contains_vartime(domain->curve, x, y) ||
               fault_set_part(fault, rule, part, "%s is not on the curve", name_of(part));
    }
    if (!curve_find_y_vartime(domain->curve, y, x))
        return fault_set_part(fault, rule, part, "%s is not on the curve: no point has its x",
                              name_of(part));
    field_to_nat(field, &point->y, y);
    /* Where the two roots are one, the point has order 2 and fails the next check. */
    if (!is_root_vartime(domain, point, root))
        ec_point_negate_vartime(domain, point);
    return true;
}

bool point_check_order_vartime(const struct ec_domain *domain, const struct ec_point *point,
                               enum fault_part part, struct fault *fault)
{
    const struct field *field = domain->field;
    limb x[field->words], y[field->words];
    field_from_nat_vartime(field, x, &point->x);
    field_from_nat_vartime(field, y, &point->y);
    return curve_has_order_vartime(domain->curve, x, y) ||
           fault_set_part(fault, part == PART_GENERATOR ? FAULT_G_ORDER : FAULT_Y_ORDER, part,
                          "%s does not have order Q: it is outside the subgroup", name_of(part));
}

bool ec_point_validate_vartime(const struct ec_domain *domain, struct ec_point *point,
                               enum ec_root root, struct fault *fault)
{
    return point_check_range_vartime(&domain->facts.field_size, point, root, PART_PUBLIC, fault) &&
           point_place_on_curve_vartime(domain, point, root, PART_PUBLIC, fault) &&
           (domain->whole_curve || point_check_order_vartime(domain, point, PART_PUBLIC, fault));
}

void ec_point_negate_vartime(const struct ec_domain *domain, struct ec_point *point)
{
    const struct field *field = domain->field;
    limb x[field->words], y[field->words];
    field_from_nat_vartime(field, x, &point->x);
    field_from_nat_vartime(field, y, &point->y);
    curve_negate_y(domain->curve, y, x);
    field_to_nat(field, &point->y, y);
}

bool ec_point_equal_vartime(const struct ec_point *a, const struct ec_point *b)
{
    return nat_compare_vartime(&a->x, &b->x) == 0 && nat_compare_vartime(&a->y, &b->y) == 0;
}

/* The draft's three rules all pick the smaller of the two y as a radix-P integer. */
bool ec_point_is_positive_vartime(const struct ec_domain *domain, const struct ec_point *point)
{
    struct ec_point negated = *point;
    ec_point_negate_vartime(domain, &negated);
    return nat_compare_vartime(&point->y, &negated.y) <= 0;
}

bool ec_point_compression_bit_vartime(const struct ec_domain *domain, bool *bit,
                                      const struct ec_point *point, struct fault *fault)
{
    (void)fault;
    const struct field *field = domain->field;
    const struct ec_parameters *parameters = &domain->parameters;
    struct nat rest = point->y, low = point->y;
    if (domain->facts.field_kind == EC_FIELD_BINARY) {
        limb divisor[field->words], y[field->words];
        field_from_nat_vartime(field, divisor,
                               parameters->equation == EC_BINARY ? &point->x : &parameters->c);
        field_from_nat_vartime(field, y, &point->y);
        field->invert(field, divisor, divisor);
        field_multiply(field, y, y, divisor);
        field_to_nat(field, &low, y);
    } else if (domain->facts.field_kind == EC_FIELD_EXTENSION) {
        do
            nat_divide_vartime(&rest, &low, &rest, &parameters->p);
        while (nat_equals_vartime(&low, 0) && !nat_equals_vartime(&rest, 0));
    }
    *bit = nat_bit(&low, 0);
    return true;
}
