#include "codecs/asn1/point.h"

#include "arith/point.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    TAG_INFINITY = 0,
    TAG_COMPRESSED = 2,
    TAG_UNCOMPRESSED = 4,
    TAG_HYBRID = 6
};

void point_octets_write(struct buffer *out, const struct ec_domain *domain,
                        const struct ec_point *point, enum point_form form)
{
    const size_t width = ec_domain_facts(domain)->field_octets;
    uint8_t tag = TAG_UNCOMPRESSED;
    if (form != POINT_UNCOMPRESSED) {
        bool bit = false;
        struct fault fault;
        out->failed |= !ec_point_compression_bit_vartime(domain, &bit, point, &fault);
        tag = (uint8_t)((form == POINT_COMPRESSED ? TAG_COMPRESSED : TAG_HYBRID) + bit);
    }
    buffer_append_octet(out, tag);
    buffer_append_nat(out, &point->x, width);
    if (form != POINT_COMPRESSED)
        buffer_append_nat(out, &point->y, width);
}

bool point_octets_parse(struct point_octets *parsed, const uint8_t *octets, size_t length,
                        size_t field_octets, struct fault *fault)
{
    if (length == 0)
        return fault_set(fault, FAULT_LENGTH, "the point is empty");
    const uint8_t tag = octets[0];
    const bool bit = (tag & 1) != 0;
    memset(parsed, 0, sizeof *parsed);
    parsed->root = EC_ROOT_GIVEN;
    parsed->form = POINT_UNCOMPRESSED;
    if (tag == TAG_INFINITY && length == 1)
        return fault_set(fault, FAULT_INFINITY, "the point is the point at infinity");
    if (tag - bit == TAG_COMPRESSED) {
        parsed->form = POINT_COMPRESSED;
        parsed->root = bit ? EC_ROOT_BIT_1 : EC_ROOT_BIT_0;
    } else if (tag - bit == TAG_HYBRID) {
        parsed->form = POINT_HYBRID;
        parsed->hybrid_bit = bit;
    } else if (tag != TAG_UNCOMPRESSED) {
        return fault_set(fault, FAULT_SYNTAX, "no form of a point begins with the octet %02X", tag);
    }

    const bool has_y = parsed->form != POINT_COMPRESSED;
    const size_t expected = 1 + (has_y ? 2 : 1) * field_octets;
    if (length != expected)
        return fault_set(fault, FAULT_LENGTH, "the point has %zu octets where %zu are needed",
                         length, expected);
    if (!nat_from_octets_vartime(&parsed->point.x, octets + 1, field_octets) ||
        (has_y &&
         !nat_from_octets_vartime(&parsed->point.y, octets + 1 + field_octets, field_octets)))
        return fault_set(fault, FAULT_LIMIT, "a coordinate has more than %d bits", NAT_BITS);
    return true;
}

bool point_octets_check_hybrid(const struct point_octets *parsed, const struct ec_domain *domain,
                               struct fault *fault)
{
    if (parsed->form != POINT_HYBRID)
        return true;
    bool bit;
    return ec_point_compression_bit_vartime(domain, &bit, &parsed->point, fault) &&
           (bit == parsed->hybrid_bit ||
            fault_set(fault, FAULT_SYNTAX, "the first octet of a hybrid point contradicts y"));
}

bool point_octets_read(struct key *key, enum point_form *form, const uint8_t *octets, size_t length,
                       struct fault *fault)
{
    const size_t width = ec_domain_facts(key->domain)->field_octets;
    struct point_octets *parsed = OPENSSL_malloc(sizeof *parsed);
    if (parsed == NULL)
        return fault_out_of_memory(fault);
    const bool read = point_octets_parse(parsed, octets, length, width, fault) &&
                      ec_point_validate_vartime(key->domain, &parsed->point, parsed->root, fault) &&
                      point_octets_check_hybrid(parsed, key->domain, fault);
    if (read) {
        key->point = parsed->point;
        key->has_point = true;
        if (form != NULL)
            *form = parsed->form;
    } else {
        fault->part = PART_PUBLIC;
    }
    OPENSSL_free(parsed);
    return read;
}
