#include "codecs/signature/der.h"

enum {
    TAG_INTEGER = 0x02,
    TAG_SEQUENCE = 0x30,
    LONG_FORM = 0x80 /* of a length; two octets hold that of any signature */
};

static size_t header_size(size_t length)
{
    return length < LONG_FORM ? 2 : length <= UINT8_MAX ? 3 : 4;
}

/* With room for the sign bit. */
static size_t integer_length(size_t bits)
{
    return bits / 8 + 1;
}

static size_t element_size(size_t length)
{
    return header_size(length) + length;
}

size_t signature_der_size(size_t order_bits)
{
    return element_size(2 * element_size(integer_length(order_bits)));
}

static void write_header(struct buffer *out, uint8_t tag, size_t length)
{
    const size_t size = header_size(length);
    uint8_t *header = buffer_extend(out, size);
    if (header == NULL)
        return;
    header[0] = tag;
    header[1] = (uint8_t)(LONG_FORM | (size - 2));
    header[size - 1] = (uint8_t)length;
    if (size == 4)
        header[2] = (uint8_t)(length >> 8);
}

void signature_der_write(struct buffer *out, const struct nat *r, const struct nat *s)
{
    const size_t r_length = integer_length(nat_bits_vartime(r));
    const size_t s_length = integer_length(nat_bits_vartime(s));
    write_header(out, TAG_SEQUENCE, element_size(r_length) + element_size(s_length));
    write_header(out, TAG_INTEGER, r_length);
    buffer_append_nat(out, r, r_length);
    write_header(out, TAG_INTEGER, s_length);
    buffer_append_nat(out, s, s_length);
}

struct cursor {
    const uint8_t *octets;
    size_t at, end;
    struct fault *fault;
};

/* Leaves the cursor at the contents, which lie within the input. */
static bool read_header(struct cursor *in, uint8_t tag, const char *name, size_t *length)
{
    const uint8_t *header = in->octets + in->at;
    const size_t left = in->end - in->at;
    if (left < 2)
        return fault_set(in->fault, FAULT_TRUNCATED, "offset %zu: %s is missing", in->at, name);
    if (header[0] != tag)
        return fault_set(in->fault, FAULT_SYNTAX, "offset %zu: %s has the tag %02X, not %02X",
                         in->at, name, header[0], tag);

    const size_t size = header[1] < LONG_FORM ? 2 : 2 + (size_t)(header[1] - LONG_FORM);
    *length = size == 2 ? header[1] : 0;
    for (size_t i = 2; i < size && i < left; i++)
        *length = *length << 8 | header[i];
    if (size > left || size != header_size(*length))
        return fault_set(in->fault, FAULT_SYNTAX, "offset %zu: the length of %s is not in DER",
                         in->at + 1, name);
    if (*length > left - size)
        return fault_set(in->fault, FAULT_TRUNCATED, "offset %zu: %s needs %zu octets, but has %zu",
                         in->at, name, *length, left - size);
    in->at += size;
    return true;
}

static bool read_integer(struct cursor *in, const char *name, struct signature_half *half)
{
    if (!read_header(in, TAG_INTEGER, name, &half->length))
        return false;
    const uint8_t *octets = half->octets = in->octets + in->at;
    const char *flaw = NULL;
    if (half->length == 0)
        flaw = "is empty";
    else if (octets[0] >= 0x80)
        flaw = "is negative";
    else if (half->length > 1 && octets[0] == 0 && octets[1] < 0x80)
        flaw = "has a needless leading zero";
    if (flaw != NULL)
        return fault_set(in->fault, FAULT_SYNTAX, "offset %zu: %s %s", in->at, name, flaw);
    in->at += half->length;
    return true;
}

static bool ends_at(const struct cursor *in, size_t offset, const char *name)
{
    return offset == in->end ||
           fault_set(in->fault, FAULT_TRAILING, "offset %zu: octets follow %s", offset, name);
}

bool signature_der_split(struct signature_halves *halves, const uint8_t *octets, size_t length,
                         struct fault *fault)
{
    struct cursor in = {octets, 0, length, fault};
    size_t contents = 0;
    return read_header(&in, TAG_SEQUENCE, "the SEQUENCE", &contents) &&
           ends_at(&in, in.at + contents, "the SEQUENCE") && read_integer(&in, "R", &halves->r) &&
           read_integer(&in, "S", &halves->s) && ends_at(&in, in.at, "S");
}
