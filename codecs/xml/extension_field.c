#include "codecs/xml/extension_field.h"

#include <openssl/crypto.h>

enum {
    MAX_GUESSES = 1024
};

struct search {
    struct ec_context *context;
    struct ec_parameters *parameters;
    size_t degree;
    const struct nat *w;
    struct ec_domain *domain;
    struct fault *fault; /* why the last candidate for P failed; FAULT_NONE if there was none */

    struct nat cofactor, point_count, field_size, scratch;
    struct fault refusal;
};

static bool is_over(const struct search *search)
{
    return search->domain != NULL || search->fault->rule == FAULT_LIMIT ||
           search->fault->rule == FAULT_MEMORY || search->fault->rule == FAULT_BUDGET;
}

static void try_characteristic(struct search *search)
{
    struct ec_parameters *parameters = search->parameters;
    const struct nat *p = &parameters->p;
    struct nat *size = &search->field_size, *constant = &search->scratch;
    if (!nat_bit(p, 0) || !nat_power_vartime(size, p, search->degree) ||
        !ec_hasse_allows_vartime(size, &search->point_count) ||
        !ec_field_within_limit_vartime(search->context, p, search->degree, search->fault))
        return;
    if (!ec_check_characteristic_vartime(search->context, p, &search->refusal)) {
        if (search->refusal.rule != FAULT_P_COMPOSITE)
            *search->fault = search->refusal;
        return;
    }
    if (nat_equals_vartime(search->w, 0) || nat_compare_vartime(search->w, p) >= 0) {
        fault_set_part(search->fault, FAULT_COEFFICIENT, PART_POLYNOMIAL,
                       "W is not between 1 and P - 1");
        return;
    }
    nat_subtract(constant, p, search->w);
    nat_add(&parameters->polynomial, size, constant);
    search->domain =
        ec_domain_explicit_vartime(search->context, parameters, EC_ROOT_GIVEN, search->fault);
}

/*
 * |sqrt(count) - sqrt(P^M)| <= 1, so for M >= 2, P is within 1 of the M-th root of the count. If
 * the search is not over, P is left at the last candidate, whose M-th power is above the count.
 */
static void try_cofactor(struct search *search, const struct nat *cofactor)
{
    struct nat *p = &search->parameters->p;
    nat_multiply_vartime(&search->point_count, &search->parameters->order, cofactor);
    nat_root_vartime(p, &search->point_count, search->degree);
    nat_subtract_word(p, p, 1);
    try_characteristic(search);
    for (int i = 0; i < 2 && !is_over(search); i++) {
        nat_add_word(p, p, 1);
        try_characteristic(search);
    }
}

/* The field has at least 3^M elements, and more than half as many as the curve has points. */
static bool may_be_within_limit(struct search *search)
{
    const struct ec_parameters *parameters = search->parameters;
    struct nat *least = &search->scratch;
    nat_set(least, 3);
    if (!ec_field_within_limit_vartime(search->context, least, search->degree, search->fault))
        return false;
    *least = parameters->order;
    if (!nat_equals_vartime(&parameters->cofactor, 0) &&
        !nat_multiply_vartime(least, least, &parameters->cofactor))
        return fault_set(search->fault, FAULT_LIMIT,
                         "Order times Cofactor is over the limit of any field's size");
    nat_shift_right(least, least, 1);
    return nat_bits_vartime(least) < 2 ||
           ec_field_within_limit_vartime(search->context, least, 1, search->fault);
}

/* Counts upwards, and leaps over the cofactors that lie between two M-th powers. */
static void guess_cofactor(struct search *search)
{
    const struct ec_parameters *parameters = search->parameters;
    struct nat *cofactor = &search->cofactor, *leap = &search->scratch;
    nat_set(cofactor, 1);
    for (int i = 0; i < MAX_GUESSES; i++) {
        try_cofactor(search, cofactor);
        if (is_over(search) || !nat_power_vartime(leap, &parameters->p, search->degree) ||
            nat_bits_vartime(leap) > EC_MAX_FIELD_BITS)
            break;
        nat_divide_vartime(leap, NULL, leap, &parameters->order);
        nat_add_word(cofactor, cofactor, 1);
        if (nat_compare_vartime(leap, cofactor) > 0)
            *cofactor = *leap;
    }
    if (search->domain == NULL && search->fault->rule != FAULT_MEMORY &&
        search->fault->rule != FAULT_BUDGET)
        fault_set_part(search->fault, FAULT_COFACTOR, PART_COFACTOR,
                       "Cofactor is missing: P is found from Order times Cofactor, and no small "
                       "cofactor gives a valid domain");
}

static void find_domain(struct search *search)
{
    const struct ec_parameters *parameters = search->parameters;
    struct fault *fault = search->fault;
    if (search->degree < 2) {
        fault_set_part(fault, FAULT_DEGREE_ORDER, PART_POLYNOMIAL,
                       "M is 1, which is no extension and leaves P unknown");
    } else if (nat_equals_vartime(&parameters->order, 0)) {
        fault_set_part(fault, FAULT_Q_COMPOSITE, PART_ORDER, "the order is 0");
    } else if (!may_be_within_limit(search)) {
        return;
    } else if (nat_equals_vartime(&parameters->cofactor, 0)) {
        guess_cofactor(search);
    } else {
        try_cofactor(search, &parameters->cofactor);
        if (search->domain == NULL && fault->rule == FAULT_NONE)
            fault_set_part(fault, FAULT_COFACTOR, PART_COFACTOR,
                           "for no odd prime P is Order times Cofactor within Hasse's bound of "
                           "P^%zu",
                           search->degree);
    }
}

struct ec_domain *xml_extension_domain(struct ec_context *context, struct ec_parameters *parameters,
                                       size_t degree, const struct nat *w, struct fault *fault)
{
    struct search *search = OPENSSL_zalloc(sizeof *search);
    if (search == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    search->context = context;
    search->parameters = parameters;
    search->degree = degree;
    search->w = w;
    search->fault = fault;
    fault->rule = FAULT_NONE;
    find_domain(search);
    struct ec_domain *domain = search->domain;
    OPENSSL_free(search);
    return domain;
}

bool xml_extension_w(struct nat *w, const struct ec_domain *domain)
{
    const struct ec_parameters *parameters = ec_domain_parameters(domain);
    return nat_subtract(w, &parameters->polynomial, &ec_domain_facts(domain)->field_size) &&
           nat_subtract(w, &parameters->p, w) && !nat_equals_vartime(w, 0);
}
