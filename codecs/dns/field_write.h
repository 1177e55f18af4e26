/* The field of an algorithm 4 key, and its elements, in as few octets as the draft allows. */
#ifndef CODECS_DNS_FIELD_WRITE_H
#define CODECS_DNS_FIELD_WRITE_H

#include "arith/domain.h"
#include "codecs/buffer.h"
#include "codecs/dns/layout.h"
#include "codecs/dns/polynomial.h"

/* Too large for the stack. Set `domain` and `context`; the rest is working memory. */
struct dns_writer {
    const struct ec_domain *domain;
    struct ec_context *context;
    struct nat packed, negative, packed_negative;
    struct polynomial_scratch scratch;
};

/* A length octet and a value, at a width that dns_width gave. */
void dns_write_number(struct buffer *out, const struct nat *value, size_t width);
void dns_write_two_octets(struct buffer *out, size_t value);

/* Writes the element, or if `negated` is not NULL and that is shorter, its negative. */
bool dns_write_element(struct buffer *out, bool *negated, const struct nat *element,
                       struct dns_writer *writer, struct fault *fault);

/* From LP to K, in the shortest form that gives the same polynomial. */
bool dns_write_field(struct buffer *out, enum dns_fmt *fmt, struct dns_writer *writer,
                     struct fault *fault);

#endif
