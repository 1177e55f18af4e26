/* The formats that are a line of a zone file: dns-ecc, dnssec and ds. */
#include "codecs/dns/records.h"

#include "codecs/dns/ecc.h"
#include "codecs/dns/name.h"
#include "codecs/dns/rdata.h"
#include "codecs/dns/zone.h"
#include "codecs/text/base64.h"

#include <inttypes.h>
#include <openssl/evp.h>

#define DEFAULT_OWNER "example."

enum {
    DEFAULT_TTL = 3600,
    DS_TYPE_SHA256 = 2, /* RFC 4509 */
    DS_TYPE_SHA384 = 4  /* RFC 6605 */
};

static bool owner_is_known(const struct key_record *record, const struct codec_options *options)
{
    return options->owner[0] != '\0' ||
           (record->owner[0] != '\0' && record->owner_doubt == OWNER_NO_DOUBT);
}

struct dns_caveats dns_caveats_of(const struct format *written, const struct key *key,
                                  const struct codec_options *options)
{
    const bool ds = written == &format_ds;
    const bool dnskey = written == &format_dnssec || written == &format_dns_ecc;
    const bool has_flags = ds || dnskey || written == &format_dns_ecc_rdata;
    const uint16_t flags = dns_written_flags(key, options);
    return (struct dns_caveats){
        .owner_assumed = dnskey && !owner_is_known(&key->record, options),
        .flags_assumed = has_flags && !options->has_flags && !key->record.present,
        .zone_signing = ds && (flags & DNS_KEY_SEP) == 0,
        .revoked = ds && (flags & DNS_KEY_REVOKE) != 0,
        .key_tag_read = key->record.key_tag,
    };
}

/* The owner is parsed and escaped afresh, so whatever a key claims, it stays one word. */
static bool write_start(struct buffer *out, struct dns_name *owner, const char *type,
                        const struct key *key, const struct codec_options *options,
                        struct fault *fault)
{
    const struct key_record *record = &key->record;
    const char *own_name = record->owner[0] != '\0' ? record->owner : DEFAULT_OWNER;
    if (!dns_name_parse(owner, word_of(options->owner[0] != '\0' ? options->owner : own_name), NULL,
                        fault))
        return false;
    dns_name_append_text(out, owner);
    const uint32_t own_ttl = record->has_ttl ? record->ttl : DEFAULT_TTL;
    buffer_printf(out, " %" PRIu32 " IN %s ", options->has_ttl ? options->ttl : own_ttl, type);
    return true;
}

static bool write_dnskey(struct buffer *out, const struct key *key, enum dns_algorithm algorithm,
                         const struct codec_options *options, struct fault *fault)
{
    struct dns_name owner;
    struct buffer rdata = {0};
    const bool written = dns_rdata_write(&rdata, key, algorithm, options, fault) &&
                         write_start(out, &owner, "DNSKEY", key, options, fault);
    if (written) {
        const uint8_t *octets = rdata.data;
        buffer_printf(out, "%d %d %d ", octets[0] << 8 | octets[1], octets[2], octets[3]);
        base64_encode(out, octets + DNS_RDATA_HEADER_SIZE, rdata.length - DNS_RDATA_HEADER_SIZE);
        buffer_append_octet(out, '\n');
    }
    buffer_free(&rdata);
    return written;
}

static bool write_dns_ecc(struct buffer *out, const struct key *key, enum key_part part,
                          const struct codec_options *options, struct fault *fault)
{
    (void)part;
    return write_dnskey(out, key, DNS_ALGORITHM_ECC, options, fault);
}

static bool write_dnssec(struct buffer *out, const struct key *key, enum key_part part,
                         const struct codec_options *options, struct fault *fault)
{
    (void)part;
    enum dns_algorithm algorithm;
    return dns_dnssec_algorithm(&algorithm, key, fault) &&
           write_dnskey(out, key, algorithm, options, fault);
}

