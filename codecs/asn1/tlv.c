#include "codecs/asn1/tlv.h"

#include <inttypes.h>
#include <limits.h>
#include <openssl/asn1.h>
#include <openssl/err.h>
#include <openssl/objects.h>
#include <string.h>

enum {
    HEADER_INDEFINITE = 0x01, /* in the result of ASN1_get_object */
    INDEFINITE_LENGTH = 0x80,
    SIGN_BIT = 0x80
};

/* The size of the header, or 0. The contents may reach past the input. */
static size_t read_header(const uint8_t *octets, size_t length, size_t *contents_length)
{
    const uint8_t *contents = octets;
    long claimed = 0;
    int tag = 0, class = 0;
    if (length == 0 || length > INT_MAX)
        return 0;
    ERR_set_mark();
    const int flags = ASN1_get_object(&contents, &claimed, &tag, &class, (long)length);
    ERR_pop_to_mark();
    *contents_length = (size_t)claimed;
    return (flags & HEADER_INDEFINITE) != 0 || claimed > INT_MAX / 2 ? 0
                                                                     : (size_t)(contents - octets);
}

size_t tlv_size(const uint8_t *octets, size_t length)
{
    size_t contents_length = 0;
    const size_t header = read_header(octets, length, &contents_length);
    return header > 0 ? header + contents_length : 0;
}

void tlv_trim(struct buffer *der)
{
    const size_t size = tlv_size(der->data, der->length);
    if (size > 0 && size < der->length)
        der->length = size;
}

bool tlv_next_is(const struct tlv *in, enum tlv_tag tag)
{
    return in->length > 0 && in->octets[0] == tag;
}

bool tlv_locate(struct fault *fault, size_t offset, const char *name)
{
    if (fault->rule != FAULT_MEMORY)
        fault_locate(fault, "offset %zu, %s", offset, name);
    return false;
}

static bool refuse(struct fault *fault, enum fault_rule rule, size_t offset, const char *name,
                   const char *cause)
{
    fault_set(fault, rule, "%s", cause);
    return tlv_locate(fault, offset, name);
}

static void advance(struct tlv *in, size_t count)
{
    *in = (struct tlv){in->octets + count, in->length - count, in->offset + count};
}

bool tlv_enter(struct tlv *in, enum tlv_tag tag)
{
    size_t length = 0;
    const size_t header = tlv_next_is(in, tag) ? read_header(in->octets, in->length, &length) : 0;
    if (header == 0)
        return false;
    advance(in, header);
    if (length < in->length)
        in->length = length;
    return true;
}

bool tlv_take(struct tlv *in, enum tlv_tag tag, const char *name, struct tlv *contents,
              struct fault *fault)
{
    *contents = (struct tlv){in->octets, 0, in->offset};
    if (in->length < 2)
        return refuse(fault, FAULT_TRUNCATED, in->offset, name, "it is missing");
    if (!tlv_next_is(in, tag)) {
        fault_set(fault, FAULT_SYNTAX, "the tag is %02X, not %02X", in->octets[0], tag);
        return tlv_locate(fault, in->offset, name);
    }
    size_t length = 0;
    const size_t header = read_header(in->octets, in->length, &length);
    if (in->octets[1] == INDEFINITE_LENGTH) /* not a fault of the key: libcrypto may read it */
        return refuse(fault, FAULT_NO_KEY, in->offset, name, "BER's indefinite length is not read");
    if (header == 0)
        return refuse(fault, FAULT_SYNTAX, in->offset, name, "the length is not in DER");
    if (length > in->length - header) {
        fault_set(fault, FAULT_TRUNCATED, "%zu of its %zu octets are there", in->length - header,
                  length);
        return tlv_locate(fault, in->offset, name);
    }
    *contents = (struct tlv){in->octets + header, length, in->offset + header};
    advance(in, header + length);
    return true;
}

bool tlv_skip(struct tlv *in, enum tlv_tag tag, const char *name, struct fault *fault)
{
    struct tlv contents;
    return tlv_take(in, tag, name, &contents, fault);
}

static bool take_digits(struct tlv *in, enum tlv_tag tag, const char *name, struct tlv *digits,
                        struct fault *fault)
{
    const size_t offset = in->offset;
    if (!tlv_take(in, tag, name, digits, fault))
        return false;
    return tag == TLV_OCTET_STRING || (digits->length > 0 && digits->octets[0] < SIGN_BIT) ||
           refuse(fault, FAULT_SYNTAX, offset, name, "the integer is empty or negative");
}

