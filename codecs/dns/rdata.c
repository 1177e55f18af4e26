#include "codecs/dns/rdata.h"

#include "codecs/dns/ecc.h"
#include "codecs/dns/layout.h"

enum {
    FLAGS_IN_USE = DNS_KEY_SEP | DNS_KEY_REVOKE | DNS_KEY_ZONE | DNS_KEY_HOST,
    P256_KEY_OCTETS = 64,
    P384_KEY_OCTETS = 96
};

const struct named_curve *dns_algorithm_curve(uint32_t algorithm)
{
    if (algorithm == DNS_ALGORITHM_P256)
        return named_curve_find("P-256");
    return algorithm == DNS_ALGORITHM_P384 ? named_curve_find("P-384") : NULL;
}

/* The names of RFC 4034 appendix A.1, RFC 6605 and BIND. */
bool dns_algorithm_parse(struct word word, uint32_t *algorithm)
{
    static const struct mnemonic algorithms[] = {
        {"ECC", DNS_ALGORITHM_ECC},       {"ECDSAP256SHA256", DNS_ALGORITHM_P256},
        {"ECDSA256", DNS_ALGORITHM_P256}, {"ECDSAP384SHA384", DNS_ALGORITHM_P384},
        {"ECDSA384", DNS_ALGORITHM_P384}, {0}};
    return word_to_code(word, algorithms, "", algorithm);
}

bool dns_algorithm_is_ours(uint32_t algorithm)
{
    return algorithm == DNS_ALGORITHM_ECC || algorithm == DNS_ALGORITHM_P256 ||
           algorithm == DNS_ALGORITHM_P384;
}

static enum dns_algorithm usual_algorithm(const struct key *key)
{
    const struct named_curve *curve = ec_domain_facts(key->domain)->named;
    if (curve == dns_algorithm_curve(DNS_ALGORITHM_P256))
        return DNS_ALGORITHM_P256;
    return curve == dns_algorithm_curve(DNS_ALGORITHM_P384) ? DNS_ALGORITHM_P384
                                                            : DNS_ALGORITHM_ECC;
}

bool dns_dnssec_algorithm(enum dns_algorithm *algorithm, const struct key *key, struct fault *fault)
{
    const struct named_curve *curve = ec_domain_facts(key->domain)->named;
    *algorithm = usual_algorithm(key);
    return *algorithm != DNS_ALGORITHM_ECC ||
           fault_set(fault, FAULT_CANNOT_HOLD,
                     "DNSSEC algorithms 13 and 14 are P-256 and P-384, and this key is on %s",
                     curve != NULL ? curve->name : "a curve without a name");
}

uint16_t dns_key_tag(const uint8_t *rdata, size_t length)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += i % 2 == 0 ? (uint32_t)rdata[i] << 8 : rdata[i];
    return (uint16_t)(sum + (sum >> 16));
}

bool dns_header_is_usual(uint32_t flags, uint32_t protocol)
{
    return (flags & ~(uint32_t)FLAGS_IN_USE) == 0 && protocol == DNS_PROTOCOL_DNSSEC;
}

bool dns_rdata_is_whole(const uint8_t *rdata, size_t length)
{
    const size_t key_length = length - DNS_RDATA_HEADER_SIZE;
    if (rdata[3] == DNS_ALGORITHM_ECC)
        return dns_layout_fit(rdata + DNS_RDATA_HEADER_SIZE, key_length) == DNS_FIT_EXACT;
    return key_length == (rdata[3] == DNS_ALGORITHM_P256 ? P256_KEY_OCTETS : P384_KEY_OCTETS);
}

static void describe_record(struct key_record *record, const uint8_t *rdata, size_t length)
{
    record->present = true;
    record->flags = (uint16_t)(rdata[0] << 8 | rdata[1]);
    record->protocol = rdata[2];
    record->algorithm = rdata[3];
    record->key_tag = dns_key_tag(rdata, length);
}

void dns_rdata_describe(struct key_origin *origin, const uint8_t *rdata, size_t length)
{
    describe_record(&origin->record, rdata, length);
    if (origin->record.algorithm == DNS_ALGORITHM_ECC) {
        origin->dns_key = rdata + DNS_RDATA_HEADER_SIZE;
        origin->dns_key_length = length - DNS_RDATA_HEADER_SIZE;
    }
}

