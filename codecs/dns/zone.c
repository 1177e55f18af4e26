#include "codecs/dns/zone.h"

#include "codecs/dns/rdata.h"
#include "codecs/dns/rdata_text.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    REMEMBERED_KEYS = 16
};

struct remembered_key {
    uint16_t type;
    struct buffer rdata;
};

struct zone {
    struct master master;
    const struct codec_options *options;
    const struct format *wanted; /* NULL for both */
    struct buffer rdata;
    struct key_origin origin;
    bool found;
    size_t other_line; /* of the first key of another algorithm, or 0 */
    uint32_t other_algorithm;

    struct dns_name remembered_owner;
    struct remembered_key remembered[REMEMBERED_KEYS];
    size_t remembered_count;
};

static void *open_for(const struct format *wanted, struct source *source,
                      const struct codec_options *options, struct fault *fault)
{
    struct zone *zone = OPENSSL_zalloc(sizeof *zone);
    if (zone == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    zone->master.source = source;
    zone->master.certain = wanted != NULL;
    zone->options = options;
    zone->wanted = wanted;
    return zone;
}

static void *open_any(struct source *source, const struct codec_options *options,
                      struct fault *fault)
{
    return open_for(NULL, source, options, fault);
}

static void *open_ecc(struct source *source, const struct codec_options *options,
                      struct fault *fault)
{
    return open_for(&format_dns_ecc, source, options, fault);
}

static void *open_dnssec(struct source *source, const struct codec_options *options,
                         struct fault *fault)
{
    return open_for(&format_dnssec, source, options, fault);
}

static void forget_keys(struct zone *zone)
{
    while (zone->remembered_count > 0)
        buffer_free(&zone->remembered[--zone->remembered_count].rdata);
}

static void close_zone(void *state)
{
    struct zone *zone = state;
    forget_keys(zone);
    master_clear(&zone->master);
    buffer_free(&zone->rdata);
    OPENSSL_clear_free(zone, sizeof *zone);
}

/* A CDNSKEY repeats one of its owner's DNSKEYs (RFC 7344), and is not a second key. */
static bool check_repeat(struct zone *zone, bool *repeat, struct fault *fault)
{
    const struct buffer *rdata = &zone->rdata;
    struct dns_name owner = zone->master.owner;
    dns_name_to_lower_case(&owner);
    if (owner.length != zone->remembered_owner.length ||
        memcmp(owner.octets, zone->remembered_owner.octets, owner.length) != 0)
        forget_keys(zone);
    zone->remembered_owner = owner;

    const uint16_t type = zone->origin.record.type;
    *repeat = false;
    for (size_t i = 0; i < zone->remembered_count && !*repeat; i++) {
        const struct remembered_key *earlier = &zone->remembered[i];
        *repeat = (earlier->type == DNS_TYPE_CDNSKEY) != (type == DNS_TYPE_CDNSKEY) &&
                  earlier->rdata.length == rdata->length &&
                  memcmp(earlier->rdata.data, rdata->data, rdata->length) == 0;
    }
    if (*repeat || zone->remembered_count == REMEMBERED_KEYS)
        return true;
    struct remembered_key *added = &zone->remembered[zone->remembered_count++];
    added->type = type;
    buffer_append(&added->rdata, rdata->data, rdata->length);
    return buffer_check(&added->rdata, fault);
}

/* The format of the current record, if it is a key that is wanted. */
static const struct format *key_format(struct zone *zone)
{
    uint32_t algorithm;
    if (!rdata_text_algorithm(&zone->master, &algorithm))
        return NULL;
    const struct format *format = algorithm == DNS_ALGORITHM_ECC ? &format_dns_ecc : &format_dnssec;
    if (dns_algorithm_is_ours(algorithm) && (zone->wanted == NULL || zone->wanted == format))
        return format;
    if (zone->other_line == 0) {
        zone->other_line = zone->master.entry.line;
        zone->other_algorithm = algorithm;
    }
    return NULL;
}

static bool read_key_record(struct zone *zone, const struct format *format, struct fault *fault)
{
    const struct master *master = &zone->master;
    const size_t line = master->entry.line;
    if (master->flaw.rule != FAULT_NONE) {
        *fault = master->flaw;
        return false;
    }
    if (master->entry.text.length > DNS_RECORD_LIMIT)
        return fault_set(fault, FAULT_LIMIT, "line %zu: the record is longer than 64 KiB", line);
    zone->rdata.length = 0;
    if (!rdata_text_read(&zone->rdata, master, fault))
        return fault_locate(fault, "line %zu", line);

    struct key_record *record = &zone->origin.record;
    memset(&zone->origin, 0, sizeof zone->origin);
    zone->origin.line = line;
    zone->origin.format = format;
    dns_rdata_describe(&zone->origin, zone->rdata.data, zone->rdata.length);
    dns_name_to_text(record->owner, &master->owner);
    record->has_ttl = master->has_ttl;
    record->ttl = master->has_ttl ? master->ttl : 0;
    if (!master_key_type(master->type, &record->type))
        record->type = DNS_TYPE_DNSKEY;
    return true;
}

/* An open bracket may have swallowed keys, so in a zone it is a fault in a record of any type. */
static bool hides_keys(const struct zone *zone)
{
    const enum entry_flaw flaw = zone->master.entry.flaw;
    return (flaw == ENTRY_OPEN_PARENTHESIS || flaw == ENTRY_OPEN_QUOTE) &&
           (zone->master.certain || zone->found);
}

static void explain_no_key(const struct zone *zone, struct fault *fault)
{
    const char *algorithms = zone->wanted == NULL              ? "4, 13 or 14"
                             : zone->wanted == &format_dns_ecc ? "4"
                                                               : "13 or 14";
    if (zone->other_line > 0)
        fault_set(fault, FAULT_NO_KEY, "no DNS key of algorithm %s: line %zu has algorithm %u",
                  algorithms, zone->other_line, (unsigned)zone->other_algorithm);
    else if (zone->master.include_line > 0)
        fault_set(fault, FAULT_NO_KEY,
                  "no DNS key of algorithm %s: the directive on line %zu is not followed",
                  algorithms, zone->master.include_line);
    else if (zone->master.flaw.rule != FAULT_NONE && zone->master.entry.flaw != ENTRY_SOUND)
        fault_set(fault, FAULT_NO_KEY, "no key is found: %.200s", zone->master.flaw.text);
    else if (zone->master.certain)
        fault_set(fault, FAULT_NO_KEY, "no DNSKEY, CDNSKEY or KEY record of algorithm %s",
                  algorithms);
    else
        fault_set(fault, FAULT_NO_KEY, "the text holds no key in a format that is recognised");
}

static enum scan_result next_key(void *state, struct key_origin *origin, struct fault *fault)
{
    struct zone *zone = state;
    enum scan_result result;
    while ((result = master_next(&zone->master, fault)) == SCAN_KEY) {
        if (hides_keys(zone)) {
            *fault = zone->master.flaw;
            return SCAN_FAULT;
        }
        const struct format *format = key_format(zone);
        if (format == NULL)
            continue;
        bool repeat;
        if (!read_key_record(zone, format, fault) || !check_repeat(zone, &repeat, fault))
            return SCAN_FAULT;
        if (!repeat) {
            zone->found = true;
            *origin = zone->origin;
            return SCAN_KEY;
        }
    }
    if (result == SCAN_FAULT || zone->found)
        return result;
    explain_no_key(zone, fault);
    if (zone->master.certain || zone->other_line > 0)
        origin->format = &format_dnssec;
    return SCAN_FAULT;
}

static bool load_key(void *state, struct key *key, struct fault *fault)
{
    const struct zone *zone = state;
    if (!dns_rdata_read(key, zone->rdata.data, zone->rdata.length, zone->options, fault))
        return fault_locate(fault, "line %zu", zone->origin.line);
    key->record = zone->origin.record;
    return true;
}

const struct scanner zone_scanner = {open_any, next_key, load_key, close_zone};
const struct scanner zone_ecc_scanner = {open_ecc, next_key, load_key, close_zone};
const struct scanner zone_dnssec_scanner = {open_dnssec, next_key, load_key, close_zone};
