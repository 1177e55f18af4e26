/* Explicit domain parameters: RFC 4050's ExplicitParams and XML Signature 1.1's ECParameters. */
#ifndef CODECS_XML_EXPLICIT_DOMAIN_H
#define CODECS_XML_EXPLICIT_DOMAIN_H

#include "codecs/key.h"
#include "codecs/xml/outline.h"

#define XML_SHA1_URI XMLNS_DSIG "sha1" /* X9.62 derives a curve from its seed with SHA-1 */

/* Validates the parameters, and gives the key its domain and seed. */
bool xml_read_explicit(struct key *key, const struct xml_outline *outline,
                       struct ec_context *context, struct fault *fault);

/* Whether a point has X and Y. With neither it is the point at infinity. */
bool xml_require_coordinates(const struct xml_outline *outline, enum xml_node point,
                             struct fault *fault);

#endif
