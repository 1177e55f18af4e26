/* Fields of a fixed width. libldns cuts a number to fit, so it is asked for names and no numbers.
 */
#include "codecs/dns/rdata.h"
#include "codecs/dns/rdata_text.h"
#include "tool/rrsig/data/date.h"
#include "tool/rrsig/data/fields.h"

#include <inttypes.h>
#include <ldns/ldns.h>

enum {
    SHORT_WORD_SIZE = 64,
    LONGEST_COUNT_OF_SECONDS = 10 /* digits; RFC 4034 section 3.2 */
};

static bool read_number(struct reading *reading, size_t width)
{
    uint32_t value = 0;
    if (!take_number(reading, UINT32_MAX >> 8 * (4 - width), &value))
        return false;
    append_number(reading->wire, value, width);
    return true;
}

bool read_8_bits(struct reading *reading)
{
    return read_number(reading, 1);
}

bool read_16_bits(struct reading *reading)
{
    return read_number(reading, 2);
}

bool read_32_bits(struct reading *reading)
{
    return read_number(reading, 4);
}

static bool put_number(struct reading *reading, uint32_t value, size_t width)
{
    append_number(reading->wire, value, width);
    buffer_printf(reading->text, " %" PRIu32, value);
    return true;
}

typedef bool parse_fn(struct word word, uint32_t *value);

static bool read_parsed(struct reading *reading, parse_fn *parse, size_t width, const char *wanted)
{
    struct word word;
    uint32_t value = 0;
    if (!take_word(reading, &word))
        return false;
    return parse(word, &value) && value <= UINT32_MAX >> 8 * (4 - width)
               ? put_number(reading, value, width)
               : refuse_word(reading, word, wanted);
}

bool read_period(struct reading *reading)
{
    return read_parsed(reading, word_to_ttl, 4, "a time such as 3600 or 1h");
}

bool read_key_flags(struct reading *reading)
{
    return read_parsed(reading, rdata_text_flags, 2, "a number from 0 to 65535, or names of flags");
}

bool read_key_protocol(struct reading *reading)
{
    return read_parsed(reading, rdata_text_protocol, 1, "a number from 0 to 255, or a protocol");
}

static bool parse_by_libldns(struct word word, ldns_rdf_type kind, uint32_t *value)
{
    char text[SHORT_WORD_SIZE];
    if (word_to_number(word, UINT32_MAX, value))
        return true;
    const bool is_name = word_copy(text, sizeof text, word) && isalpha((unsigned char)text[0]);
    ldns_rdf *field = is_name ? ldns_rdf_new_frm_str(kind, text) : NULL;
    if (field == NULL)
        return false;
    *value = ldns_rdf_size(field) == 1 ? ldns_rdf2native_int8(field) : ldns_rdf2native_int16(field);
    ldns_rdf_deep_free(field);
    return true;
}

static bool parse_algorithm(struct word word, uint32_t *value)
{
    static const struct mnemonic of_bind[] = {
        {"NSEC3DSA", 6}, {"NSEC3RSASHA1", 7}, {"ECCGOST", 12}, {0}};
    return dns_algorithm_parse(word, value) || word_to_code(word, of_bind, NULL, value) ||
           parse_by_libldns(word, LDNS_RDF_TYPE_ALG, value);
}

bool read_algorithm(struct reading *reading)
{
    return read_parsed(reading, parse_algorithm, 1, "a number from 0 to 255, or an algorithm");
}

static bool parse_digest_type(struct word word, uint32_t *value)
{
    static const struct mnemonic names[] = {{"SHA-1", 1},  {"SHA1", 1}, {"SHA-256", 2},
                                            {"SHA256", 2}, {"GOST", 3}, {"SHA-384", 4},
                                            {"SHA384", 4}, {0}};
    return word_to_code(word, names, "", value);
}

bool read_digest_type(struct reading *reading)
{
    return read_parsed(reading, parse_digest_type, 1, "a number from 0 to 255, or a digest");
}

static bool parse_dsync_scheme(struct word word, uint32_t *value)
{
    static const struct mnemonic names[] = {{"NOTIFY", 1}, {0}};
    return word_to_code(word, names, "", value);
}

bool read_dsync_scheme(struct reading *reading)
{
    return read_parsed(reading, parse_dsync_scheme, 1, "a number from 0 to 255, or NOTIFY");
}

static bool read_named(struct reading *reading, ldns_rdf_type kind, size_t width)
{
    struct word word;
    uint32_t value = 0;
    if (!take_word(reading, &word))
        return false;
    return parse_by_libldns(word, kind, &value) && value >> 8 * width == 0
               ? put_number(reading, value, width)
               : refuse_word(reading, word, "a number that fits this field, or a name of one");
}

