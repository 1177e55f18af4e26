#include "codecs/dns/field_write.h"

#include <openssl/crypto.h>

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

/* The search for a polynomial's shortest form, on the heap. */
struct choice {
    struct dns_writer *writer;
    const struct ec_parameters *parameters;
    size_t degree;
    struct terms terms;
    struct buffer octets; /* the shortest so far */
    enum dns_fmt fmt;     /* DNS_FMT_PRIME before the first */
    bool out_of_memory;
    struct nat number, coefficient; /* working memory */
    struct fault refusal;           /* of a form that is not taken */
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
static size_t pack(struct nat *packed, const struct nat *value, struct dns_writer *writer)
{
    const struct nat *p = &ec_domain_parameters(writer->domain)->p;
    return coefficients_pack(packed, value, p, &writer->scratch)
               ? dns_width(nat_octets_vartime(packed))
               : SIZE_MAX;
}

bool dns_write_element(struct buffer *out, bool *negated, const struct nat *element,
                       struct dns_writer *writer, struct fault *fault)
{
    const struct nat *packed = &writer->packed;
    size_t width = pack(&writer->packed, element, writer);
    if (negated != NULL) {
        writer->negative = *element;
        coefficients_negate(&writer->negative, &ec_domain_parameters(writer->domain)->p,
                            &writer->scratch);
        const size_t negative_width = pack(&writer->packed_negative, &writer->negative, writer);
        *negated = negative_width < width;
        if (*negated) {
            packed = &writer->packed_negative;
            width = negative_width;
        }
    }
    if (width > DNS_MAX_WIDTH)
        return fault_set(fault, FAULT_CANNOT_HOLD,
                         "a parameter of a DNS key has at most 800 octets, and this field's "
                         "coefficients take more");
    dns_write_number(out, packed, width);
    return true;
}

static void find_terms(struct choice *choice)
{
    struct terms *terms = &choice->terms;
    struct nat *rest = &choice->number, *coefficient = &choice->coefficient;
    *rest = choice->parameters->polynomial;
    for (size_t power = 0; power <= choice->degree; power++) {
        nat_divide_vartime(rest, coefficient, rest, &choice->parameters->p);
        if (nat_equals_vartime(coefficient, 0))
            continue;
        for (size_t i = MOST_TERMS - 1; i > 0; i--)
            terms->degree[i] = terms->degree[i - 1];
        terms->degree[0] = power;
        terms->count++;
        if (power == 0)
            terms->constant = *coefficient;
        if (power < choice->degree)
            terms->second = *coefficient;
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

/* The coefficient is below P, and so it fits. */
static void write_signed(struct buffer *out, const struct nat *coefficient, struct choice *choice)
{
    const size_t start = out->length;
    bool negated = false;
    dns_write_element(out, &negated, coefficient, choice->writer, &choice->refusal);
    if (negated && !out->failed)
        out->data[start] |= DNS_SIGN_BIT;
}

/* A binomial, a trinomial or a pentanomial. */
static void offer_sparse(struct choice *choice)
{
    const struct terms *terms = &choice->terms;
    const bool binary = nat_equals_vartime(&choice->parameters->p, 2);
    if (terms->count != 3 && terms->count != (binary ? 5 : 2))
        return;
    struct buffer form = {0};
    for (size_t i = 0; i + 1 < terms->count; i++)
        dns_write_two_octets(&form, terms->degree[i]);
    if (!binary && terms->count == 3)
        write_signed(&form, &terms->second, choice);
    if (!binary)
        write_signed(&form, &terms->constant, choice);
    offer(choice,
          terms->count == 2   ? DNS_FMT_BINOMIAL
          : terms->count == 3 ? DNS_FMT_TRINOMIAL
                              : DNS_FMT_PENTANOMIAL,
          &form);
}

static void offer_quotient(struct choice *choice)
{
    uint16_t divisor, middle;
    if (!binary_find_divisor(&divisor, &middle, &choice->parameters->polynomial,
                             &choice->writer->scratch))
        return;
    struct buffer form = {0};
    dns_write_two_octets(&form, choice->degree);
    dns_write_two_octets(&form, middle);
    dns_write_two_octets(&form, divisor);
    offer(choice, DNS_FMT_QUOTIENT, &form);
}

static bool offer_explicit(struct choice *choice, struct fault *fault)
{
    struct buffer form = {0};
    if (!dns_write_element(&form, NULL, &choice->parameters->polynomial, choice->writer, fault))
        return false;
    offer(choice, DNS_FMT_EXPLICIT, &form);
    return true;
}

static bool is_near_zero(const struct nat *coefficient, struct choice *choice)
{
    struct nat *negative = &choice->number;
    nat_subtract(negative, &choice->parameters->p, coefficient);
    return nat_bits_vartime(coefficient) <= SEARCH_BITS ||
           nat_bits_vartime(negative) <= SEARCH_BITS;
}

/*
 * Spares the search for most polynomials. With a large P, only binomials and X^D + X + K with a
 * small K come early in the draft's order, once the binomials that cannot be irreducible are gone.
 */
static bool may_be_implicit(struct choice *choice)
{
    const struct terms *terms = &choice->terms;
    const size_t second = terms->degree[1];
    if (!is_near_zero(&terms->constant, choice) || !is_near_zero(&terms->second, choice))
        return false;
    return second <= 1 ||
           (second - 1) * (nat_bits_vartime(&choice->parameters->p) - 1) <= SEARCH_BITS;
}

/* A search that is broken off is a fault, or the key's octets would depend on memory and budget. */
static bool offer_implicit(struct choice *choice, struct fault *fault)
{
    struct nat *implicit = &choice->number;
    if (!ec_implicit_polynomial_vartime(choice->writer->context, implicit, &choice->parameters->p,
                                        choice->degree, fault))
        return fault->rule != FAULT_MEMORY && fault->rule != FAULT_BUDGET;
    if (nat_compare_vartime(implicit, &choice->parameters->polynomial) == 0) {
        struct buffer form = {0};
        dns_write_two_octets(&form, choice->degree);
        offer(choice, DNS_FMT_IMPLICIT, &form);
    }
    return true;
}

static bool choose(struct choice *choice, struct fault *fault)
{
    find_terms(choice);
    offer_sparse(choice);
    if (nat_equals_vartime(&choice->parameters->p, 2))
        offer_quotient(choice);
    if (may_be_implicit(choice) && !offer_implicit(choice, fault))
        return false;
    const bool found = offer_explicit(choice, fault) || choice->fmt != DNS_FMT_PRIME;
    return choice->out_of_memory ? fault_out_of_memory(fault) : found;
}

static bool write_polynomial(struct buffer *out, enum dns_fmt *fmt, struct dns_writer *writer,
                             struct fault *fault)
{
    struct choice *choice = OPENSSL_zalloc(sizeof *choice);
    if (choice == NULL)
        return fault_out_of_memory(fault);
    choice->writer = writer;
    choice->parameters = ec_domain_parameters(writer->domain);
    choice->degree = ec_domain_facts(writer->domain)->degree;
    const bool chosen = choose(choice, fault);
    *fmt = choice->fmt;
    buffer_append(out, choice->octets.data, choice->octets.length);
    buffer_free(&choice->octets);
    OPENSSL_free(choice);
    return chosen;
}

bool dns_write_field(struct buffer *out, enum dns_fmt *fmt, struct dns_writer *writer,
                     struct fault *fault)
{
    const struct nat *p = &ec_domain_parameters(writer->domain)->p;
    const enum ec_field_kind kind = ec_domain_facts(writer->domain)->field_kind;
    *fmt = DNS_FMT_PRIME;
    if (kind != EC_FIELD_BINARY)
        dns_write_number(out, p, dns_width(nat_octets_vartime(p)));
    return kind == EC_FIELD_PRIME || write_polynomial(out, fmt, writer, fault);
}
