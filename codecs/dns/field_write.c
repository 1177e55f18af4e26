#include "codecs/dns/field_write.h"

#include "codecs/dns/polynomial.h"

enum {
    MOST_TERMS = 5,
    /* No search for the implicit polynomial ever passes 2^SEARCH_BITS reducible ones. */
    SEARCH_BITS = 32
};

/* A polynomial's terms that are not zero, from the highest. */
struct terms {
    size_t count; /* may be above MOST_TERMS */
    size_t degree[MOST_TERMS];
    struct nat second, constant; /* coefficients */
};

/* The shortest form so far. */
struct choice {
    struct buffer octets;
    enum dns_fmt fmt; /* DNS_FMT_PRIME before the first */
    bool out_of_memory;
};

void dns_write_number(struct buffer *out, const struct nat *value, size_t width)
{
    buffer_append_octet(out, dns_length_octet(width));
    buffer_append_nat(out, value, width);
}

void dns_write_two_octets(struct buffer *out, size_t value)
{
    buffer_append_octet(out, (uint8_t)(value >> 8));
    buffer_append_octet(out, (uint8_t)value);
}

/* The width of the packed value, which is above DNS_MAX_WIDTH if it cannot be sent. */
static size_t pack(struct nat *packed, const struct nat *value, const struct nat *p)
{
    return coefficients_pack(packed, value, p) ? dns_width(nat_octets_vartime(packed)) : SIZE_MAX;
}

bool dns_write_element(struct buffer *out, bool *negated, const struct nat *element,
                       const struct nat *p, struct fault *fault)
{
    struct nat packed;
    size_t width = pack(&packed, element, p);
    if (negated != NULL) {
        struct nat negative = *element, packed_negative;
        coefficients_negate(&negative, p);
        const size_t negative_width = pack(&packed_negative, &negative, p);
        *negated = negative_width < width;
        if (*negated) {
            packed = packed_negative;
            width = negative_width;
        }
    }
    if (width > DNS_MAX_WIDTH)
        return fault_set(fault, FAULT_CANNOT_HOLD,
                         "a parameter of a DNS key has at most 800 octets, and this field's "
                         "coefficients take more");
    dns_write_number(out, &packed, width);
    return true;
}

static void find_terms(struct terms *terms, const struct ec_parameters *parameters, size_t degree)
{
    struct nat rest = parameters->polynomial, coefficient;
    *terms = (struct terms){0};
    for (size_t power = 0; power <= degree; power++) {
        nat_divide_vartime(&rest, &coefficient, &rest, &parameters->p);
        if (nat_equals_vartime(&coefficient, 0))
            continue;
        for (size_t i = MOST_TERMS - 1; i > 0; i--)
            terms->degree[i] = terms->degree[i - 1];
        terms->degree[0] = power;
        terms->count++;
        if (power == 0)
            terms->constant = coefficient;
        if (power < degree)
            terms->second = coefficient;
    }
}

/* Takes the candidate's memory. */
static void offer(struct choice *choice, enum dns_fmt fmt, struct buffer *candidate)
{
    choice->out_of_memory |= candidate->failed;
    if (choice->fmt != DNS_FMT_PRIME && candidate->length >= choice->octets.length) {
        buffer_free(candidate);
        return;
    }
    buffer_free(&choice->octets);
    choice->octets = *candidate;
    choice->fmt = fmt;
}

static void write_signed(struct buffer *out, const struct nat *coefficient, const struct nat *p)
{
    const size_t start = out->length;
    struct fault never; /* the coefficient is below P, which fits */
    bool negated = false;
    dns_write_element(out, &negated, coefficient, p, &never);
    if (negated && !out->failed)
        out->data[start] |= DNS_SIGN_BIT;
}

/* A binomial, a trinomial or a pentanomial. */
static void offer_sparse(struct choice *choice, const struct terms *terms, const struct nat *p)
{
    const bool binary = nat_equals_vartime(p, 2);
    if (terms->count != 3 && terms->count != (binary ? 5 : 2))
        return;
    struct buffer form = {0};
    for (size_t i = 0; i + 1 < terms->count; i++)
        dns_write_two_octets(&form, terms->degree[i]);
    if (!binary && terms->count == 3)
        write_signed(&form, &terms->second, p);
    if (!binary)
        write_signed(&form, &terms->constant, p);
    offer(choice,
          terms->count == 2   ? DNS_FMT_BINOMIAL
          : terms->count == 3 ? DNS_FMT_TRINOMIAL
                              : DNS_FMT_PENTANOMIAL,
          &form);
}

