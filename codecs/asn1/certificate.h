/* The place of the key in a certificate, or in a request for one. Nothing else is checked. */
#ifndef CODECS_ASN1_CERTIFICATE_H
#define CODECS_ASN1_CERTIFICATE_H

#include "codecs/asn1/tlv.h"

/* Moves from the start of a certificate's contents to its SubjectPublicKeyInfo. */
bool certificate_find_key(struct tlv *in, struct fault *fault);

/* The same, giving the contents of the two Names on the way. */
bool certificate_find_names(struct tlv *in, struct tlv *issuer, struct tlv *subject,
                            struct fault *fault);

/* The same for a CertificationRequest (RFC 2986 section 4). */
bool certificate_request_find_key(struct tlv *in, struct fault *fault);

#endif
