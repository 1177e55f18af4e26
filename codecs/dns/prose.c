#include "codecs/dns/prose.h"

#include "codecs/dns/rdata.h"
#include "codecs/text/base64.h"
#include "codecs/text/digits.h"
#include "codecs/text/search.h"

#include <string.h>

enum {
    LONG_WORD = 20 /* which no prose has, so that what is not whole is a broken key */
};

#define QUOTES "\"'`"

/* None of the characters is a digit. */
static bool is_among(char c, const char *characters)
{
    const uint8_t layout = layout_of((uint8_t)c);
    return layout != '\0' && strchr(characters, layout) != NULL;
}

static bool is_base64(char c)
{
    return declassify_bool(base64_rank((uint8_t)c, BASE64_LAST_DIGITS) != 0);
}

/* Takes the last word off the text, and the quotes off that word. */
static struct word take_last_word(struct word *text)
{
    while (text->length > 0 && is_among(text->text[text->length - 1], " \t" QUOTES))
        text->length--;
    const size_t end = text->length;
    while (text->length > 0 && !is_among(text->text[text->length - 1], " \t"))
        text->length--;
    size_t start = text->length;
    while (start < end && is_among(text->text[start], QUOTES))
        start++;
    return (struct word){text->text + start, end - start};
}

/* Takes a key's type with its class, and perhaps a TTL, off the end of the text. */
static bool take_head(struct search *search, struct word *before)
{
    const struct word last = take_last_word(before);
    if (word_is(last, "initial-key") || word_is(last, "static-key")) /* BIND's trust anchors */
        return true;
    uint16_t type, class;
    if (!dns_type_parse(last, &type) || !dns_type_holds_key(type))
        return false;
    search->type = type;
    bool has_class = false;
    for (struct word rest = *before;; *before = rest) {
        const struct word word = take_last_word(&rest);
        if (!has_class && dns_class_parse(word, &class))
            has_class = true;
        else if (!search->has_ttl && word_to_ttl(word, &search->ttl))
            search->has_ttl = true;
        else
            break;
    }
    search->has_ttl &= has_class;
    return has_class;
}

/* Only a whole record's head names an owner, and "is." may as well end a sentence. */
static void read_owner(struct search *search, struct word before)
{
    search->type = DNS_TYPE_DNSKEY;
    search->has_ttl = false;
    struct dns_name *owner = &search->owner;
    const bool headed = take_head(search, &before);
    const struct word name = take_last_word(&before);
    if (!headed || !dns_name_is_absolute(name) || !dns_name_is_plain(name) ||
        !dns_name_parse(owner, name, NULL, &search->ignored) ||
        owner->length <= 2U + owner->octets[0])
        owner->length = 0;
}

/* A line end as the lexer leaves one within quotes, or a program's \n or \t; or 0. */
static size_t escaped_blank_length(struct text text, size_t at)
{
    if (text_has_at(text, at, "\\010"))
        return 4;
    return text_has_at(text, at, "\\n") || text_has_at(text, at, "\\t") ? 2 : 0;
}

/* Unless a DNS key is due, a long run of digits may be a private key, and is passed unread. */
static bool skip_long_run(struct search *search)
{
    const struct word text = search->text;
    size_t end = search->at;
    while (search->stage != SEARCH_FOR_KEY && end < text.length &&
           layout_of((uint8_t)text.text[end]) == LAYOUT_DIGIT)
        end++;
    if (end - search->at < WORD_LONG)
        return false;
    search->at = end;
    return true;
}

/* Moves to the next word. False if more is passed than stands between the fields of one key. */
static bool skip_gap(struct search *search)
{
    const struct text text = {(const uint8_t *)search->text.text, search->text.length};
    bool joins = true;
    while (search->at < text.length) {
        if (skip_long_run(search))
            return false;
        if (is_base64(search->text.text[search->at]))
            break;
        const uint8_t c = text.octets[search->at];
        const size_t escape = c == '\\' ? escaped_blank_length(text, search->at) : 0;
        joins &= c >= 0x80 /* as in a curled quote */ || is_among((char)c, " \t,|>\\" QUOTES);
        search->at += escape > 0 ? escape : 1;
    }
    return joins;
}

