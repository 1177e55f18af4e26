#include "codecs/asn1/certificate.h"

/* Only the head of the input may be there. If it cannot be entered, skipping it gives the fault. */
static bool enter_signed_part(struct tlv *in, struct fault *fault)
{
    return tlv_enter(in, TLV_SEQUENCE) || tlv_skip(in, TLV_SEQUENCE, "the signed part", fault);
}

bool certificate_find_names(struct tlv *in, struct tlv *issuer, struct tlv *subject,
                            struct fault *fault)
{
    return enter_signed_part(in, fault) &&
           (!tlv_next_is(in, TLV_EXPLICIT_0) ||
            tlv_skip(in, TLV_EXPLICIT_0, "the version", fault)) &&
           tlv_skip(in, TLV_INTEGER, "the serial number", fault) &&
           tlv_skip(in, TLV_SEQUENCE, "the signature algorithm", fault) &&
           tlv_take(in, TLV_SEQUENCE, "the issuer", issuer, fault) &&
           tlv_skip(in, TLV_SEQUENCE, "the validity", fault) &&
           tlv_take(in, TLV_SEQUENCE, "the subject", subject, fault);
}

bool certificate_find_key(struct tlv *in, struct fault *fault)
{
    struct tlv issuer, subject;
    return certificate_find_names(in, &issuer, &subject, fault);
}

bool certificate_request_find_key(struct tlv *in, struct fault *fault)
{
    return enter_signed_part(in, fault) && tlv_skip(in, TLV_INTEGER, "the version", fault) &&
           tlv_skip(in, TLV_SEQUENCE, "the subject", fault);
}