static void offer_quotient(struct choice *choice, const struct nat *polynomial, size_t degree)
{
    uint16_t divisor, middle;
    if (!binary_find_divisor(&divisor, &middle, polynomial))
        return;
    struct buffer form = {0};
    dns_write_two_octets(&form, degree);
    dns_write_two_octets(&form, middle);
    dns_write_two_octets(&form, divisor);
    offer(choice, DNS_FMT_QUOTIENT, &form);
}

static bool offer_explicit(struct choice *choice, const struct ec_parameters *parameters,
                           struct fault *fault)
{
    struct buffer form = {0};
    if (!dns_write_element(&form, NULL, &parameters->polynomial, &parameters->p, fault))
        return false;
    offer(choice, DNS_FMT_EXPLICIT, &form);
    return true;
}

static bool is_near_zero(const struct nat *coefficient, const struct nat *p)
{
    struct nat negative;
    nat_subtract(&negative, p, coefficient);
    return nat_bits_vartime(coefficient) <= SEARCH_BITS ||
           nat_bits_vartime(&negative) <= SEARCH_BITS;
}

/*
 * Spares the search for most polynomials. With a large P, only binomials and X^D + X + K with a
 * small K come early in the draft's order, once the binomials that cannot be irreducible are gone.
 */
static bool may_be_implicit(const struct terms *terms, const struct nat *p)
{
    const size_t second = terms->degree[1];
    if (!is_near_zero(&terms->constant, p) || !is_near_zero(&terms->second, p))
        return false;
    return second <= 1 || (second - 1) * (nat_bits_vartime(p) - 1) <= SEARCH_BITS;
}

static void offer_implicit(struct choice *choice, const struct ec_parameters *parameters,
                           size_t degree, struct ec_context *context)
{
    struct nat implicit;
    struct fault fault;
    if (!ec_implicit_polynomial_vartime(context, &implicit, &parameters->p, degree, &fault)) {
        choice->out_of_memory |= fault.rule == FAULT_MEMORY;
    } else if (nat_compare_vartime(&implicit, &parameters->polynomial) == 0) {
        struct buffer form = {0};
        dns_write_two_octets(&form, degree);
        offer(choice, DNS_FMT_IMPLICIT, &form);
    }
}

static bool write_polynomial(struct buffer *out, enum dns_fmt *fmt,
                             const struct ec_parameters *parameters, size_t degree,
                             struct ec_context *context, struct fault *fault)
{
    struct choice choice = {0};
    struct terms terms;
    find_terms(&terms, parameters, degree);
    offer_sparse(&choice, &terms, &parameters->p);
    if (nat_equals_vartime(&parameters->p, 2))
        offer_quotient(&choice, &parameters->polynomial, degree);
    if (may_be_implicit(&terms, &parameters->p))
        offer_implicit(&choice, parameters, degree, context);
    const bool found = offer_explicit(&choice, parameters, fault) || choice.fmt != DNS_FMT_PRIME;

    *fmt = choice.fmt;
    buffer_append(out, choice.octets.data, choice.octets.length);
    buffer_free(&choice.octets);
    return choice.out_of_memory ? fault_out_of_memory(fault) : found;
}

bool dns_write_field(struct buffer *out, enum dns_fmt *fmt, const struct ec_domain *domain,
                     struct ec_context *context, struct fault *fault)
{
    const struct ec_parameters *parameters = ec_domain_parameters(domain);
    const struct ec_facts *facts = ec_domain_facts(domain);
    *fmt = DNS_FMT_PRIME;
    if (facts->field_kind != EC_FIELD_BINARY)
        dns_write_number(out, &parameters->p, dns_width(nat_octets_vartime(&parameters->p)));
    return facts->field_kind == EC_FIELD_PRIME ||
           write_polynomial(out, fmt, parameters, facts->degree, context, fault);
}
