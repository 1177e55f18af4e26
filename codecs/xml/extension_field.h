/* RFC 4050's odd extension field, GF(P)[X] modulo X^M - W, for which the document gives no P. */
#ifndef CODECS_XML_EXTENSION_FIELD_H
#define CODECS_XML_EXTENSION_FIELD_H

#include "arith/domain.h"

/*
 * Fills in P and the polynomial, and validates. Hasse's bound gives P from the degree and the count
 * of points, Order times Cofactor. If the cofactor is unknown, small ones are tried.
 */
struct ec_domain *xml_extension_domain(struct ec_context *context, struct ec_parameters *parameters,
                                       size_t degree, const struct nat *w, struct fault *fault);

/* False unless the domain's polynomial is X^M - W. */
bool xml_extension_w(struct nat *w, const struct ec_domain *domain);

#endif
