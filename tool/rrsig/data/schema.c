#include "tool/rrsig/data/schema.h"

#include "codecs/dns/type.h"
#include "tool/rrsig/data/fields.h"

#include <ldns/ldns.h>

#define FIXED(reader, octets)                                                                      \
    {                                                                                              \
        .read = (reader), .extent = EXTENT_FIXED, .width = (octets)                                \
    }
#define VARYING(reader, kind)                                                                      \
    {                                                                                              \
        .read = (reader), .extent = (kind)                                                         \
    }
#define OPTIONAL(reader, kind)                                                                     \
    {                                                                                              \
        .read = (reader), .extent = (kind), .optional = true                                       \
    }

static const struct field u8 = FIXED(read_8_bits, 1);
static const struct field u16 = FIXED(read_16_bits, 2);
static const struct field u32 = FIXED(read_32_bits, 4);
static const struct field period = FIXED(read_period, 4);
static const struct field moment = FIXED(read_time, 4);
static const struct field type_code = FIXED(read_type, 2);
static const struct field key_flags = FIXED(read_key_flags, 2);
static const struct field protocol = FIXED(read_key_protocol, 1);
static const struct field algorithm = FIXED(read_algorithm, 1);
static const struct field digest_type = FIXED(read_digest_type, 1);
static const struct field scheme = FIXED(read_dsync_scheme, 1);
static const struct field certificate_type = FIXED(read_certificate_type, 2);
static const struct field usage = FIXED(read_tlsa_usage, 1);
static const struct field selector = FIXED(read_tlsa_selector, 1);
static const struct field matching = FIXED(read_tlsa_matching, 1);
static const struct field ipv4 = FIXED(read_ipv4, 4);
static const struct field ipv6 = FIXED(read_ipv6, 16);
static const struct field locator = FIXED(read_locator, 8);
static const struct field eui48 = FIXED(read_eui48, 6);
static const struct field eui64 = FIXED(read_eui64, 8);
static const struct field name = VARYING(read_name, EXTENT_NAME);
static const struct field string = VARYING(read_string, EXTENT_COUNTED);
static const struct field strings = VARYING(read_strings, EXTENT_ALL_COUNTED);
static const struct field long_string = VARYING(read_long_string, EXTENT_REST);
static const struct field tag = VARYING(read_tag, EXTENT_COUNTED);
static const struct field salt = VARYING(read_salt, EXTENT_COUNTED);
static const struct field hashed_name = VARYING(read_hashed_name, EXTENT_COUNTED);
static const struct field base64 = VARYING(read_base64_words, EXTENT_REST);
static const struct field hex = VARYING(read_hex_words, EXTENT_REST);
static const struct field cds_digest = VARYING(read_cds_digest, EXTENT_REST);
static const struct field doa_data = VARYING(read_doa_data, EXTENT_REST);
static const struct field types = VARYING(read_types, EXTENT_REST);
static const struct field nxt_types = VARYING(read_nxt_types, EXTENT_REST);
static const struct field services = VARYING(read_services, EXTENT_REST);
static const struct field a6 = VARYING(read_a6, EXTENT_A6);
static const struct field apl = VARYING(read_apl_items, EXTENT_REST);
static const struct field atma = VARYING(read_atma, EXTENT_REST);
static const struct field nsap = VARYING(read_nsap, EXTENT_REST);
static const struct field ipseckey = VARYING(read_ipseckey, EXTENT_REST);
static const struct field amtrelay = VARYING(read_amtrelay, EXTENT_REST);
static const struct field hip = VARYING(read_hip, EXTENT_REST);
static const struct field location = VARYING(read_location, EXTENT_REST);
static const struct field service_params = VARYING(read_service_params, EXTENT_REST);
static const struct field perhaps_string = OPTIONAL(read_string, EXTENT_COUNTED);
static const struct field perhaps_base64 = OPTIONAL(read_base64_words, EXTENT_REST);
static const struct field perhaps_hex = OPTIONAL(read_hex_words, EXTENT_REST);

