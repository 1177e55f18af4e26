#include "codecs/dns/field_read.h"

void dns_read_number(struct nat *value, const struct dns_layout *layout,
                     enum dns_parameter parameter)
{
    const struct dns_item *item = &layout->item[parameter];
    nat_from_octets_vartime(value, item->value, item->value_length); /* 800 octets always fit */
}

static bool is_present(const struct dns_layout *layout, enum dns_parameter parameter)
{
    return layout->item[parameter].size > 0;
}

/* Where the field's degree is given or implied. */
static enum dns_parameter degree_parameter(const struct dns_layout *layout)
{
    if (is_present(layout, DNS_DEG))
        return DNS_DEG;
    return is_present(layout, DNS_F) ? DNS_F : DNS_P;
}

bool dns_locate_part(const struct dns_layout *layout, struct fault *fault)
{
    static const enum dns_parameter places[PART_COUNT] = {
        [PART_P] = DNS_P,     [PART_A] = DNS_A,         [PART_B] = DNS_B,
        [PART_C] = DNS_C,     [PART_GENERATOR] = DNS_G, [PART_PUBLIC] = DNS_Y,
        [PART_ORDER] = DNS_Q, [PART_COFACTOR] = DNS_Q};
    if (fault->rule == FAULT_MEMORY)
        return false;
    enum dns_parameter place = places[fault->part];
    if (place == DNS_A && !is_present(layout, DNS_A))
        place = DNS_ALTA;
    if (place == DNS_FLAGS || !is_present(layout, place))
        place = degree_parameter(layout);
    return dns_layout_locate(layout, is_present(layout, place) ? place : DNS_FLAGS, fault);
}

static bool refuse(const struct dns_layout *layout, enum dns_parameter parameter,
                   enum fault_rule rule, const char *text, struct fault *fault)
{
    fault_set(fault, rule, "%s", text);
    return dns_layout_locate(layout, parameter, fault);
}

static bool read_characteristic(struct nat *p, const struct dns_layout *layout, struct fault *fault)
{
    if (!is_present(layout, DNS_P)) {
        nat_set(p, 2);
        return true;
    }
    dns_read_number(p, layout, DNS_P);
    if (nat_equals_vartime(p, 2))
        return refuse(layout, DNS_P, FAULT_P_TWO, "P is 2, which must be sent as M=0", fault);
    if (!nat_bit(p, 0) || nat_equals_vartime(p, 1))
        return refuse(layout, DNS_P, FAULT_P_COMPOSITE, "P is not an odd prime", fault);
    if (nat_equals_vartime(p, 3) && (layout->flags & DNS_FLAG_A))
        return refuse(layout, DNS_FLAGS, FAULT_FLAG_A, "the flag A is forbidden with P = 3", fault);
    return true;
}

static bool read_degree(struct dns_field *field, struct fault *fault)
{
    const struct dns_layout *layout = field->layout;
    field->degree = is_present(layout, DNS_DEG) ? dns_layout_number(layout, DNS_DEG) : 1;
    if (is_present(layout, DNS_F)) {
        struct nat *f = &field->term;
        dns_read_number(f, layout, DNS_F);
        const size_t top = nat_equals_vartime(f, 0) ? 0 : nat_bits_vartime(f) - 1;
        const size_t bits = coefficient_bits(field->p);
        field->degree = top / bits;
        if (field->degree > 0 && top % bits != 0)
            return refuse(layout, DNS_F, FAULT_NOT_MONIC,
                          "the field polynomial is not monic: its leading coefficient is not 1",
                          fault);
    }
    return field->degree > 0 || refuse(layout, degree_parameter(layout), FAULT_DEGREE_ZERO,
                                       "the field polynomial has degree zero", fault);
}

static size_t divisor_degree(const struct dns_layout *layout)
{
    size_t degree = 0;
    for (unsigned divisor = dns_layout_number(layout, DNS_TRDV); divisor > 1; divisor >>= 1)
        degree++;
    return degree;
}

/* Only a quotient's trinomial may lack its middle term. */
static bool check_degree_order(const struct dns_field *field, struct fault *fault)
{
    const struct dns_layout *layout = field->layout;
    size_t above = field->degree + divisor_degree(layout);
    for (enum dns_parameter term = DNS_DEGH; term <= DNS_DEGJ && is_present(layout, term); term++) {
        const size_t degree = dns_layout_number(layout, term);
        if (degree >= above || (degree == 0 && !is_present(layout, DNS_TRDV))) {
            fault_set(fault, FAULT_DEGREE_ORDER,
                      "the terms' degrees must fall in order and stay above 0, but %zu follows %zu",
                      degree, above);
            return dns_layout_locate(layout, term, fault);
        }
        above = degree;
    }
    return true;
}

