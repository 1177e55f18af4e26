#include "tool/rrsig/zone.h"

#include "tool/cli/arguments.h"
#include "tool/rrsig/rdata.h"
#include "tool/rrsig/rrsig.h"

#include <string.h>
#include <unistd.h>

enum {
    DEFAULT_TTL = 3600
};

const struct flag flag_origin = {
    .name = "origin",
    .argument = "NAME",
    .summary = "what @ and relative names refer to before any $ORIGIN",
};

bool argument_origin(const struct invocation *invocation, struct dns_name *origin,
                     struct fault *fault)
{
    const char *text = argument_value(invocation, &flag_origin);
    *origin = (struct dns_name){0};
    return text == NULL || dns_name_parse(origin, word_of(text), NULL, fault) ||
           fault_locate(fault, "--origin");
}

struct reading {
    struct zone *zone;
    struct master master;
    struct buffer rdata, text;
};

static bool name_record(struct rrset_name *name, const struct master *master, struct fault *fault)
{
    *name = (struct rrset_name){.owner = master->owner, .class = master->class};
    dns_name_to_lower_case(&name->owner);
    if (master->type.length == 0)
        return fault_set(fault, FAULT_SYNTAX, "the record has no type");
    return type_from_word(&name->type, master->type, fault) &&
           (master->owner.length > 0 ||
            fault_set(fault, FAULT_SYNTAX, "the record has no owner; --origin gives one"));
}

static bool add_record(struct reading *reading, struct fault *fault)
{
    const struct master *master = &reading->master;
    const bool printable = reading->zone->printable;
    struct rrset_name name;
    if (!name_record(&name, master, fault))
        return false;
    if (name.type == DNS_TYPE_TSIG) /* dig prints it, but it is no part of a zone */
        return true;
    reading->rdata.length = reading->text.length = 0;
    if (!rdata_parse(&reading->rdata, printable ? &reading->text : NULL, master, name.type, fault))
        return false;

    char owner[DNS_NAME_TEXT_SIZE] = "";
    if (printable)
        dns_name_to_text(owner, &master->owner);
    const struct record record = {
        .line = master->entry.line,
        .ttl = master->has_ttl ? master->ttl : DEFAULT_TTL,
        .rdata = reading->rdata.data,
        .rdata_length = reading->rdata.length,
        .owner_text = owner,
        .text = printable ? (const char *)reading->text.data : "",
    };
    if (name.type == DNS_TYPE_RRSIG) {
        struct rrsig rrsig;
        if (!rrsig_parse(&rrsig, &record))
            return fault_set(fault, FAULT_TRUNCATED, "the RRSIG ends before its signature");
        name.covered = rrsig.covered;
    }
    return store_add(&reading->zone->store, &name, &record, fault);
}

static bool add_records(struct reading *reading, struct fault *fault)
{
    struct master *master = &reading->master;
    enum scan_result result;
    while ((result = master_next(master, fault)) == SCAN_KEY && master->include_line == 0) {
        if (master->flaw.rule != FAULT_NONE) {
            *fault = master->flaw;
            return false;
        }
        if (!add_record(reading, fault))
            return fault_locate(fault, "line %zu", master->entry.line);
    }
    if (master->include_line > 0)
        return fault_set(fault, FAULT_SYNTAX,
                         "line %zu: $INCLUDE and $GENERATE are not followed; expand them first, "
                         "as named-compilezone does",
                         master->include_line);
    return result == SCAN_END;
}

bool zone_read(struct zone *zone, const char *path, struct fault *fault)
{
    if (!input_open(&zone->input, path, fault))
        return false;
    struct source *source = source_new(input_read, &zone->input, fault);
    struct reading reading = {.zone = zone, .master = {.source = source, .origin = zone->origin}};
    if (source != NULL)
        source_as_text(source);
    const bool read = source != NULL && add_records(&reading, fault);
    master_clear(&reading.master);
    buffer_free(&reading.rdata);
    buffer_free(&reading.text);
    source_free(source);
    input_close(&zone->input);
    return read || input_blame(&zone->input, fault);
}

static bool find_owner(struct dns_name *owner, const struct key *key,
                       const struct invocation *invocation, struct fault *fault)
{
    if (!key->record.present)
        return fault_set(fault, FAULT_NO_KEY,
                         "this is no DNSKEY record; `eccwire convert --to dnssec` makes one");
    if (key->record.owner[0] != '\0'
            ? !dns_name_parse(owner, word_of(key->record.owner), NULL, fault)
            : !argument_origin(invocation, owner, fault))
        return false;
    dns_name_to_lower_case(owner);
    return owner->length > 0 ||
           fault_set(fault, FAULT_SETTING, "the record has no owner; --origin gives one");
}

static bool visit_file(struct key_file *file, const struct invocation *invocation, dnskey_fn *visit,
                       void *argument, struct fault *fault)
{
    struct key key = {0};
    enum scan_result result;
    while ((result = key_file_next(file, &key, fault)) == SCAN_KEY) {
        struct dns_name owner;
        const bool visited =
            find_owner(&owner, &key, invocation, fault) && visit(argument, &key, &owner, fault);
        key_clear(&key);
        if (!visited)
            return key_file_blame(file, fault);
    }
    return result == SCAN_END;
}

bool dnskeys_visit(const struct invocation *invocation, const char *value, dnskey_fn *visit,
                   void *argument, struct fault *fault)
{
    /* A record has at least flags, protocol, algorithm and key. */
    size_t blanks = 0;
    for (const char *c = value; *c != '\0'; c++)
        blanks += *c == ' ' || *c == '\t';
    const bool literal = blanks >= 3 && access(value, F_OK) != 0;

    struct key_request request = key_request_for(invocation, literal ? "--dnskey" : value);
    request.text = literal ? value : NULL;
    request.index = 0; /* these two are for the private key */
    request.passin = NULL;
    struct key_file file;
    const bool visited = key_file_open(&file, &request, &invocation->options, fault) &&
                         visit_file(&file, invocation, visit, argument, fault);
    key_file_close(&file);
    return visited;
}