bool tlv_take_nat(struct tlv *in, enum tlv_tag tag, const char *name, struct nat *value,
                  struct fault *fault)
{
    const size_t offset = in->offset;
    struct tlv digits;
    if (!take_digits(in, tag, name, &digits, fault))
        return false;
    return nat_from_octets_vartime(value, digits.octets, digits.length) ||
           refuse(fault, FAULT_LIMIT, offset, name, "the number is too long for any field");
}

bool tlv_take_number(struct tlv *in, enum tlv_tag tag, const char *name, uint32_t max,
                     uint32_t *value, struct fault *fault)
{
    const size_t offset = in->offset;
    struct tlv digits;
    if (!take_digits(in, tag, name, &digits, fault))
        return false;
    uint64_t number = 0;
    for (size_t i = 0; i < digits.length && number <= max; i++)
        number = number << 8 | digits.octets[i];
    *value = (uint32_t)number;
    if (number <= max)
        return true;
    fault_set(fault, FAULT_SYNTAX, "the value is above %" PRIu32, max);
    return tlv_locate(fault, offset, name);
}

bool tlv_take_bits(struct tlv *in, const char *name, struct tlv *bits, struct fault *fault)
{
    const size_t offset = in->offset;
    if (!tlv_take(in, TLV_BIT_STRING, name, bits, fault))
        return false;
    if (bits->length == 0 || bits->octets[0] != 0)
        return refuse(fault, FAULT_SYNTAX, offset, name, "the bits do not fill whole octets");
    advance(bits, 1);
    return true;
}

bool tlv_take_oid(struct tlv *in, const char *name, char oid[TLV_OID_SIZE], struct fault *fault)
{
    struct tlv whole = *in;
    if (!tlv_skip(in, TLV_OID, name, fault))
        return false;
    const size_t size = in->offset - whole.offset;
    ERR_set_mark();
    ASN1_OBJECT *object =
        size < TLV_OID_SIZE ? d2i_ASN1_OBJECT(NULL, &whole.octets, (long)size) : NULL;
    const int length = object != NULL ? OBJ_obj2txt(oid, TLV_OID_SIZE, object, 1) : 0;
    ASN1_OBJECT_free(object);
    ERR_pop_to_mark();
    return (length > 0 && length < TLV_OID_SIZE) ||
           refuse(fault, FAULT_SYNTAX, whole.offset, name, "the identifier cannot be read");
}

bool tlv_end(const struct tlv *in, const char *name, struct fault *fault)
{
    return in->length == 0 || fault_set(fault, FAULT_TRAILING, "offset %zu: %zu octet%s after %s",
                                        in->offset, in->length, in->length > 1 ? "s" : "", name);
}

void tlv_wrap(struct buffer *out, size_t start, enum tlv_tag tag)
{
    const size_t length = out->length - start;
    uint8_t header[TLV_HEADER_SIZE], *end = header;
    ASN1_put_object(&end, (tag & V_ASN1_CONSTRUCTED) != 0, (int)length,
                    (int)tag & V_ASN1_PRIMITIVE_TAG, (int)tag & V_ASN1_PRIVATE);
    const size_t size = (size_t)(end - header);
    if (buffer_extend(out, size) == NULL)
        return;
    memmove(out->data + start + size, out->data + start, length);
    memcpy(out->data + start, header, size);
}

void tlv_put(struct buffer *out, enum tlv_tag tag, const void *contents, size_t length)
{
    const size_t start = out->length;
    buffer_append(out, contents, length);
    tlv_wrap(out, start, tag);
}

static void put_integer(struct buffer *out, enum tlv_tag tag, const struct nat *value)
{
    const size_t start = out->length;
    buffer_append_nat(out, value, nat_bits_vartime(value) / 8 + 1); /* with a sign bit */
    tlv_wrap(out, start, tag);
}

void tlv_put_nat(struct buffer *out, const struct nat *value)
{
    put_integer(out, TLV_INTEGER, value);
}

void tlv_put_number(struct buffer *out, enum tlv_tag tag, size_t value)
{
    struct nat number;
    nat_set(&number, value);
    put_integer(out, tag, &number);
}

void tlv_put_oid(struct buffer *out, const char *oid)
{
    uint8_t contents[TLV_OID_SIZE];
    const int length = a2d_ASN1_OBJECT(contents, sizeof contents, oid, -1);
    if (length > 0)
        tlv_put(out, TLV_OID, contents, (size_t)length);
    else
        out->failed = true; /* our identifiers are sound, so memory ran out */
}
