#include "codecs/dns/head.h"

#include "arith/taint.h"
#include "codecs/dns/rdata.h"

static bool begins_with_digit(struct word word)
{
    return word.length > 0 && !word_may_be_secret(word) && word_is_digit(word.text[0]);
}

/* No class or type begins with a digit, so a misspelt TTL is still known for one. */
static bool is_ttl(struct word word)
{
    return begins_with_digit(word) || (word.length > 1 && !word_may_be_secret(word) &&
                                       word.text[0] == '-' && word_is_digit(word.text[1]));
}

static bool is_class(struct word word)
{
    return dns_class_parse(word, &(uint16_t){0});
}

static bool is_key_type(struct word word)
{
    uint16_t type;
    return dns_type_parse(word, &type) && dns_type_holds_key(type);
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
static bool has_owner(const struct entry *entry, bool names_began)
{
    const struct word first = entry_word(entry, 0), second = entry_word(entry, 1),
                      third = entry_word(entry, 2);
    if (word_is(first, "@") || word_has(first, '.'))
        return true;
    if (entry->indented || (word_is(third, "3") && is_ttl(second) && is_key_type(first)))
        return false;
    if (names_began || entry->exact)
        return true;
    if (word_to_ttl(first, &(uint32_t){0}))
        return is_ttl(second) || (is_class(second) && is_ttl(third));
    return !is_class(first) || is_class(second) || (is_ttl(second) && is_class(third));
}

/* As a type is written that is newer than our list. */
static bool is_capitals(struct word word)
{
    if (word.length < 2 || word.length > DNS_LONGEST_MNEMONIC)
        return false;
    for (size_t i = 0; i < word.length; i++) {
        const char c = word.text[i];
        if ((c < 'A' || c > 'Z') && (i == 0 || (!word_is_digit(c) && c != '-')))
            return false;
    }
    return true;
}

/* "A", "key" and "DNSKEY" are words of any mail on the subject, so their data must begin well. */
static enum head_verdict judge_data(const struct entry *entry, size_t index)
{
    const struct word first = entry_word(entry, index);
    uint32_t algorithm;
    if (begins_with_digit(first) || word_is(first, "\\#") ||
        (dns_algorithm_parse(entry_word(entry, index + 2), &algorithm) &&
         dns_algorithm_is_ours(algorithm)))
        return HEAD_RECORD;
    return entry->word_count < index + 3 ? HEAD_UNFINISHED : HEAD_PROSE;
}

static enum head_verdict judge(const struct entry *entry, const struct head *head, bool in_zone)
{
    const struct word owner = entry_word(entry, 0), word = entry_word(entry, head->type_index);
    const bool marked = head->has_class || head->ttl.length > 0;
    const uint16_t type = head->type;
    if (word.length == 0)
        return HEAD_UNFINISHED;
    if (type == 0)
        return is_capitals(word) && (marked || entry->exact) ? HEAD_RECORD : HEAD_PROSE;
    if (entry->exact || type == DNS_TYPE_SOA)
        return HEAD_RECORD;
    if (type == DNS_TYPE_A || dns_type_holds_key(type))
        return judge_data(entry, head->type_index + 1);
    const bool begins_sentence = head->has_owner && !word_is(owner, "@") &&
                                 declassify_bool(owner.text[owner.length - 1] != '.');
    return marked || in_zone || !begins_sentence ? HEAD_RECORD : HEAD_PROSE;
}

struct head head_read(const struct entry *entry, struct head_context context)
{
    if (entry->is_tail)
        return (struct head){.verdict = HEAD_PROSE};
    if (is_rdata_alone(entry))
        return (struct head){.verdict = HEAD_RDATA_ALONE};
    struct head head = {.has_owner = has_owner(entry, context.names_began)};
    for (head.type_index = head.has_owner;; head.type_index++) {
        const struct word word = entry_word(entry, head.type_index);
        if (head.ttl.length == 0 && is_ttl(word))
            head.ttl = word;
        else if (!head.has_class && dns_class_parse(word, &head.class))
            head.has_class = true;
        else
            break;
    }
    dns_type_parse(entry_word(entry, head.type_index), &head.type);
    head.verdict = judge(entry, &head, context.in_zone);
    return head;
}
