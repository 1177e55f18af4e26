/* The place of the key in an X.509 certificate. Nothing else of it is checked. */
#ifndef CODECS_ASN1_CERTIFICATE_H
#define CODECS_ASN1_CERTIFICATE_H

#include "codecs/asn1/tlv.h"

/* Moves from the start of a certificate's contents to its SubjectPublicKeyInfo. */
static inline bool certificate_find_key(struct tlv *in, struct fault *fault)
{
    return (tlv_enter(in, TLV_SEQUENCE) || tlv_skip(in, TLV_SEQUENCE, "the signed part", fault)) &&
           (!tlv_next_is(in, TLV_EXPLICIT_0) ||
            tlv_skip(in, TLV_EXPLICIT_0, "the version", fault)) &&
           tlv_skip(in, TLV_INTEGER, "the serial number", fault) &&
           tlv_skip(in, TLV_SEQUENCE, "the signature algorithm", fault) &&
           tlv_skip(in, TLV_SEQUENCE, "the issuer", fault) &&
           tlv_skip(in, TLV_SEQUENCE, "the validity", fault) &&
           tlv_skip(in, TLV_SEQUENCE, "the subject", fault);
}

#endif
