#include "tool/rrsig/zone.h"

#include "codecs/text/source.h"
#include "tool/io/message.h"
#include "tool/rrsig/data/data.h"
#include "tool/rrsig/rrsig.h"

#include <string.h>

enum {
    DEFAULT_TTL = 3600,
    NAMED_UNREAD = 50,
    COVERS_UNREAD = UINT16_MAX, /* in place of the 0 of a record that is no signature */
    TYPE_OPT = 41,
    FIRST_META_TYPE = 128, /* RFC 6895 section 3.1 */
    LAST_META_TYPE = 255
};

struct loading {
    struct zone *zone;
    struct master master;
    struct rrset_name name; /* with type 0 if the record's is not known */
    struct buffer rdata, text;
    bool has_records;
    size_t prose_line; /* of the first since the last record; or 0 */
};

static bool is_signature_type(uint16_t type)
{
    return type == DNS_TYPE_RRSIG || type == DNS_TYPE_SIG;
}

bool zone_is_signature(const struct rrset_name *name)
{
    return name->type == DNS_TYPE_RRSIG || (name->type == DNS_TYPE_SIG && name->covered != 0);
}

bool zone_is_unread(const struct rrset_name *name)
{
    return !is_signature_type(name->type) && name->covered == COVERS_UNREAD;
}

bool zone_has_unread(const struct zone *zone, const struct rrset_name *name, bool *has,
                     struct fault *fault)
{
    struct rrset_name mark = *name;
    mark.covered = COVERS_UNREAD;
    *has = false;
    return zone->unread == 0 || store_has(&zone->store, &mark, has, fault);
}

/* `fault` says what cannot be read. Verifying goes on after it. */
static bool pass_over(struct zone *zone, const struct fault *fault)
{
    if (zone->purpose == ZONE_TO_SIGN || fault->rule == FAULT_MEMORY)
        return false;
    if (++zone->unread <= NAMED_UNREAD)
        message("%s: not checked: %s [%s]", zone->input.label, fault->text,
                fault_rule_name(fault->rule));
    return true;
}

static bool name_record(struct rrset_name *name, const struct master *master, struct fault *fault)
{
    const uint16_t type = master->type_code;
    if (master->type.length == 0)
        return fault_set(fault, FAULT_SYNTAX, "the record has no type");
    if (type == 0)
        return fault_set(fault, FAULT_SYNTAX,
                         "'%.*s' is not a type of record that is known here; write it as TYPEnn "
                         "\\# LENGTH HEX (RFC 3597)",
                         WORD_QUOTED(master->type));
    if (type == TYPE_OPT || (type >= FIRST_META_TYPE && type <= LAST_META_TYPE))
        return fault_set(fault, FAULT_SYNTAX, "'%.*s' is not a type of record in a zone",
                         WORD_QUOTED(master->type));
    if (master->owner.length == 0)
        return fault_set(fault, FAULT_SYNTAX, "the record has no owner%s",
                         master->owner_doubt == OWNER_RELATIVE || !master->owner_stated
                             ? "; --origin gives one"
                             : "");
    *name = (struct rrset_name){master->owner, master->class, type, 0};
    dns_name_to_lower_case(&name->owner);
    return true;
}

/* Where our reader is lenient with pasted text, BIND would load other data than we sign. */
static bool check_spelling(const struct master *master, struct fault *fault)
{
    const struct entry *entry = &master->entry;
    if (entry->is_remark)
        return fault_set(fault, FAULT_SYNTAX,
                         "this looks like a comment, but BIND reads a record; begin a comment with "
                         "';', and a name with \\035 or \\047");
    if (entry->has_split_word)
        return fault_set(
            fault, FAULT_SYNTAX,
            "a line ends within quotes or after a backslash; write a line end as \\010");
    return !entry->has_odd_blank || entry->words_before_odd_blank < master->rdata_index ||
           fault_set(fault, FAULT_SYNTAX,
                     "a no-break space or a control character stands outside quotes, where BIND "
                     "takes it for data; write a space, or \\DDD");
}

static bool read_data(struct loading *loading, struct fault *fault)
{
    const struct master *master = &loading->master;
    const uint16_t type = loading->name.type;
    const bool signing = loading->zone->purpose == ZONE_TO_SIGN;
    if ((!signing || check_spelling(master, fault)) &&
        data_read(&loading->rdata, &loading->text, master, type, fault))
        return !signing || data_check_digest(&loading->rdata, type, fault) ||
               fault_locate(fault, "%.*s", WORD_QUOTED(master->type));
    const struct fault cause = *fault;
    return fault_set(fault, cause.rule,
                     "%.*s: %.200s; any data can be given as TYPE%d \\# LENGTH HEX (RFC 3597)",
                     WORD_QUOTED(master->type), cause.text, type);
}

/* As in BIND: with no TTL before it, an SOA's minimum serves as $TTL; and RFC 2181 section 8. */
static uint32_t find_ttl(struct loading *loading)
{
    struct master *master = &loading->master;
    if (!master->has_ttl && loading->name.type == DNS_TYPE_SOA) {
        const uint8_t *minimum = loading->rdata.data + loading->rdata.length - sizeof(uint32_t);
        master->has_ttl = master->has_default_ttl = true;
        master->ttl = master->default_ttl = take_big_endian(&minimum, sizeof(uint32_t));
    }
    if (master->has_ttl)
        return master->ttl > INT32_MAX ? 0 : master->ttl;
    if (loading->zone->assumed_ttl_line == 0)
        loading->zone->assumed_ttl_line = master->entry.line;
    return DEFAULT_TTL;
}

