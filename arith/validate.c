#include "arith/validate.h"

#include "arith/curve/equation.h"
#include "arith/curve/public_products.h"
#include "arith/field/irreducible.h"
#include "arith/field/roots.h"
#include "arith/integer/primality.h"

#include <stdlib.h>

__attribute__((noinline)) bool check_field_size_vartime(const struct nat *p, size_t degree,
                                                        size_t max_bits, struct fault *fault)
{
    struct nat greatest;
    if (nat_bits_vartime(p) < 2)
        return check_characteristic_vartime(p, NULL, fault);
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

/* The test takes some six portable products for each bit. */
static bool check_prime_vartime(const struct nat *number, enum fault_part part,
                                struct budget *budget, struct fault *fault)
{
    const size_t n = nat_limbs_vartime(number);
    struct workspace space;
    if (!budget_spend(budget, 6 * nat_bits_vartime(number), 30 + 5 * n * n, fault) ||
        !workspace_open(&space, primality_work_limbs(number), fault))
        return false;
    const bool prime = nat_is_prime_vartime(number, space.work);
    workspace_close_vartime(&space);
    return prime ||
           (part == PART_P
                ? fault_set_part(fault, FAULT_P_COMPOSITE, part, "P is not prime")
                : fault_set_part(fault, FAULT_Q_COMPOSITE, part, "the order Q is not prime"));
}

bool check_characteristic_vartime(const struct nat *p, struct budget *budget, struct fault *fault)
{
    return check_prime_vartime(p, PART_P, budget, fault);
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

static bool check_order(const struct nat *order, struct budget *budget, struct fault *fault)
{
    if (nat_limbs_vartime(order) <= 1 && order->limb[0] < 3)
        return fault_set_part(fault, FAULT_Q_SMALL, PART_ORDER, "the order Q is below 3");
    return check_prime_vartime(order, PART_ORDER, budget, fault);
}

/* The count is within 2 sqrt(size) of size + 1. */
bool ec_hasse_allows_vartime(const struct nat *field_size, const struct nat *point_count)
{
    struct nat gap;
    nat_add_word(&gap, field_size, 1);
    if (nat_compare_vartime(&gap, point_count) < 0)
        nat_subtract(&gap, point_count, &gap);
    else
        nat_subtract(&gap, &gap, point_count);
    if (!nat_multiply_vartime(&gap, &gap, &gap) || !nat_add_word(&gap, &gap, 3))
        return false;
    nat_shift_right(&gap, &gap, 2);
    return nat_compare_vartime(&gap, field_size) <= 0;
}

/* The cofactors that Hasse's bound allows are those above `too_small`, up to `greatest`. */
struct cofactors {
    struct nat too_small, greatest;
};

static void find_cofactors(struct cofactors *range, const struct ec_domain *domain)
{
    const struct nat *size = &domain->facts.field_size;
    struct nat *reach = &range->greatest;
    nat_shift_left_vartime(reach, size, 2);
    nat_root_vartime(reach, reach, 2);
    nat_subtract(&range->too_small, size, reach);
    nat_add(&range->greatest, size, reach);
    nat_add_word(&range->greatest, &range->greatest, 1);
    nat_divide_vartime(&range->too_small, NULL, &range->too_small, &domain->parameters.order);
    nat_divide_vartime(&range->greatest, NULL, &range->greatest, &domain->parameters.order);
}

/* A stated cofactor is believed only as far as Hasse's bound goes, and never spares a check. */
static bool judge_cofactor(struct ec_domain *domain, struct cofactors *range, struct fault *fault)
{
    struct nat *cofactor = &domain->parameters.cofactor;
    if (nat_compare_vartime(&range->too_small, &range->greatest) == 0)
        return fault_set_part(fault, FAULT_G_ORDER, PART_GENERATOR,
                              "G cannot have order Q: by Hasse's bound, Q divides the number of "
                              "points of no curve over this field");

    const bool plausible = nat_compare_vartime(cofactor, &range->too_small) > 0 &&
                           nat_compare_vartime(cofactor, &range->greatest) <= 0;
    if (!plausible && !check_cofactor_vartime(cofactor, &range->greatest, fault))
        return false;
    nat_add_word(&range->too_small, &range->too_small, 1);
    if (nat_compare_vartime(&range->too_small, &range->greatest) == 0)
        *cofactor = range->greatest;
    domain->whole_curve = nat_equals_vartime(&range->greatest, 1);
    return true;
}

static bool settle_cofactor(struct ec_domain *domain, struct fault *fault)
{
    struct cofactors *range = malloc(sizeof *range);
    if (range == NULL)
        return fault_out_of_memory(fault);
    find_cofactors(range, domain);
    const bool ok = judge_cofactor(domain, range, fault);
    free(range);
    return ok;
}

/* Replaces the generator's x by that of a multiple which is not infinity. */
static bool choose_generator(struct ec_domain *domain, struct work work, struct fault *fault)
{
    enum {
        TRIES = 128
    };
    const struct field *field = domain->field;
    const struct curve *curve = domain->curve;
    const struct nat *cofactor = &domain->parameters.cofactor;
    const size_t bits = nat_bits_vartime(cofactor);
    struct nat *candidate = &domain->parameters.generator.x;
    limb *x = field_take(field, &work), *y = field_take(field, &work),
         *point = curve_take(curve, &work);
    for (size_t i = 0; i < TRIES && bits > 0; i++) {
        if (!budget_spend(domain->budget, field_root_products(field), field->cost, fault))
            return false;
        field_from_nat_vartime(field, x, candidate, work);
        /* On an ordinary binary curve x = 0 is the point of order 2, which no ladder takes. */
        if ((curve->ladder == NULL || !field_is_zero_vartime(field, x, work)) &&
            curve_find_y_vartime(curve, y, x, work)) {
            if (!domain_spend(domain, bits, 1, fault))
                return false;
            curve_multiply_vartime(curve, point, x, y, cofactor->limb, bits, work);
            if (curve_to_affine(curve, x, y, point, work) == 0) {
                field_to_nat(field, candidate, x, work);
                return true;
            }
        }
        nat_add_word(candidate, candidate, 1);
        if (nat_compare_vartime(candidate, &domain->facts.field_size) == 0)
            nat_set(candidate, 0);
    }
    return fault_set_part(fault, FAULT_COFACTOR, PART_COFACTOR,
                          "the cofactor takes every point that was tried to infinity");
}

/* The search takes a square root modulo each of P and Q, and four products of half the length. */
static bool pay_for_endomorphism(const struct ec_domain *domain, struct fault *fault)
{
    const struct field *field = domain->field, *scalars = domain->scalars;
    return !domain->whole_curve || domain->curve->a_kind != COEFFICIENT_ZERO ||
           (budget_spend(domain->budget, field_root_products(field), field->cost, fault) &&
            budget_spend(domain->budget, field_root_products(scalars), scalars->cost, fault) &&
            domain_spend(domain, 3 * domain->facts.order_bits, 0, fault));
}

static bool check_curve(struct ec_domain *domain, const struct stranger *stranger, struct work work,
                        struct fault *fault)
{
    /* A ladder's constant has taken a squaring for each degree. */
    if (domain->curve->ladder != NULL &&
        !budget_spend(domain->budget, domain->facts.degree, domain->field->cost, fault))
        return false;
    if (domain->facts.degree > 1 &&
        !field_check_irreducible_vartime(domain->field, domain->budget, work, fault))
        return false;
    if (curve_is_singular_vartime(domain->curve, work))
        return fault_set_part(fault, FAULT_SINGULAR,
                              domain->parameters.equation == EC_BINARY_ALTERNATE ? PART_C : PART_B,
                              "the curve is singular");
    if (stranger->source == GENERATOR_TO_CHOOSE &&
        !(settle_cofactor(domain, fault) && choose_generator(domain, work, fault)))
        return false;
    struct ec_point *generator = &domain->parameters.generator;
    return point_place_on_curve_vartime(domain, generator, stranger->root, PART_GENERATOR, work,
                                        fault) &&
           settle_cofactor(domain, fault) &&
           point_check_order_vartime(domain, generator, PART_GENERATOR, work, fault) &&
           pay_for_endomorphism(domain, fault) && domain_finish(domain, work, fault);
}

enum {
    DOMAIN_COST_PER_BIT = 1500 /* nanoseconds for building a domain and for Hasse's bound */
};

struct ec_domain *validate_domain_vartime(const struct stranger *stranger, struct fault *fault)
{
    const struct ec_parameters *parameters = stranger->parameters;
    const struct field_shape *shape = &stranger->shape;
    const struct nat *size = &shape->size;
    if (!check_equation(parameters, shape, fault) ||
        !check_element_vartime(size, &parameters->a, "A", PART_A, fault) ||
        !check_element_vartime(size, &parameters->b, "B", PART_B, fault) ||
        !check_element_vartime(size, &parameters->c, "C", PART_C, fault) ||
        !point_check_range_vartime(size, &parameters->generator, stranger->root, PART_GENERATOR,
                                   fault) ||
        !check_characteristic_vartime(&shape->p, stranger->budget, fault) ||
        !check_order(&parameters->order, stranger->budget, fault) ||
        !budget_spend(stranger->budget, nat_bits_vartime(size), DOMAIN_COST_PER_BIT, fault))
        return NULL;
    struct ec_domain *domain = domain_new(parameters, shape, NULL, stranger->backend, fault);
    if (domain == NULL)
        return NULL;
    domain->budget = budget_retain(stranger->budget);
    struct workspace space;
    bool valid = domain_open_work(domain, &space, fault);
    if (valid) {
        valid = check_curve(domain, stranger, space.work, fault);
        workspace_close_vartime(&space);
    }
    if (valid)
        return domain;
    ec_domain_release(domain);
    return NULL;
}