/* RFC 6605 section 4: X and Y, each at the field's width. */
static bool read_coordinates(struct key *key, uint8_t algorithm, const uint8_t *octets,
                             size_t length, const struct codec_options *options,
                             struct fault *fault)
{
    const struct named_curve *curve = dns_algorithm_curve(algorithm);
    if (curve == NULL)
        return fault_set(fault, FAULT_NO_KEY, "algorithm %u is not 4, 13 or 14", algorithm);
    if ((key->domain = ec_domain_named(options->context, curve, fault)) == NULL)
        return false;
    const size_t width = ec_domain_facts(key->domain)->field_octets;
    if (length != 2 * width)
        return fault_set(fault, FAULT_LENGTH, "the key has %zu octets, and algorithm %u needs %zu",
                         length, algorithm, 2 * width);
    nat_from_octets_vartime(&key->point.x, octets, width);
    nat_from_octets_vartime(&key->point.y, octets + width, width);
    return key_set_point(key, &key->point, EC_ROOT_GIVEN, fault);
}

bool dns_rdata_read(struct key *key, const uint8_t *rdata, size_t length,
                    const struct codec_options *options, struct fault *fault)
{
    if (length < DNS_RDATA_HEADER_SIZE)
        return fault_set(fault, FAULT_TRUNCATED,
                         "the RDATA has %zu octets, too few for flags, protocol and algorithm",
                         length);
    const uint8_t algorithm = rdata[3], *field = rdata + DNS_RDATA_HEADER_SIZE;
    const size_t field_length = length - DNS_RDATA_HEADER_SIZE;
    if (algorithm == DNS_ALGORITHM_ECC
            ? !dns_ecc_read(key, field, field_length, options, fault)
            : !read_coordinates(key, algorithm, field, field_length, options, fault)) {
        key_clear(key);
        return false;
    }
    describe_record(&key->record, rdata, length);
    key->record.type = DNS_TYPE_DNSKEY;
    return true;
}

void dns_rdata_write_header(struct buffer *out, uint16_t flags, uint8_t protocol, uint8_t algorithm)
{
    const uint8_t header[] = {(uint8_t)(flags >> 8), (uint8_t)flags, protocol, algorithm};
    buffer_append(out, header, sizeof header);
}

uint16_t dns_written_flags(const struct key *key, const struct codec_options *options)
{
    if (options->has_flags)
        return options->flags;
    return key->record.present ? key->record.flags : DNS_KEY_ZONE;
}

static void write_header(struct buffer *out, const struct key *key, enum dns_algorithm algorithm,
                         const struct codec_options *options)
{
    const struct key_record *record = &key->record;
    dns_rdata_write_header(out, dns_written_flags(key, options),
                           record->present ? record->protocol : DNS_PROTOCOL_DNSSEC,
                           (uint8_t)algorithm);
}

bool dns_rdata_write(struct buffer *out, const struct key *key, enum dns_algorithm algorithm,
                     const struct codec_options *options, struct fault *fault)
{
    write_header(out, key, algorithm, options);
    if (algorithm == DNS_ALGORITHM_ECC)
        return dns_ecc_write(out, key, options, fault);
    const size_t width = ec_domain_facts(key->domain)->field_octets;
    buffer_append_nat(out, &key->point.x, width);
    buffer_append_nat(out, &key->point.y, width);
    return buffer_check(out, fault);
}

bool dns_rdata_published(struct buffer *out, const struct key *key,
                         const struct codec_options *options, struct fault *fault)
{
    if (key->style.dns_key != NULL) {
        write_header(out, key, DNS_ALGORITHM_ECC, options);
        buffer_append(out, key->style.dns_key, key->style.dns_key_length);
        return buffer_check(out, fault);
    }
    const enum dns_algorithm algorithm =
        key->style.dns_order_octets > 0 ? DNS_ALGORITHM_ECC : usual_algorithm(key);
    return dns_rdata_write(out, key, algorithm, options, fault);
}