static bool store_record(struct loading *loading, struct fault *fault)
{
    struct store *store = &loading->zone->store;
    struct rrset_name *name = &loading->name;
    const bool signing = loading->zone->purpose == ZONE_TO_SIGN;
    char owner[DNS_NAME_TEXT_SIZE];
    dns_name_to_text(owner, &loading->master.owner);
    const struct record record = {
        .line = loading->master.entry.line,
        .ttl = find_ttl(loading),
        .rdata = loading->rdata.data,
        .rdata_length = loading->rdata.length,
        .owner_text = signing ? owner : "",
        .text = signing ? (const char *)loading->text.data : "",
    };
    if (name->type != DNS_TYPE_RRSIG && !store_add(store, name, &record, fault))
        return false;
    if (is_signature_type(name->type))
        name->covered = rrsig_parse(&record).covered;
    return !zone_is_signature(name) || store_add(store, name, &record, fault);
}

static bool read_record(struct loading *loading, struct fault *fault)
{
    const struct master *master = &loading->master;
    loading->name.type = 0;
    const bool named = name_record(&loading->name, master, fault);
    if (master->flaw.rule != FAULT_NONE) {
        *fault = master->flaw;
        return false;
    }
    return (named && read_data(loading, fault)) ||
           fault_locate(fault, "line %zu", master->entry.line);
}

static bool add_record(struct loading *loading, struct fault *fault)
{
    struct rrset_name *name = &loading->name;
    if (loading->master.type_code == DNS_TYPE_TSIG)
        return true; /* dig prints it, but it is no part of a zone */
    if (read_record(loading, fault))
        return store_record(loading, fault);
    if (!pass_over(loading->zone, fault))
        return false;
    name->covered = COVERS_UNREAD;
    return name->type == 0 || is_signature_type(name->type) ||
           store_add(&loading->zone->store, name,
                     &(struct record){.rdata = (const uint8_t *)"", .owner_text = "", .text = ""},
                     fault);
}

static bool refuse_prose(struct loading *loading, struct fault *fault)
{
    fault_set(
        fault, FAULT_SYNTAX,
        "line %zu: this is not a record: no known type follows the owner, the TTL and the class",
        loading->prose_line);
    return pass_over(loading->zone, fault);
}

/* A prompt before the records or after them hides none, so verifying only makes a note of it. */
static void note_prose(const struct loading *loading)
{
    if (loading->prose_line > 0)
        message("note: %s: passed over text that is not a record, from line %zu",
                loading->zone->input.label, loading->prose_line);
}

static bool add_entry(struct loading *loading, struct fault *fault)
{
    if (loading->master.is_prose) {
        if (loading->prose_line == 0)
            loading->prose_line = loading->master.entry.line;
        return loading->zone->purpose == ZONE_TO_VERIFY || refuse_prose(loading, fault);
    }
    if (!loading->has_records)
        note_prose(loading);
    else if (loading->prose_line > 0 && !refuse_prose(loading, fault))
        return false;
    loading->has_records = true;
    loading->prose_line = 0;
    return add_record(loading, fault);
}

static bool check_directives(struct loading *loading, struct fault *fault)
{
    struct master *master = &loading->master;
    const bool include = master->include_line > 0;
    if (!include && master->generate_line == 0)
        return true;
    fault_set(fault, FAULT_SYNTAX,
              "line %zu: %s is not followed; expand it first, as named-compilezone does",
              include ? master->include_line : master->generate_line,
              include ? "$INCLUDE" : "$GENERATE");
    master->include_line = master->generate_line = 0;
    return pass_over(loading->zone, fault);
}

/* Its first four octets are the format's number, 2, and the next its version. */
static bool refuse_raw_format(struct source *source, struct fault *fault)
{
    static const uint8_t start[] = {0, 0, 0, 2, 0, 0, 0};
    const uint8_t *head;
    size_t length;
    return source_head(source, &head, &length, fault) &&
           (length < sizeof start || memcmp(head, start, sizeof start) != 0 ||
            fault_set(fault, FAULT_SYNTAX,
                      "this is BIND's raw format; `named-compilezone -f raw -o - ZONE FILE` prints "
                      "it as text"));
}

static bool add_entries(struct loading *loading, struct fault *fault)
{
    struct master *master = &loading->master;
    if (!refuse_raw_format(master->source, fault))
        return false;
    source_as_text(master->source);
    enum scan_result result;
    while ((result = master_next(master, fault)) == SCAN_KEY)
        if (!check_directives(loading, fault) || !add_entry(loading, fault))
            return false;
    if (result == SCAN_FAULT)
        return false;
    note_prose(loading);
    return check_directives(loading, fault);
}

bool zone_read(struct zone *zone, const char *path, struct fault *fault)
{
    if (!input_open(&zone->input, path, fault))
        return false;
    struct source *source = source_new(input_read, &zone->input, fault);
    struct loading loading = {
        .zone = zone,
        .master = {.source = source, .given_origin = zone->origin, .entry.exact = true},
    };
    const bool read = source != NULL && add_entries(&loading, fault);
    master_clear(&loading.master);
    buffer_free(&loading.rdata);
    buffer_free(&loading.text);
    source_free(source);
    input_close(&zone->input);
    return read || input_blame(&zone->input, fault);
}
