#include "codecs/dns/zone.h"

#include "codecs/dns/prose.h"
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
    bool entry_waits; /* the search read a line too far, and that is a record */
    struct search search;
    const struct codec_options *options;
    const struct format *wanted; /* NULL for both */
    struct buffer rdata;
    struct key_origin origin;
    struct dns_name owner;    /* in lower case */
    struct fault misspelling; /* of a record that the search is to mend */
    bool found;
    size_t other_line; /* of the first key of another algorithm, or 0 */
    uint32_t other_algorithm;
    size_t ds_line; /* of the first DS record, or 0 */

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
    if (dns_name_from_setting(&zone->master.given_origin, options->origin, fault))
        return zone;
    OPENSSL_free(zone);
    return NULL;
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
    search_clear(&zone->search);
    master_clear(&zone->master);
    buffer_free(&zone->rdata);
    OPENSSL_clear_free(zone, sizeof *zone);
}

/* A CDNSKEY repeats one of its owner's DNSKEYs (RFC 7344), and is not a second key. */
static bool check_repeat(struct zone *zone, bool *repeat, struct fault *fault)
{
    const struct buffer *rdata = &zone->rdata;
    if (!dns_name_equal(&zone->owner, &zone->remembered_owner))
        forget_keys(zone);
    zone->remembered_owner = zone->owner;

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

/* NULL for a key that is not wanted. */
static const struct format *key_format(struct zone *zone, uint32_t algorithm, size_t line)
{
    const struct format *format = algorithm == DNS_ALGORITHM_ECC ? &format_dns_ecc : &format_dnssec;
    if (dns_algorithm_is_ours(algorithm) && (zone->wanted == NULL || zone->wanted == format))
        return format;
    if (zone->other_line == 0) {
        zone->other_line = line;
        zone->other_algorithm = algorithm;
    }
    return NULL;
}

static void begin_key(struct zone *zone, const struct format *format, size_t line)
{
    memset(&zone->origin, 0, sizeof zone->origin);
    zone->origin.format = format;
    zone->origin.line = line;
}

static void set_owner(struct zone *zone, const struct dns_name *owner, enum owner_doubt doubt)
{
    zone->owner = *owner;
    if (doubt == OWNER_UNCLEAR)
        zone->owner.length = 0;
    zone->origin.record.owner_doubt = doubt;
    dns_name_to_text(zone->origin.record.owner, &zone->owner);
    dns_name_to_lower_case(&zone->owner);
}

/* The next entry, unless the last still waits. */
static enum scan_result next_entry(struct zone *zone, struct fault *fault)
{
    const bool waits = zone->entry_waits;
    zone->entry_waits = false;
    return waits ? SCAN_KEY : master_next(&zone->master, fault);
}

static void search_entry(struct zone *zone)
{
    const struct entry *entry = &zone->master.entry;
    if (entry->is_tail && zone->search.stage != SEARCH_FOR_KEY)
        (void)search_stop(&zone->search);
    else
        search_feed(&zone->search, entry_words_from(entry, 0), entry->line);
}

/* Searches the rest of the line, and follows a key that is begun through the prose below. */
static bool search_on(struct zone *zone, enum search_result *result, struct fault *fault)
{
    struct search *search = &zone->search;
    while ((*result = search_next(search)) == SEARCH_NOTHING && search->stage != SEARCH_FOR_FLAGS) {
        const enum scan_result entry = master_next(&zone->master, fault);
        if (entry == SCAN_FAULT)
            return false;
        if (entry == SCAN_END || !zone->master.is_prose) {
            zone->entry_waits = entry == SCAN_KEY;
            *result = search_stop(search);
            break;
        }
        search_entry(zone);
    }
    return buffer_check(&search->rdata, fault);
}

static void take_found_rdata(struct zone *zone)
{
    const struct buffer spare = zone->rdata;
    zone->rdata = zone->search.rdata;
    zone->search.rdata = spare;
}

/* Here and below SCAN_END means that there is no key in this place. */
static enum scan_result next_in_prose(struct zone *zone, struct fault *fault)
{
    const struct search *search = &zone->search;
    const struct format *format = NULL;
    enum search_result result;
    while (format == NULL) {
        if (!search_on(zone, &result, fault))
            return SCAN_FAULT;
        if (result == SEARCH_NOTHING)
            return SCAN_END;
        format = key_format(zone, search->algorithm, search->line);
    }
    if (result == SEARCH_BROKEN) {
        fault_set(fault, FAULT_SYNTAX,
                  "line %zu: the DNS key after '%u 3 %u' is cut short or damaged", search->line,
                  (unsigned)search->flags, (unsigned)search->algorithm);
        return SCAN_FAULT;
    }
    begin_key(zone, format, search->line);
    set_owner(zone, &search->owner, search->owner.length > 0 ? OWNER_NO_DOUBT : OWNER_UNCLEAR);
    struct key_record *record = &zone->origin.record;
    record->has_ttl = search->has_ttl;
    record->ttl = search->has_ttl ? search->ttl : 0;
    record->type = search->type;
    take_found_rdata(zone);
    return SCAN_KEY;
}

/*
 * A record that no name server would load may have been wrapped by a mail program, or stand in
 * quotes. Only a key of exactly the right length is taken for it.
 */
static bool mend_record(struct zone *zone, bool parsed, struct fault *fault)
{
    const struct search *search = &zone->search;
    enum search_result result;
    search_entry(zone);
    if (!search_on(zone, &result, fault))
        return false;
    /* Well-formed data is only ever added to: what a name server loads, we do not cut. */
    if (result != SEARCH_WHOLE || search->line != zone->origin.line ||
        (parsed && search->rdata.length <= zone->rdata.length)) {
        if (result == SEARCH_WHOLE && search->line != zone->origin.line)
            parsed = fault_set(&zone->misspelling, FAULT_SYNTAX, "the key is cut short");
        *fault = zone->misspelling;
        return parsed || fault_locate(fault, "line %zu", zone->origin.line);
    }
    if (zone->origin.record.owner_doubt == OWNER_UNCLEAR && search->owner.length > 0)
        set_owner(zone, &search->owner, OWNER_NO_DOUBT);
    take_found_rdata(zone);
    return true;
}

static bool read_key_record(struct zone *zone, struct fault *fault)
{
    const struct master *master = &zone->master;
    if (master->flaw.rule != FAULT_NONE) {
        *fault = master->flaw;
        return false;
    }
    if (master->entry.text.length > DNS_RECORD_LIMIT)
        return fault_set(fault, FAULT_LIMIT, "line %zu: the record is longer than 64 KiB",
                         master->entry.line);
    struct key_record *record = &zone->origin.record;
    set_owner(zone, &master->owner, master->owner_doubt);
    record->has_ttl = master->has_ttl;
    record->ttl = master->has_ttl ? master->ttl : 0;
    record->type = master->type_code != 0 ? master->type_code : DNS_TYPE_DNSKEY;

    zone->rdata.length = 0;
    const bool parsed = rdata_text_read(&zone->rdata, master, &zone->misspelling);
    if (!buffer_check(&zone->rdata, fault))
        return false;
    return (parsed && dns_rdata_is_whole(zone->rdata.data, zone->rdata.length)) ||
           mend_record(zone, parsed, fault);
}

/* An open bracket may have swallowed keys, so in a zone it is a fault in a record of any type. */
static bool hides_keys(const struct zone *zone)
{
    const enum entry_flaw flaw = zone->master.entry.flaw;
    return (flaw == ENTRY_OPEN_PARENTHESIS || flaw == ENTRY_OPEN_QUOTE) &&
           (zone->master.certain || zone->found);
}

/* A word in capitals may be no type after all, and a line may be wrapped before the algorithm. */
static bool may_hide_key(const struct master *master)
{
    if (master->type_code == 0)
        return master->type.length > 0;
    return dns_type_holds_key(master->type_code) &&
           master->entry.word_count < master->rdata_index + 3;
}

static enum scan_result next_in_record(struct zone *zone, struct fault *fault)
{
    const struct master *master = &zone->master;
    if (hides_keys(zone)) {
        *fault = master->flaw;
        return SCAN_FAULT;
    }
    uint32_t algorithm;
    const struct format *format = rdata_text_algorithm(master, &algorithm)
                                      ? key_format(zone, algorithm, master->entry.line)
                                      : NULL;
    if (format == NULL) {
        if (zone->ds_line == 0 && master->type_code == DNS_TYPE_DS)
            zone->ds_line = master->entry.line;
        if (may_hide_key(master))
            search_entry(zone);
        return SCAN_END;
    }
    begin_key(zone, format, master->entry.line);
    return read_key_record(zone, fault) ? SCAN_KEY : SCAN_FAULT;
}

/* The next key of the text, be it a repeat or not. */
static enum scan_result find_key(struct zone *zone, struct fault *fault)
{
    enum scan_result result;
    while ((result = next_in_prose(zone, fault)) == SCAN_END &&
           (result = next_entry(zone, fault)) == SCAN_KEY) {
        if (zone->master.is_prose)
            search_entry(zone);
        else if ((result = next_in_record(zone, fault)) != SCAN_END)
            break;
    }
    return result;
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
                  "no DNS key of algorithm %s: the $INCLUDE on line %zu is not followed",
                  algorithms, zone->master.include_line);
    else if (!zone->master.is_prose && zone->master.flaw.rule != FAULT_NONE &&
             zone->master.entry.flaw != ENTRY_SOUND)
        fault_set(fault, FAULT_NO_KEY, "no key is found: %.200s", zone->master.flaw.text);
    else if (zone->ds_line > 0)
        fault_set(fault, FAULT_NO_KEY,
                  "no DNSKEY record of algorithm %s: the DS on line %zu is only a digest of one",
                  algorithms, zone->ds_line);
    else if (zone->master.certain)
        fault_set(fault, FAULT_NO_KEY, "no DNSKEY, CDNSKEY or KEY record of algorithm %s",
                  algorithms);
    else
        fault_set(fault, FAULT_NO_KEY, "the text holds no key in a format that is recognised");
}

bool zone_is_certain(const void *state)
{
    const struct zone *zone = state;
    return zone->master.certain || zone->other_line > 0 || zone->ds_line > 0;
}

static enum scan_result next_key(void *state, struct key_origin *origin, struct fault *fault)
{
    struct zone *zone = state;
    enum scan_result result = SCAN_END;
    bool repeat = true;
    while (repeat && (result = find_key(zone, fault)) == SCAN_KEY) {
        dns_rdata_describe(&zone->origin, zone->rdata.data, zone->rdata.length);
        if (!check_repeat(zone, &repeat, fault))
            return SCAN_FAULT;
    }
    if (result == SCAN_KEY) {
        zone->found = true;
        *origin = zone->origin;
    }
    origin->record.include_line = zone->master.include_line;
    if (result != SCAN_END || zone->found)
        return result;
    explain_no_key(zone, fault);
    if (zone_is_certain(zone))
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
