#include "codecs/asn1/algorithm.h"
#include "codecs/asn1/certificate.h"

#include <string.h>

static const struct der_kind foreign = {DER_FOREIGN, NULL};

/* The structure, if an algorithm of ours comes next. */
static struct der_kind by_algorithm(struct tlv in, enum der_structure structure)
{
    if (!tlv_enter(&in, TLV_SEQUENCE))
        return foreign;
    const struct algorithm algorithm = algorithm_take_oid(&in);
    if (algorithm.kind == ALGORITHM_FOREIGN)
        return foreign;
    return (struct der_kind){structure, algorithm.scheme};
}

/* After the version. PKCS#12, RSA, DSA and DH begin with an integer too. */
static struct der_kind after_integer(struct tlv in)
{
    static const uint8_t field_types[] = {0x06, 0x07, 0x2a, 0x86, 0x48, 0xce, 0x3d, 0x01};
    struct tlv field = in;
    if (tlv_next_is(&in, TLV_OCTET_STRING))
        return (struct der_kind){DER_SEC1, NULL};
    if (tlv_enter(&field, TLV_SEQUENCE) && field.length > sizeof field_types &&
        memcmp(field.octets, field_types, sizeof field_types) == 0)
        return (struct der_kind){DER_PARAMETERS, NULL};
    return by_algorithm(in, DER_PKCS8);
}

static struct der_kind from_sequence(struct tlv in)
{
    struct fault ignored;
    struct tlv first = in, second = in;
    (void)tlv_enter(&first, TLV_SEQUENCE);
    if (!tlv_next_is(&first, TLV_OID))
        return certificate_find_key(&in, &ignored) && tlv_enter(&in, TLV_SEQUENCE)
                   ? by_algorithm(in, DER_CERTIFICATE)
                   : foreign;
    const struct der_kind kind = by_algorithm(in, DER_PUBLIC);
    if (kind.structure == DER_FOREIGN && tlv_skip(&second, TLV_SEQUENCE, "", &ignored) &&
        tlv_next_is(&second, TLV_OCTET_STRING))
        return (struct der_kind){DER_ENCRYPTED, NULL};
    return kind;
}

struct der_kind der_identify(const uint8_t *octets, size_t length)
{
    struct tlv in = {octets, length, 0};
    struct fault ignored;
    char oid[TLV_OID_SIZE];
    if (tlv_next_is(&in, TLV_OID))
        return tlv_take_oid(&in, "", oid, &ignored) && named_curve_find(oid) != NULL
                   ? (struct der_kind){DER_PARAMETERS, NULL}
                   : foreign;
    if (!tlv_enter(&in, TLV_SEQUENCE))
        return foreign;
    if (tlv_next_is(&in, TLV_SEQUENCE))
        return from_sequence(in);
    if (tlv_next_is(&in, TLV_INTEGER))
        return tlv_skip(&in, TLV_INTEGER, "", &ignored) ? after_integer(in) : foreign;
    if (tlv_next_is(&in, TLV_OID) && algorithm_take_oid(&in).kind == ALGORITHM_OWN)
        return (struct der_kind){DER_PARAMETERS, NULL};
    return foreign;
}
