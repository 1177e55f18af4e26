/* A key's domain in DER: ECParameters (RFC 3279 section 2.3.5), or our own parameters. */
#ifndef CODECS_ASN1_PARAMETERS_H
#define CODECS_ASN1_PARAMETERS_H

#include "codecs/asn1/tlv.h"
#include "codecs/options.h"

#define OID_PRIME_FIELD "1.2.840.10045.1.1"
#define OID_BINARY_FIELD "1.2.840.10045.1.2"
#define OID_TRINOMIAL_BASIS OID_BINARY_FIELD ".3.2"
#define OID_PENTANOMIAL_BASIS OID_BINARY_FIELD ".3.3"

enum {
    PARAMETERS_VERSION = 1 /* of both forms */
};

/* Both consume one element, validate it, and give a key without a domain its domain and style. */
bool parameters_read(struct key *key, struct tlv *in, struct ec_context *context,
                     struct fault *fault);
bool parameters_read_own(struct key *key, struct tlv *in, struct ec_context *context,
                         struct fault *fault);

/* In the form that holds the domain. */
bool parameters_write(struct buffer *out, const struct key *key, enum params_choice params,
                      struct fault *fault);

/* Whether the domain is written by its name. */
bool parameters_are_named(const struct key *key, enum params_choice params);

#endif
