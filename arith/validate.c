#include "arith/validate.h"

#include "arith/curve/equation.h"
#include "arith/field/irreducible.h"

bool check_field_size_vartime(const struct nat *p, size_t degree, size_t max_bits,
                              struct fault *fault)
{
    struct nat greatest;
    if (nat_bits_vartime(p) < 2)
        return check_characteristic_vartime(p, fault);
    const enum fault_part part = nat_bits_vartime(p) > max_bits ? PART_P : PART_POLYNOMIAL;
    if (!nat_power_vartime(&greatest, p, degree))
        return fault_set_part(fault, FAULT_LIMIT, part,
                              "the field has more than %d bits, and max-field-bits is %zu",
                              EC_MAX_FIELD_BITS, max_bits);
    nat_subtract_word(&greatest, &greatest, 1);
    return nat_bits_vartime(&greatest) <= max_bits ||
           fault_set_part(fault, FAULT_LIMIT, part,
                          "the field has %zu bits, and max-field-bits is %zu",
                          nat_bits_vartime(&greatest), max_bits);
}

bool check_characteristic_vartime(const struct nat *p, struct fault *fault)
{
    return nat_is_prime_vartime(p) ||
           fault_set_part(fault, FAULT_P_COMPOSITE, PART_P, "P is not prime");
}

bool check_cofactor_vartime(const struct nat *stated, const struct nat *actual, struct fault *fault)
{
    return nat_equals_vartime(stated, 0) || nat_compare_vartime(stated, actual) == 0 ||
           fault_set_part(fault, FAULT_COFACTOR, PART_COFACTOR,
                          "the cofactor times Q is not the number of points on the curve");
}

bool check_sizes_vartime(struct field_shape *shape, const struct ec_parameters *parameters,
                         size_t max_bits, struct fault *fault)
{
    const size_t order_bits = nat_bits_vartime(&parameters->order);
    if (!check_field_size_vartime(&parameters->p, 1, max_bits, fault) ||
        !field_shape_of_vartime(shape, &parameters->p, &parameters->polynomial, fault) ||
        !check_field_size_vartime(&parameters->p, shape->degree, max_bits, fault))
        return false;
    return order_bits <= max_bits ||
           fault_set_part(fault, FAULT_LIMIT, PART_ORDER,
                          "the order has %zu bits, and max-field-bits is %zu", order_bits,
                          max_bits);
}

static bool check_equation(const struct ec_parameters *parameters, const struct field_shape *shape,
                           struct fault *fault)
{
    const enum ec_equation equation = parameters->equation;
    const bool binary = equation == EC_BINARY || equation == EC_BINARY_ALTERNATE;
    if (nat_equals_vartime(&shape->p, 2) && (!binary || shape->degree == 1))
        return fault_set_part(fault, FAULT_P_TWO, PART_P,
                              "P is 2, which needs a binary equation and a degree above 1");
    if ((binary && !nat_equals_vartime(&shape->p, 2)) ||
        (equation == EC_TERNARY && !nat_equals_vartime(&shape->p, 3)))
        return fault_set_part(fault, FAULT_FORMAT, PART_P, "the equation is for P = %d only",
                              binary ? 2 : 3);
    return equation == EC_BINARY_ALTERNATE || nat_equals_vartime(&parameters->c, 0) ||
           fault_set_part(fault, FAULT_FORMAT, PART_C, "the equation has no C");
}

static bool check_order(const struct nat *order, struct fault *fault)
{
    if (nat_compare_vartime(order, &(const struct nat){{3}}) < 0)
        return fault_set_part(fault, FAULT_Q_SMALL, PART_ORDER, "the order Q is below 3");
    return nat_is_prime_vartime(order) ||
           fault_set_part(fault, FAULT_Q_COMPOSITE, PART_ORDER, "the order Q is not prime");
}