bool read_certificate_type(struct reading *reading)
{
    return read_named(reading, LDNS_RDF_TYPE_CERT_ALG, 2);
}

bool read_tlsa_usage(struct reading *reading)
{
    return read_named(reading, LDNS_RDF_TYPE_CERTIFICATE_USAGE, 1);
}

bool read_tlsa_selector(struct reading *reading)
{
    return read_named(reading, LDNS_RDF_TYPE_SELECTOR, 1);
}

bool read_tlsa_matching(struct reading *reading)
{
    return read_named(reading, LDNS_RDF_TYPE_MATCHING_TYPE, 1);
}

bool read_time(struct reading *reading)
{
    struct word word;
    char text[DATE_TEXT_SIZE];
    uint32_t seconds = 0;
    int64_t moment = 0;
    if (!take_word(reading, &word))
        return false;
    if (word.length <= LONGEST_COUNT_OF_SECONDS && word_to_number(word, UINT32_MAX, &seconds))
        moment = seconds;
    else if (!word_copy(text, sizeof text, word) || !date_parse(&moment, text))
        return refuse_word(reading, word, "a time such as 20300131235959");
    append_number(reading->wire, (uint32_t)moment, 4);
    print_word(reading, word_of(date_to_text(text, moment)));
    return true;
}

/* Frees the text that libldns made. */
static void append_made(struct buffer *out, char *text)
{
    if (text != NULL)
        buffer_append_text(out, text);
    out->failed |= text == NULL;
    free(text);
}

void append_type(struct buffer *out, uint16_t type, struct word given)
{
    const char *name = dns_type_name(type);
    if (name != NULL && word_is(given, name))
        buffer_append_text(out, name);
    else if (name != NULL)
        append_made(out, ldns_rr_type2str((ldns_rr_type)type));
    else
        buffer_printf(out, "TYPE%d", type);
}

/* Here a type may be a bare number, or one of messages, such as ANY. */
static bool parse_type(struct word word, uint16_t *type)
{
    char text[SHORT_WORD_SIZE];
    uint32_t number = 0;
    if (dns_type_parse(word, type))
        return true;
    if (word_to_number(word, UINT16_MAX, &number))
        *type = (uint16_t)number;
    else if (word_copy(text, sizeof text, word) && strncasecmp(text, "TYPE", 4) != 0)
        *type = (uint16_t)ldns_get_rr_type_by_name(text);
    return *type != 0;
}

bool read_type(struct reading *reading)
{
    struct word word;
    uint16_t type = 0;
    if (!take_word(reading, &word))
        return false;
    if (!parse_type(word, &type))
        return refuse_word(reading, word, "a type of record that is known here");
    append_number(reading->wire, type, 2);
    buffer_append_octet(reading->text, ' ');
    append_type(reading->text, type, word);
    return true;
}

/* libldns reads these as BIND does, once signs and prefixes are kept from its sscanf. */
static bool read_address(struct reading *reading, ldns_rdf_type kind, const char *wanted)
{
    struct word word;
    char text[SHORT_WORD_SIZE];
    if (!take_word(reading, &word))
        return false;
    const bool plain = word_copy(text, sizeof text, word) &&
                       strspn(text, "0123456789abcdefABCDEF.:-") == word.length;
    ldns_rdf *field = plain ? ldns_rdf_new_frm_str(kind, text) : NULL;
    if (field == NULL)
        return refuse_word(reading, word, wanted);
    buffer_append(reading->wire, ldns_rdf_data(field), ldns_rdf_size(field));
    buffer_append_octet(reading->text, ' ');
    append_made(reading->text, ldns_rdf2str(field));
    ldns_rdf_deep_free(field);
    return true;
}

bool read_ipv4(struct reading *reading)
{
    return read_address(reading, LDNS_RDF_TYPE_A, "data such as 192.0.2.1");
}

bool read_ipv6(struct reading *reading)
{
    return read_address(reading, LDNS_RDF_TYPE_AAAA, "data such as 2001:db8::1");
}

bool read_locator(struct reading *reading)
{
    return read_address(reading, LDNS_RDF_TYPE_ILNP64, "data such as 2001:0db8:1140:1000");
}

bool read_eui48(struct reading *reading)
{
    return read_address(reading, LDNS_RDF_TYPE_EUI48, "data such as 00-00-5e-00-53-2a");
}

bool read_eui64(struct reading *reading)
{
    return read_address(reading, LDNS_RDF_TYPE_EUI64, "data such as 00-00-5e-ef-10-00-00-2a");
}
