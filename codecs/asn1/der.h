/*
 * Keys in DER. A domain that X9.62 can hold is written octet for octet as OpenSSL writes it, and
 * any other in our own form. docs/key-forms.md has the ASN.1.
 */
#ifndef CODECS_ASN1_DER_H
#define CODECS_ASN1_DER_H

#include "codecs/buffer.h"
#include "codecs/options.h"

#include <eccwire.h>

#define OID_EC_PUBLIC_KEY "1.2.840.10045.2.1"
#define OID_OWN_KEY ECCWIRE_OID_ARC ".1"

enum {
    DER_KEY_LIMIT = 64 * 1024,          /* octets */
    DER_CERTIFICATE_LIMIT = 1024 * 1024 /* and of whatever else is held whole */
};

enum der_structure {
    DER_FOREIGN,     /* none of the others, or a key of another algorithm */
    DER_PARAMETERS,  /* ECParameters, RFC 3279 */
    DER_PUBLIC,      /* SubjectPublicKeyInfo, RFC 5480 */
    DER_SEC1,        /* ECPrivateKey, RFC 5915 */
    DER_PKCS8,       /* PrivateKeyInfo, RFC 5208 */
    DER_ENCRYPTED,   /* EncryptedPrivateKeyInfo, of any algorithm: see encryption.h */
    DER_CERTIFICATE, /* RFC 5280; only read */
    DER_STRUCTURE_COUNT
};

/* A compact TLS signature scheme as a key's algorithm. */
struct der_scheme {
    const char *oid;
    const char *curve;
};

/* NULL if the domain is none of the three. */
const struct der_scheme *der_scheme_of(const struct ec_domain *domain);

struct der_kind {
    enum der_structure structure;
    const struct der_scheme *scheme; /* or NULL */
};

/* By the first elements alone, cheaply: what follows them may be broken or cut off. */
struct der_kind der_identify(const uint8_t *octets, size_t length);

/*
 * Reads exactly one structure and validates it. A private key gets its point. `key` is empty before
 * the call, and after a failure. FAULT_NO_KEY means DER_FOREIGN, DER_ENCRYPTED or BER.
 */
bool der_read(struct key *key, const uint8_t *octets, size_t length,
              const struct codec_options *options, struct fault *fault);

/*
 * Writes DER_PARAMETERS to DER_PKCS8. A scheme, which must be the domain's, goes with DER_PUBLIC
 * and DER_PKCS8, and our own form with all but DER_SEC1. `out` must be secure for a private key.
 */
bool der_write(struct buffer *out, const struct key *key, struct der_kind kind,
               enum params_choice params, struct fault *fault);

#endif
