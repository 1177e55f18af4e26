#include "provider/decoder/der_input.h"

#include "codecs/asn1/algorithm.h"
#include "codecs/asn1/tlv.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    SHORTEST_HEADER = 2,
    LONG_FORM = 0x80
};

bool der_head_read(struct der_head *head, struct stream *stream)
{
    uint8_t *octets = head->octets;
    head->length = stream_read(stream, octets, SHORTEST_HEADER);
    if (head->length < SHORTEST_HEADER || (octets[0] != TLV_SEQUENCE && octets[0] != TLV_OID))
        return false;
    /* A length in the long form means that more than a head follows. */
    const size_t left = DER_HEAD_SIZE - SHORTEST_HEADER;
    head->length += stream_read(stream, octets + head->length,
                                octets[1] < LONG_FORM && octets[1] < left ? octets[1] : left);
    head->size = tlv_size(octets, head->length);
    return head->size >= head->length && head->size <= DER_KEY_LIMIT;
}

bool der_head_complete(struct der_head *head, struct stream *stream, struct buffer *der,
                       struct fault *fault)
{
    der->secure = true;
    uint8_t *octets = buffer_extend(der, head->size);
    if (octets != NULL) {
        memcpy(octets, head->octets, head->length);
        der->length =
            head->length + stream_read(stream, octets + head->length, head->size - head->length);
    }
    OPENSSL_cleanse(head->octets, sizeof head->octets);
    return buffer_check(der, fault);
}

bool der_is_rsa(const struct buffer *der, enum der_structure structure)
{
    struct tlv in = {der->data, der->length, 0};
    struct fault ignored;
    return tlv_enter(&in, TLV_SEQUENCE) &&
           (structure == DER_PUBLIC ||
            (structure == DER_PKCS8 && tlv_skip(&in, TLV_INTEGER, "", &ignored))) &&
           tlv_enter(&in, TLV_SEQUENCE) && algorithm_is_rsa(&in);
}

bool der_read_ec(struct key *key, const struct buffer *der, const struct codec_options *options,
                 struct fault *fault)
{
    if (!der_read(key, der->data, der->length, options, fault))
        return false;
    const struct named_curve *curve = ec_domain_facts(key->domain)->named;
    if (curve == NULL || strcmp(curve->name, "SM2") != 0)
        return true;
    key_clear(key);
    return fault_set(fault, FAULT_NO_KEY, "the key is of the type SM2");
}