/* RFC 4034 section 5.1.4. */
static bool write_ds_rdata(struct buffer *out, struct dns_name *owner, const struct buffer *dnskey,
                           const struct codec_options *options, struct fault *fault)
{
    const uint8_t *rdata = dnskey->data;
    const bool sha384 = options->ds_digest == DS_DIGEST_DEFAULT
                            ? rdata[3] == DNS_ALGORITHM_P384
                            : options->ds_digest == DS_DIGEST_SHA384;
    const char *name = sha384 ? "SHA384" : "SHA256";
    uint8_t digest[EVP_MAX_MD_SIZE];
    size_t length = 0;
    struct buffer hashed = {0};
    dns_name_to_lower_case(owner);
    buffer_append(&hashed, owner->octets, owner->length);
    buffer_append(&hashed, rdata, dnskey->length);
    const bool computed =
        buffer_check(&hashed, fault) &&
        (EVP_Q_digest(options->libctx, name, NULL, hashed.data, hashed.length, digest, &length) ||
         fault_set(fault, FAULT_LIBCRYPTO, "libcrypto cannot compute %s", name));
    buffer_free(&hashed);
    if (!computed)
        return false;

    buffer_printf(out, "%d %d %d ", dns_key_tag(rdata, dnskey->length), rdata[3],
                  sha384 ? DS_TYPE_SHA384 : DS_TYPE_SHA256);
    for (size_t i = 0; i < length; i++)
        buffer_printf(out, "%02X", digest[i]);
    buffer_append_octet(out, '\n');
    return true;
}

#define DS_NEEDS_OWNER "a DS depends on the key's owner, "

/* A DS for a made-up name looks right, key tag and all, and takes a domain off the internet. */
static bool refuse_unknown_owner(const struct key_record *record, struct fault *fault)
{
    if (record->owner_doubt == OWNER_RELATIVE)
        return fault_set(fault, FAULT_SETTING,
                         DS_NEEDS_OWNER
                         "and that is relative to an origin that is not known; "
                         "give the zone's name with --origin, or the whole name with --owner (for "
                         "openssl, the settings origin and owner)");
    return fault_set(fault, FAULT_SETTING,
                     DS_NEEDS_OWNER "and %s; give it with --owner (for openssl, the setting owner)",
                     record->owner_doubt == OWNER_UNCLEAR
                         ? "the text before the key is not for sure a whole domain name in ASCII"
                         : "the input names none");
}

static bool write_ds(struct buffer *out, const struct key *key, enum key_part part,
                     const struct codec_options *options, struct fault *fault)
{
    (void)part;
    struct dns_name owner;
    struct buffer dnskey = {0};
    const bool written =
        dns_rdata_published(&dnskey, key, options, fault) &&
        (owner_is_known(&key->record, options) || refuse_unknown_owner(&key->record, fault)) &&
        write_start(out, &owner, "DS", key, options, fault) &&
        write_ds_rdata(out, &owner, &dnskey, options, fault);
    buffer_free(&dnskey);
    return written;
}

const struct format format_dns_ecc = {
    .name = "dns-ecc",
    .summary = "a DNSKEY record of algorithm 4, as zone-file text",
    .text = true,
    .holds_public = true,
    .holds_many = true,
    .scanner = &zone_ecc_scanner,
    .write = write_dns_ecc,
    .negates = dns_ecc_negates,
};

const struct format format_dnssec = {
    .name = "dnssec",
    .summary = "a DNSKEY record of algorithm 13 or 14 (RFC 6605)",
    .text = true,
    .holds_public = true,
    .holds_many = true,
    .scanner = &zone_dnssec_scanner,
    .write = write_dnssec,
};

const struct format format_ds = {
    .name = "ds",
    .summary = "a DS record for the key's DNSKEY",
    .text = true,
    .holds_public = true,
    .holds_many = true,
    .write = write_ds,
};
