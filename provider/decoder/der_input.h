/* The DER that decoders are offered, most of which is some other algorithm's. */
#ifndef PROVIDER_DECODER_DER_INPUT_H
#define PROVIDER_DECODER_DER_INPUT_H

#include "codecs/asn1/der.h"
#include "provider/decoder/stream.h"

enum {
    DER_HEAD_SIZE = 48 /* reaches past the algorithm of any of our structures */
};

struct der_head {
    uint8_t octets[DER_HEAD_SIZE];
    size_t length;
    size_t size; /* of the whole element */
};

/* Reads the start of one element, and nothing that follows it. False if no key can be there. */
bool der_head_read(struct der_head *head, struct stream *stream);

/* Wipes the head, and gives an empty buffer the whole element, or what there is of it. */
bool der_head_complete(struct der_head *head, struct stream *stream, struct buffer *der,
                       struct fault *fault);

/* As der_read, but FAULT_NO_KEY for the curve SM2, whose keys are the default provider's type. */
bool der_read_ec(struct key *key, const struct buffer *der, const struct codec_options *options,
                 struct fault *fault);

/* Whether DER has this structure, PKCS#8 or SubjectPublicKeyInfo, with rsaEncryption. */
bool der_is_rsa(const struct buffer *der, enum der_structure structure);

#endif