/* Our reader for each kind of field that libldns's descriptions have. */
static const struct field *const kinds[] = {
    [LDNS_RDF_TYPE_DNAME] = &name,
    [LDNS_RDF_TYPE_INT8] = &u8,
    [LDNS_RDF_TYPE_INT16] = &u16,
    [LDNS_RDF_TYPE_INT32] = &u32,
    [LDNS_RDF_TYPE_A] = &ipv4,
    [LDNS_RDF_TYPE_AAAA] = &ipv6,
    [LDNS_RDF_TYPE_STR] = &string,
    [LDNS_RDF_TYPE_B64] = &base64,
    [LDNS_RDF_TYPE_HEX] = &hex,
    [LDNS_RDF_TYPE_BITMAP] = &types,
    [LDNS_RDF_TYPE_TYPE] = &type_code,
    [LDNS_RDF_TYPE_CERT_ALG] = &certificate_type,
    [LDNS_RDF_TYPE_ALG] = &algorithm,
    [LDNS_RDF_TYPE_TIME] = &moment,
    [LDNS_RDF_TYPE_PERIOD] = &period,
    [LDNS_RDF_TYPE_HIP] = &hip,
    [LDNS_RDF_TYPE_LOC] = &location,
    [LDNS_RDF_TYPE_WKS] = &services,
    [LDNS_RDF_TYPE_NSAP] = &nsap,
    [LDNS_RDF_TYPE_ATMA] = &atma,
    [LDNS_RDF_TYPE_IPSECKEY] = &ipseckey,
    [LDNS_RDF_TYPE_NSEC3_SALT] = &salt,
    [LDNS_RDF_TYPE_NSEC3_NEXT_OWNER] = &hashed_name,
    [LDNS_RDF_TYPE_ILNP64] = &locator,
    [LDNS_RDF_TYPE_EUI48] = &eui48,
    [LDNS_RDF_TYPE_EUI64] = &eui64,
    [LDNS_RDF_TYPE_TAG] = &tag,
    [LDNS_RDF_TYPE_LONG_STR] = &long_string,
    [LDNS_RDF_TYPE_CERTIFICATE_USAGE] = &usage,
    [LDNS_RDF_TYPE_SELECTOR] = &selector,
    [LDNS_RDF_TYPE_MATCHING_TYPE] = &matching,
};

/* The types that libldns lacks, at least in some builds, or describes otherwise than BIND reads. */
static const struct {
    const char *types;
    const struct field *fields[SCHEMA_MOST_FIELDS + 1];
} own_schemas[] = {
    {"TXT SPF NINFO AVC RESINFO WALLET", {&strings}},
    {"KEY", {&key_flags, &protocol, &algorithm, &perhaps_base64}},
    {"DNSKEY CDNSKEY RKEY", {&key_flags, &protocol, &algorithm, &base64}},
    {"DS DLV TA", {&u16, &algorithm, &digest_type, &hex}},
    {"CDS", {&u16, &algorithm, &digest_type, &cds_digest}},
    {"SVCB HTTPS", {&u16, &name, &service_params}},
    {"SSHFP", {&u8, &u8, &perhaps_hex}},
    {"ISDN", {&string, &perhaps_string}},
    {"NSAP-PTR", {&name}},
    {"NXT", {&name, &nxt_types}},
    {"A6", {&a6}},
    {"SINK", {&u8, &u8, &u8, &perhaps_base64}},
    {"APL", {&apl}},
    {"DSYNC", {&type_code, &scheme, &u16, &name}},
    {"HHIT BRID OPENPGPKEY", {&base64}},
    {"DOA", {&u32, &u32, &u8, &string, &doa_data}},
    {"AMTRELAY", {&amtrelay}},
};

/* RFC 4034 section 6.2 without NSEC (RFC 6840 section 5.1), and with NSAP-PTR as in BIND. */
static const char lowering_types[] = "NS MD MF CNAME SOA MB MG MR PTR MINFO MX RP AFSDB RT SIG PX "
                                     "NXT NAPTR KX SRV DNAME A6 RRSIG NSAP-PTR";

static bool is_among(const char *type, const char *list)
{
    for (struct word rest = word_of(list); rest.length > 0;)
        if (word_is(word_split(&rest, " "), type))
            return true;
    return false;
}

static bool ask_libldns(struct schema *schema, uint16_t type)
{
    const ldns_rr_descriptor *described = ldns_rr_descript(type);
    if (described == NULL || described->_type != type || described->_maximum > SCHEMA_MOST_FIELDS)
        return false;
    for (size_t i = 0; i < described->_maximum; i++) {
        const size_t kind = ldns_rr_descriptor_field_type(described, i);
        if (kind >= sizeof kinds / sizeof(const struct field *) || kinds[kind] == NULL)
            return false;
        schema->fields[i] = kinds[kind];
    }
    return true;
}

/* Only types of our own list get fields, as only they have been compared with BIND. */
struct schema schema_of(uint16_t type)
{
    const char *type_name = dns_type_name(type);
    if (type_name == NULL)
        return (struct schema){0};
    struct schema schema = {.lowers_names = is_among(type_name, lowering_types)};
    for (size_t i = 0; i < sizeof own_schemas / sizeof *own_schemas; i++) {
        if (is_among(type_name, own_schemas[i].types)) {
            memcpy(schema.fields, own_schemas[i].fields, sizeof schema.fields);
            return schema;
        }
    }
    return ask_libldns(&schema, type) ? schema : (struct schema){0};
}