static struct word take_word(struct search *search)
{
    const struct word text = search->text;
    const size_t start = search->at;
    while (search->at < text.length && is_base64(text.text[search->at]))
        search->at++;
    while (search->at < text.length && text.text[search->at] == '=')
        search->at++;
    return (struct word){text.text + start, search->at - start};
}

static enum search_result give_up(struct search *search)
{
    const bool was_key = search->stage == SEARCH_FOR_KEY && search->has_long_word;
    search->stage = SEARCH_FOR_FLAGS;
    search->has_long_word = false;
    return was_key ? SEARCH_BROKEN : SEARCH_NOTHING;
}

static enum search_result conclude(struct search *search, enum search_result result)
{
    give_up(search);
    return result;
}

/* Each digit is decoded once, however many words the key has. */
static enum search_result add_digits(struct search *search, struct word word)
{
    struct buffer *digits = &search->digits, *rdata = &search->rdata;
    search->has_long_word |= word.length >= LONG_WORD;
    if (!dns_algorithm_is_ours(search->algorithm))
        return conclude(search, search->has_long_word ? SEARCH_FOREIGN : SEARCH_NOTHING);
    buffer_append(digits, word.text, word.length);
    rdata->failed |= digits->failed;
    if (rdata->failed || digits->length + rdata->length > DNS_RECORD_LIMIT)
        return give_up(search);
    const bool padded = word.text[word.length - 1] == '=';
    if (digits->length % 4 != 0)
        return padded ? give_up(search) : SEARCH_NOTHING;
    if (!base64_decode(rdata, (const char *)digits->data, digits->length, &search->ignored) ||
        rdata->failed)
        return give_up(search);
    digits->length = 0;
    if (dns_rdata_is_whole(rdata->data, rdata->length))
        return conclude(search, SEARCH_WHOLE);
    return padded ? give_up(search) : SEARCH_NOTHING;
}

/*
 * Flags of 0 or 1 are left out: any table of numbers has them before a 3. The word is judged
 * whole, as escapes may cut it out of a private key.
 */
static bool is_flags(struct word word, uint32_t *flags)
{
    uint32_t decimal = word.length == 3;
    for (size_t i = 0; word.length == 3 && i < word.length; i++)
        decimal &= mask_within((uint8_t)word.text[i], '0', '9');
    return declassify_bool(decimal != 0) && word_to_number(word, UINT16_MAX, flags) &&
           *flags >= DNS_KEY_ZONE && dns_header_is_usual(*flags, DNS_PROTOCOL_DNSSEC);
}

static enum search_result read_word(struct search *search, struct word word)
{
    uint32_t flags;
    if (!search->has_long_word && is_flags(word, &flags)) {
        search->flags = flags;
        search->line = search->text_line;
        read_owner(search,
                   (struct word){search->text.text, (size_t)(word.text - search->text.text)});
        search->stage = SEARCH_FOR_PROTOCOL;
    } else if (search->stage == SEARCH_FOR_PROTOCOL && word_is(word, "3")) {
        search->stage = SEARCH_FOR_ALGORITHM;
    } else if (search->stage == SEARCH_FOR_ALGORITHM &&
               dns_algorithm_parse(word, &search->algorithm)) {
        search->rdata.length = search->digits.length = 0;
        dns_rdata_write_header(&search->rdata, (uint16_t)search->flags, DNS_PROTOCOL_DNSSEC,
                               (uint8_t)search->algorithm);
        search->stage = SEARCH_FOR_KEY;
    } else if (search->stage == SEARCH_FOR_KEY) {
        return add_digits(search, word);
    } else {
        search->stage = SEARCH_FOR_FLAGS;
    }
    return SEARCH_NOTHING;
}

void search_feed(struct search *search, struct word text, size_t line)
{
    search->text = text;
    search->text_line = line;
    search->at = 0;
}

enum search_result search_next(struct search *search)
{
    enum search_result result = SEARCH_NOTHING;
    while (result == SEARCH_NOTHING && search->at < search->text.length) {
        if (!skip_gap(search))
            result = give_up(search);
        else if (search->at < search->text.length)
            result = read_word(search, take_word(search));
    }
    return result;
}

enum search_result search_stop(struct search *search)
{
    search_feed(search, word_of(""), 0);
    return give_up(search);
}

void search_clear(struct search *search)
{
    buffer_free(&search->rdata);
    buffer_free(&search->digits);
}