/* The least and the greatest count are size + 1 -+ 2 sqrt(size). */
static void hasse_interval(struct nat *low, struct nat *high, const struct nat *size)
{
    struct nat reach, middle;
    nat_shift_left_vartime(&reach, size, 2);
    nat_root_vartime(&reach, &reach, 2);
    nat_add_word(&middle, size, 1);
    nat_subtract(low, &middle, &reach);
    nat_add(high, &middle, &reach);
}

bool ec_hasse_allows_vartime(const struct nat *field_size, const struct nat *point_count)
{
    struct nat low, high;
    hasse_interval(&low, &high, field_size);
    return nat_compare_vartime(&low, point_count) <= 0 &&
           nat_compare_vartime(point_count, &high) <= 0;
}

/* A stated cofactor is believed only as far as Hasse's bound goes, and never spares a check. */
static bool settle_cofactor(struct ec_domain *domain, struct fault *fault)
{
    const struct nat *order = &domain->parameters.order;
    struct nat *cofactor = &domain->parameters.cofactor, too_small, greatest;
    hasse_interval(&too_small, &greatest, &domain->facts.field_size);
    nat_subtract_word(&too_small, &too_small, 1);
    nat_divide_vartime(&too_small, NULL, &too_small, order);
    nat_divide_vartime(&greatest, NULL, &greatest, order);
    if (nat_compare_vartime(&too_small, &greatest) == 0)
        return fault_set_part(fault, FAULT_G_ORDER, PART_GENERATOR,
                              "G cannot have order Q: by Hasse's bound, Q divides the number of "
                              "points of no curve over this field");

    const bool plausible = nat_compare_vartime(cofactor, &too_small) > 0 &&
                           nat_compare_vartime(cofactor, &greatest) <= 0;
    if (!plausible && !check_cofactor_vartime(cofactor, &greatest, fault))
        return false;
    nat_add_word(&too_small, &too_small, 1);
    if (nat_compare_vartime(&too_small, &greatest) == 0)
        *cofactor = greatest;
    domain->whole_curve = nat_equals_vartime(&greatest, 1);
    return true;
}

static bool check_curve(struct ec_domain *domain, enum ec_root root, struct fault *fault)
{
    if (domain->facts.degree > 1 && !field_is_irreducible_vartime(domain->field))
        return fault_set_part(fault, FAULT_REDUCIBLE, PART_POLYNOMIAL,
                              "the field polynomial is reducible");
    if (curve_is_singular_vartime(domain->curve))
        return fault_set_part(fault, FAULT_SINGULAR,
                              domain->parameters.equation == EC_BINARY_ALTERNATE ? PART_C : PART_B,
                              "the curve is singular");
    struct ec_point generator = domain->parameters.generator;
    if (!point_place_on_curve_vartime(domain, &generator, root, PART_GENERATOR, fault) ||
        !settle_cofactor(domain, fault) ||
        !point_check_order_vartime(domain, &generator, PART_GENERATOR, fault))
        return false;
    return domain_set_generator(domain, &generator, fault);
}

struct ec_domain *validate_domain_vartime(const struct ec_parameters *parameters,
                                          const struct field_shape *shape, enum ec_root root,
                                          enum backend backend, struct fault *fault)
{
    const struct nat *size = &shape->size;
    if (!check_equation(parameters, shape, fault) ||
        !check_element_vartime(size, &parameters->a, "A", PART_A, fault) ||
        !check_element_vartime(size, &parameters->b, "B", PART_B, fault) ||
        !check_element_vartime(size, &parameters->c, "C", PART_C, fault) ||
        !point_check_range_vartime(size, &parameters->generator, root, PART_GENERATOR, fault) ||
        !check_characteristic_vartime(&shape->p, fault) || !check_order(&parameters->order, fault))
        return NULL;
    struct ec_domain *domain = domain_new(parameters, shape, NULL, backend, fault);
    if (domain == NULL || check_curve(domain, root, fault))
        return domain;
    ec_domain_release(domain);
    return NULL;
}
