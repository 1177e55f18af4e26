/* The field of an algorithm 4 key, and its elements, from their octets. Faults have a place. */
#ifndef CODECS_DNS_FIELD_READ_H
#define CODECS_DNS_FIELD_READ_H

#include "arith/domain.h"
#include "codecs/dns/layout.h"
#include "codecs/dns/polynomial.h"

/* Too large for the stack. */
struct dns_field {
    const struct dns_layout *layout;
    const struct nat *p;
    size_t degree;
    struct nat coefficient, term; /* working memory, as is the next */
    struct polynomial_scratch scratch;
};

void dns_read_number(struct nat *value, const struct dns_layout *layout,
                     enum dns_parameter parameter);

/* Reads P and the degree, and checks them against the limit. No arithmetic to speak of. */
bool dns_field_read(struct dns_field *field, struct nat *p, const struct dns_layout *layout,
                    const struct ec_context *context, struct fault *fault);

/* As a radix-P integer. */
bool dns_field_read_element(struct nat *element, struct dns_field *field,
                            enum dns_parameter parameter, struct fault *fault);

/* As in struct ec_parameters. Costly for FMT=2, and not yet known to be irreducible. */
bool dns_field_read_polynomial(struct nat *polynomial, struct dns_field *field,
                               struct ec_context *context, struct fault *fault);

/* Gives a fault of the arithmetic the place of the part that it names. Returns false. */
bool dns_locate_part(const struct dns_layout *layout, struct fault *fault);

#endif
