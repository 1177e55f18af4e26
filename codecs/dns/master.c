#include "codecs/dns/master.h"

#include "codecs/dns/rdata.h"

#include <string.h>

bool master_key_type(struct word word, uint16_t *type)
{
    static const struct mnemonic types[] = {
        {"DNSKEY", DNS_TYPE_DNSKEY}, {"CDNSKEY", DNS_TYPE_CDNSKEY}, {"KEY", DNS_TYPE_KEY}, {0}};
    uint32_t code;
    if (!word_to_code(word, types, "TYPE", &code))
        return false;
    *type = (uint16_t)code;
    return code == DNS_TYPE_DNSKEY || code == DNS_TYPE_CDNSKEY || code == DNS_TYPE_KEY;
}

static bool read_class(struct word word, uint32_t *class)
{
    static const struct mnemonic classes[] = {
        {"IN", DNS_CLASS_IN}, {"CS", 2}, {"CH", 3}, {"HS", 4}, {"NONE", 254}, {"ANY", 255}, {0}};
    return word_to_code(word, classes, "CLASS", class);
}

/* No class or type begins with a digit, so a misspelt TTL is still known for one. */
static bool is_ttl(struct word word)
{
    return word.length > 0 && (word_is_digit(word.text[0]) || word.text[0] == '-');
}

static bool is_rdata_alone(const struct entry *entry)
{
    uint32_t flags, protocol, algorithm;
    if (word_is(entry_word(entry, 0), "\\#"))
        return true;
    return word_to_number(entry_word(entry, 0), UINT16_MAX, &flags) &&
           word_to_number(entry_word(entry, 1), UINT8_MAX, &protocol) &&
           dns_header_is_usual(flags, protocol) &&
           dns_algorithm_parse(entry_word(entry, 2), &algorithm);
}

/*
 * By RFC 1035 the owner is whatever starts in the first column. People also indent whole records,
 * and copy one without its owner; neither is taken for that where it has a legal meaning.
 */
static bool has_owner(const struct master *master)
{
    const struct entry *entry = &master->entry;
    const struct word first = entry_word(entry, 0), second = entry_word(entry, 1);
    uint32_t class;
    uint16_t type;
    if (word_is(first, "@") || memchr(first.text, '.', first.length) != NULL)
        return true;
    if (entry->indented || (master_key_type(first, &type) && word_is(entry_word(entry, 2), "3")))
        return false;
    if (master->origin.length > 0 || master->owner.length > 0)
        return true;
    const struct word third = entry_word(entry, 2);
    uint32_t ttl;
    if (word_to_ttl(first, &ttl))
        return is_ttl(second) || (read_class(second, &class) && is_ttl(third));
    if (read_class(first, &class))
        return read_class(second, &class) || (is_ttl(second) && read_class(third, &class));
    return true;
}

static bool read_name(const struct master *master, struct dns_name *name, struct word word,
                      struct fault *fault)
{
    if (word_is(word, "@")) {
        *name = master->origin;
        return true;
    }
    if (word.length > 2 && word.text[0] == '"' && word.text[word.length - 1] == '"')
        word = (struct word){word.text + 1, word.length - 2};
    return dns_name_parse(name, word, &master->origin, fault) ||
           fault_locate(fault, "line %zu", master->entry.line);
}

static bool read_ttl(const struct master *master, uint32_t *ttl, struct word word,
                     struct fault *fault)
{
    return word_to_ttl(word, ttl) ||
           fault_set(fault, FAULT_SYNTAX, "line %zu: the TTL '%.*s' is no time such as 3600 or 1h",
                     master->entry.line, WORD_QUOTED(word));
}

/* Returns the index of the type. */
static size_t read_ttl_and_class(struct master *master, size_t index)
{
    bool seen_ttl = false, seen_class = false;
    uint32_t class = DNS_CLASS_IN, found;
    for (;; index++) {
        const struct word word = entry_word(&master->entry, index);
        if (!seen_ttl && is_ttl(word)) {
            seen_ttl = true;
            master->has_ttl = read_ttl(master, &master->ttl, word, &master->flaw);
        } else if (!seen_class && read_class(word, &found)) {
            seen_class = true;
            class = found;
        } else {
            break;
        }
    }
    /* RFC 2308 section 4; without $TTL the last one stays, as in RFC 1035. */
    if (!seen_ttl && master->has_default_ttl) {
        master->has_ttl = true;
        master->ttl = master->default_ttl;
    }
    master->class = (uint16_t) class;
    master->certain |=
        seen_class && (seen_ttl || word_is(entry_word(&master->entry, index), "SOA"));
    return index;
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

static void read_record(struct master *master)
{
    const struct entry *entry = &master->entry;
    master->flaw.rule = FAULT_NONE;
    if (is_rdata_alone(entry)) {
        master->owner.length = 0;
        master->has_ttl = false;
        master->class = DNS_CLASS_IN;
        master->type = word_of("");
        master->rdata_index = 0;
    } else {
        const bool owned = has_owner(master);
        if (owned && read_name(master, &master->owner, entry_word(entry, 0), &master->owner_flaw))
            master->owner_flaw.rule = FAULT_NONE;
        if (master->owner_flaw.rule != FAULT_NONE)
            master->flaw = master->owner_flaw;
        const size_t index = read_ttl_and_class(master, owned);
        master->type = entry_word(entry, index);
        master->rdata_index = index + 1;
    }
    note_entry_flaw(master);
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
        return argument.length > 0
                   ? read_name(master, &master->origin, argument, fault)
                   : fault_set(fault, FAULT_SYNTAX, "line %zu: $ORIGIN has no name", entry->line);
    if (master->include_line == 0)
        master->include_line = entry->line;
    return true;
}

static bool is_directive(const struct entry *entry)
{
    const struct word name = entry_word(entry, 0);
    return entry->flaw == ENTRY_SOUND && (word_is(name, "$TTL") || word_is(name, "$ORIGIN") ||
                                          word_is(name, "$INCLUDE") || word_is(name, "$GENERATE"));
}

enum scan_result master_next(struct master *master, struct fault *fault)
{
    while (entry_read(&master->entry, master->source, fault)) {
        if (master->entry.word_count == 0)
            return SCAN_END;
        if (!is_directive(&master->entry)) {
            read_record(master);
            return SCAN_KEY;
        }
        if (!read_directive(master, fault))
            break;
    }
    return SCAN_FAULT;
}

void master_clear(struct master *master)
{
    buffer_free(&master->entry.text);
}
