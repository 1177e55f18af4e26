/*
 * DER elements, read in place and written into a buffer. libcrypto's templates would do neither:
 * they copy private keys off the secure heap, and cannot say where a fault is.
 */
#ifndef CODECS_ASN1_TLV_H
#define CODECS_ASN1_TLV_H

#include "codecs/buffer.h"

enum tlv_tag {
    TLV_INTEGER = 0x02,
    TLV_BIT_STRING = 0x03,
    TLV_OCTET_STRING = 0x04,
    TLV_OID = 0x06,
    TLV_ENUMERATED = 0x0a,
    TLV_SEQUENCE = 0x30,
    TLV_IMPLICIT_1 = 0x81,
    TLV_EXPLICIT_0 = 0xa0,
    TLV_EXPLICIT_1 = 0xa1
};

enum {
    TLV_HEADER_SIZE = 6, /* with a length of four octets */
    TLV_OID_SIZE = 80    /* of the dotted text */
};

/* What is left to read of the input, or of one element's contents. */
struct tlv {
    const uint8_t *octets;
    size_t length;
    size_t offset; /* from the start of the input */
};

/* The size of the first element with its header, perhaps above `length`. 0 if it is not DER. */
size_t tlv_size(const uint8_t *octets, size_t length);

/* Drops what follows the first element, as OpenSSL does in a PEM block. */
void tlv_trim(struct buffer *der);

bool tlv_next_is(const struct tlv *in, enum tlv_tag tag);

/* Goes into the next element if it has this tag, even if the input ends inside it. */
bool tlv_enter(struct tlv *in, enum tlv_tag tag);

/* Each of these consumes one element. A fault has its offset and `name`. */
bool tlv_take(struct tlv *in, enum tlv_tag tag, const char *name, struct tlv *contents,
              struct fault *fault);
bool tlv_skip(struct tlv *in, enum tlv_tag tag, const char *name, struct fault *fault);
/* An INTEGER or ENUMERATED that is not negative, or the big-endian value of an OCTET STRING. */
bool tlv_take_nat(struct tlv *in, enum tlv_tag tag, const char *name, struct nat *value,
                  struct fault *fault);
bool tlv_take_number(struct tlv *in, enum tlv_tag tag, const char *name, uint32_t max,
                     uint32_t *value, struct fault *fault);
/* A BIT STRING of whole octets. */
bool tlv_take_bits(struct tlv *in, const char *name, struct tlv *bits, struct fault *fault);
bool tlv_take_oid(struct tlv *in, const char *name, char oid[TLV_OID_SIZE], struct fault *fault);

/* Whether nothing follows the element of this name. */
bool tlv_end(const struct tlv *in, const char *name, struct fault *fault);

/* Puts the offset and a name in front of a fault. Returns false. */
bool tlv_locate(struct fault *fault, size_t offset, const char *name);

/* Makes one element of all that was appended from `start` on. */
void tlv_wrap(struct buffer *out, size_t start, enum tlv_tag tag);
void tlv_put(struct buffer *out, enum tlv_tag tag, const void *contents, size_t length);
void tlv_put_nat(struct buffer *out, const struct nat *value);
void tlv_put_number(struct buffer *out, enum tlv_tag tag, size_t value);
void tlv_put_oid(struct buffer *out, const char *oid);

#endif
