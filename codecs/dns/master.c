#include "codecs/dns/master.h"

#include "arith/taint.h"
#include "codecs/dns/head.h"

const struct dns_name *master_origin(const struct master *master)
{
    return master->stated_origin.length > 0 ? &master->stated_origin : &master->given_origin;
}

static struct word unquote(struct word word)
{
    const bool quoted = word.length > 2 && word.text[0] == '"' && word.text[word.length - 1] == '"';
    return quoted ? (struct word){word.text + 1, word.length - 2} : word;
}

/* The zone's own name without its final dot, which is far likelier than that name twice over. */
static bool repeats_origin(const struct master *master, const struct dns_name *name)
{
    const struct dns_name *origin = &master->given_origin;
    if (master->stated_origin.length > 0 || origin->length < 2 ||
        name->length != 2 * origin->length - 1)
        return false;
    return word_equals((struct word){(const char *)name->octets, origin->length - 1},
                       (struct word){(const char *)origin->octets, origin->length - 1});
}

static bool read_name(const struct master *master, struct dns_name *name, enum owner_doubt *doubt,
                      struct word word, struct fault *fault)
{
    const struct dns_name *origin = master_origin(master);
    const enum owner_doubt relative = origin->length > 0 ? master->origin_doubt : OWNER_RELATIVE;
    word = unquote(word);
    if (word_is(word, "@")) {
        *name = *origin;
        *doubt = relative;
        return true;
    }
    const bool absolute = dns_name_is_absolute(word), plain = dns_name_is_plain(word);
    if (dns_name_parse(name, word, origin, fault)) {
        *doubt = absolute ? OWNER_NO_DOUBT : relative;
        if (!plain || (!absolute && repeats_origin(master, name)))
            *doubt = OWNER_UNCLEAR;
        return true;
    }
    /* A path that grep put before the name is no mistake in the zone. */
    name->length = 0;
    *doubt = OWNER_UNCLEAR;
    return (!plain && !master->entry.exact) || fault_locate(fault, "line %zu", master->entry.line);
}

static bool read_ttl(const struct master *master, uint32_t *ttl, struct word word,
                     struct fault *fault)
{
    return word_to_ttl(word, ttl) ||
           fault_set(fault, FAULT_SYNTAX, "line %zu: the TTL '%.*s' is no time such as 3600 or 1h",
                     master->entry.line, WORD_QUOTED(word));
}

static void read_ttl_and_class(struct master *master, const struct head *head)
{
    /* RFC 2308 section 4; without $TTL the last one stays, as in RFC 1035. */
    if (head->ttl.length > 0) {
        master->has_ttl = read_ttl(master, &master->ttl, head->ttl, &master->flaw);
    } else if (master->has_default_ttl) {
        master->has_ttl = true;
        master->ttl = master->default_ttl;
    }
    if (head->has_class && head->class != DNS_CLASS_NONE && head->class != DNS_CLASS_ANY)
        master->stated_class = head->class;
    master->class = master->stated_class != 0 ? master->stated_class : DNS_CLASS_IN;
    if (head->has_class)
        master->class = head->class;
}

static void note_entry_flaw(struct master *master)
{
    static const char *const texts[] = {
        [ENTRY_TOO_LONG] = "the record is longer than 64 KiB",
        [ENTRY_STRAY_PARENTHESIS] = "a ')' closes nothing",
        [ENTRY_OPEN_PARENTHESIS] = "a '(' is never closed",
        [ENTRY_OPEN_QUOTE] = "a quoted string is never closed",
    };
    const enum entry_flaw flaw = master->entry.flaw;
    if (flaw != ENTRY_SOUND)
        fault_set(&master->flaw, flaw == ENTRY_TOO_LONG ? FAULT_LIMIT : FAULT_SYNTAX,
                  "line %zu: %s", master->entry.line, texts[flaw]);
}

static void forget_owner(struct master *master)
{
    master->owner.length = 0;
    master->owner_doubt = OWNER_NO_DOUBT;
    master->owner_flaw.rule = FAULT_NONE;
}

/* The origin that the user gave stands in for the owner, in text that has named nothing. */
static void read_rdata_alone(struct master *master)
{
    forget_owner(master);
    if (!master->owner_stated && master->stated_origin.length == 0)
        master->owner = master->given_origin;
    master->has_ttl = false;
    master->class = DNS_CLASS_IN;
    master->type = word_of("");
    master->rdata_index = 0;
}

