/* The AlgorithmIdentifier of a key: id-ecPublicKey, our own, or a compact signature scheme. */
#ifndef CODECS_ASN1_ALGORITHM_H
#define CODECS_ASN1_ALGORITHM_H

#include "codecs/asn1/der.h"
#include "codecs/asn1/tlv.h"

enum algorithm_kind {
    ALGORITHM_FOREIGN,
    ALGORITHM_X962,
    ALGORITHM_OWN,
    ALGORITHM_SCHEME
};

struct algorithm {
    enum algorithm_kind kind;
    const struct der_scheme *scheme;
};

/* Consumes the OID with which the identifier's contents begin. */
struct algorithm algorithm_take_oid(struct tlv *contents);
/* Whether those contents begin with rsaEncryption. */
bool algorithm_is_rsa(const struct tlv *contents);

/* Consumes an identifier, and gives a key without a domain its domain and style. */
bool algorithm_read(struct key *key, struct tlv *in, struct ec_context *context,
                    struct fault *fault);

bool algorithm_write(struct buffer *out, const struct key *key, const struct der_scheme *scheme,
                     enum params_choice params, struct fault *fault);

#endif