bool dns_field_read(struct dns_field *field, struct nat *p, const struct dns_layout *layout,
                    const struct ec_context *context, struct fault *fault)
{
    field->layout = layout;
    field->p = p;
    if (!read_characteristic(p, layout, fault) || !read_degree(field, fault))
        return false;
    if (!ec_field_within_limit_vartime(context, p, field->degree, fault))
        return dns_layout_locate(layout, degree_parameter(layout), fault);
    return check_degree_order(field, fault);
}

/* Unpacks a parameter of at most `terms` coefficients. */
static bool read_terms(struct nat *value, struct dns_field *field, enum dns_parameter parameter,
                       size_t terms, struct fault *fault)
{
    const size_t room = terms * coefficient_bits(field->p);
    size_t bad_degree = 0;
    dns_read_number(value, field->layout, parameter);
    if (nat_bits_vartime(value) > room)
        fault_set(fault, FAULT_ELEMENT_SIZE,
                  "the value is too long: %zu bits, where %zu is the most", nat_bits_vartime(value),
                  room);
    else if (coefficients_unpack(value, &bad_degree, value, field->p, &field->scratch))
        return true;
    else if (terms == 1)
        fault_set(fault, FAULT_COEFFICIENT, "the coefficient is out of range: it is not below P");
    else
        fault_set(fault, FAULT_COEFFICIENT,
                  "the coefficient of X^%zu is out of range: it is not below P", bad_degree);
    return dns_layout_locate(field->layout, parameter, fault);
}

bool dns_field_read_element(struct nat *element, struct dns_field *field,
                            enum dns_parameter parameter, struct fault *fault)
{
    return read_terms(element, field, parameter, field->degree, fault);
}

/* The limit has been checked, so P^degree fits. */
static bool add_signed_term(struct nat *polynomial, struct dns_field *field,
                            enum dns_parameter parameter, size_t degree, struct fault *fault)
{
    struct nat *coefficient = &field->coefficient, *term = &field->term;
    dns_read_number(coefficient, field->layout, parameter);
    if (nat_compare_vartime(coefficient, field->p) >= 0)
        return refuse(field->layout, parameter, FAULT_COEFFICIENT,
                      "the coefficient is out of range: it is not below P", fault);
    if (field->layout->item[parameter].negative)
        coefficients_negate(coefficient, field->p, &field->scratch);
    nat_power_vartime(term, field->p, degree);
    nat_multiply_vartime(term, term, coefficient);
    nat_add(polynomial, polynomial, term);
    return true;
}

/* A binomial has an H of no octets, which adds nothing. */
static bool read_odd_terms(struct nat *polynomial, struct dns_field *field, struct fault *fault)
{
    nat_power_vartime(polynomial, field->p, field->degree);
    return add_signed_term(polynomial, field, DNS_H, dns_layout_number(field->layout, DNS_DEGH),
                           fault) &&
           add_signed_term(polynomial, field, DNS_K, 0, fault);
}

static bool read_binary_terms(struct nat *polynomial, struct dns_field *field, struct fault *fault)
{
    const struct dns_layout *layout = field->layout;
    nat_set(polynomial, 1);
    nat_flip_bit(polynomial, field->degree + divisor_degree(layout));
    for (enum dns_parameter term = DNS_DEGH; term <= DNS_DEGJ; term++)
        if (dns_layout_number(layout, term) > 0)
            nat_flip_bit(polynomial, dns_layout_number(layout, term));
    if (!is_present(layout, DNS_TRDV))
        return true;
    field->term = *polynomial;
    return binary_divide_exactly(polynomial, &field->term, dns_layout_number(layout, DNS_TRDV)) ||
           refuse(layout, DNS_TRDV, FAULT_QUOTIENT,
                  "the quotient is not exact: TRDV does not divide the trinomial", fault);
}

static bool expand(struct nat *polynomial, struct dns_field *field, struct ec_context *context,
                   struct fault *fault)
{
    switch (dns_fmt_of(field->layout->flags)) {
    case DNS_FMT_PRIME:
        return true;
    case DNS_FMT_EXPLICIT:
        return read_terms(polynomial, field, DNS_F, field->degree + 1, fault);
    case DNS_FMT_IMPLICIT:
        return ec_implicit_polynomial_vartime(context, polynomial, field->p, field->degree,
                                              fault) ||
               dns_locate_part(field->layout, fault);
    default:
        return is_present(field->layout, DNS_P) ? read_odd_terms(polynomial, field, fault)
                                                : read_binary_terms(polynomial, field, fault);
    }
}

bool dns_field_read_polynomial(struct nat *polynomial, struct dns_field *field,
                               struct ec_context *context, struct fault *fault)
{
    /* GF(P^1) is GF(P), whatever its polynomial. */
    const bool prime = field->degree == 1 && is_present(field->layout, DNS_P);
    if (!(prime && dns_fmt_of(field->layout->flags) == DNS_FMT_IMPLICIT) &&
        !expand(polynomial, field, context, fault))
        return false;
    if (prime)
        nat_set(polynomial, 0);
    return true;
}