static void read_record(struct master *master, const struct head *head)
{
    const struct entry *entry = &master->entry;
    if (head->has_owner) {
        master->owner_stated = true;
        if (read_name(master, &master->owner, &master->owner_doubt, entry_word(entry, 0),
                      &master->owner_flaw))
            master->owner_flaw.rule = FAULT_NONE;
    } else if (!master->begun && master->stated_origin.length == 0) {
        master->owner = master->given_origin;
    }
    if (master->owner_flaw.rule != FAULT_NONE)
        master->flaw = master->owner_flaw;
    read_ttl_and_class(master, head);
    master->type = entry_word(entry, head->type_index);
    master->rdata_index = head->type_index + 1;
    master->certain |= head->has_class && (head->ttl.length > 0 || head->type == DNS_TYPE_SOA);
}

/* Prose may be a record that we do not understand, so no owner is inherited across it. */
static void describe_entry(struct master *master, const struct head *head)
{
    master->flaw.rule = FAULT_NONE;
    master->type_code = head->type;
    master->is_prose = head->verdict == HEAD_PROSE || head->verdict == HEAD_UNFINISHED;
    if (master->is_prose)
        forget_owner(master);
    else if (head->verdict == HEAD_RDATA_ALONE)
        read_rdata_alone(master);
    else
        read_record(master, head);
    note_entry_flaw(master);
    master->begun = true;
}

static bool read_origin(struct master *master, struct word argument, struct fault *fault)
{
    if (argument.length == 0)
        return fault_set(fault, FAULT_SYNTAX, "line %zu: $ORIGIN has no name", master->entry.line);
    if (!read_name(master, &master->stated_origin, &master->origin_doubt, argument, fault))
        return false;
    return master->stated_origin.length > 0 || master->origin_doubt != OWNER_UNCLEAR ||
           fault_locate(fault, "line %zu", master->entry.line);
}

/* Files are never opened on a stranger's word, and $GENERATE cannot make a key. */
static bool read_directive(struct master *master, struct fault *fault)
{
    const struct entry *entry = &master->entry;
    const struct word name = entry_word(entry, 0), argument = entry_word(entry, 1);
    master->certain = true;
    if (word_is(name, "$TTL")) {
        master->has_default_ttl = true;
        return read_ttl(master, &master->default_ttl, argument, fault);
    }
    if (word_is(name, "$ORIGIN"))
        return read_origin(master, argument, fault);
    size_t *first = word_is(name, "$INCLUDE") ? &master->include_line : &master->generate_line;
    if (*first == 0)
        *first = entry->line;
    return true;
}

static bool is_directive(const struct entry *entry)
{
    const struct word name = entry_word(entry, 0);
    return entry->flaw == ENTRY_SOUND && declassify_bool(name.text[0] == '$') &&
           (word_is(name, "$TTL") || word_is(name, "$ORIGIN") || word_is(name, "$INCLUDE") ||
            word_is(name, "$GENERATE"));
}

static struct head current_head(const struct master *master)
{
    return head_read(
        &master->entry,
        (struct head_context){
            .in_zone = master->certain || master->owner_stated || master->given_origin.length > 0,
            .names_began =
                !master->is_prose && (master->owner_stated || master->stated_origin.length > 0)});
}

/* Only a record's brackets and quotes reach past its line, so those of prose hide nothing. */
static bool read_entry(struct master *master, struct head *head, struct fault *fault)
{
    struct entry *entry = &master->entry;
    if (!entry_read(entry, master->source, fault))
        return false;
    *head = current_head(master);
    while (entry_is_open(entry)) {
        const bool unfinished = head->verdict == HEAD_UNFINISHED;
        if (!is_directive(entry) &&
            (head->verdict == HEAD_PROSE || (unfinished && entry->in_quotes)))
            break;
        if (!entry_read_on(entry, master->source, fault))
            return false;
        *head = current_head(master);
    }
    return true;
}

enum scan_result master_next(struct master *master, struct fault *fault)
{
    struct head head;
    while (read_entry(master, &head, fault)) {
        if (master->entry.word_count == 0)
            return SCAN_END;
        if (is_directive(&master->entry)) {
            if (!read_directive(master, fault))
                break;
        } else if (!master->entry.is_remark || head.verdict == HEAD_RECORD) {
            describe_entry(master, &head);
            return SCAN_KEY;
        }
    }
    return SCAN_FAULT;
}

void master_clear(struct master *master)
{
    buffer_free(&master->entry.text);
}
