/*
 * Keys in DER. A domain that X9.62 can hold is written octet for octet as OpenSSL writes it, and
 * any other in our own form. docs/key-forms.md has the ASN.1.
 */
#ifndef CODECS_ASN1_DER_H
#define CODECS_ASN1_DER_H

#include "codecs/buffer.h"
#include "codecs/options.h"

enum der_structure {
    DER_PARAMETERS, /* ECParameters, RFC 3279 */
    DER_PUBLIC,     /* SubjectPublicKeyInfo, RFC 5480 */
    DER_SEC1,       /* ECPrivateKey, RFC 5915 */
    DER_PKCS8       /* PrivateKeyInfo, RFC 5208 */
};

/*
 * Reads exactly one structure and validates it. A private key gets its point. `key` is empty before
 * the call, and after a failure. FAULT_NO_KEY means another structure or another algorithm.
 */
bool der_read(struct key *key, enum der_structure structure, const uint8_t *octets, size_t length,
              const struct codec_options *options, struct fault *fault);

/* `out` must be secure for a private key. */
bool der_write(struct buffer *out, const struct key *key, enum der_structure structure,
               enum params_choice params, struct fault *fault);

#endif
