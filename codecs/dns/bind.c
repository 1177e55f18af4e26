/*
 * The K*.private files of BIND, ldns, Knot and PowerDNS (RFC 6605 section 6): lines of
 * "Name: value". As pasted, a line may have something before the name, or several fields. No branch
 * tells one digit of the secret from another.
 */
#include "codecs/dns/rdata.h"
#include "codecs/dns/word.h"
#include "codecs/text/base64.h"
#include "codecs/text/digits.h"
#include "codecs/text/search.h"
#include "codecs/text/source.h"

#include <openssl/crypto.h>
#include <string.h>

#define FIRST_FIELD "Private-key-format"

enum {
    SECRET_TEXT_LIMIT = 1024,
    P384_DIGITS = 64, /* which need no padding, so nothing else marks their end */
    MOST_DROPPED_ZEROS = 4
};

struct bind {
    struct source *source;
    const struct codec_options *options;
    size_t next_line; /* at which the next key was seen to begin, or 0 */
    bool found;

    /* The current key. A line of 0 means that the field is missing. */
    size_t line, algorithm_line, secret_line;
    uint32_t algorithm;
    struct buffer secret_text;
    size_t secret_digits;
    bool secret_padded;
    bool in_secret; /* RFC 6605 wraps the base64 onto a second line */
};

static bool recognise(const uint8_t *head, size_t length)
{
    const struct text text = {head, length};
    const size_t start = text_skip_space(text, 0), end = start + strlen(FIRST_FIELD);
    /* The text may be a private key in another format, but not with a colon there. */
    return end < length && text_has_at(text, text_skip_space(text, end), ":") &&
           word_is((struct word){(const char *)head + start, end - start}, FIRST_FIELD);
}

static void *open_bind(struct source *source, const struct codec_options *options,
                       struct fault *fault)
{
    struct bind *bind = OPENSSL_zalloc(sizeof *bind);
    if (bind == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    bind->source = source;
    bind->options = options;
    bind->secret_text.secure = true;
    return bind;
}

static void close_bind(void *state)
{
    struct bind *bind = state;
    buffer_free(&bind->secret_text);
    OPENSSL_free(bind);
}

static bool is_digit(char c)
{
    return layout_of((uint8_t)c) == LAYOUT_DIGIT;
}

/* What follows a whole secret is dropped. After a part of one it stays, for base64 to refuse. */
static bool add_secret_text(struct bind *bind, struct word text, struct fault *fault)
{
    size_t end = 0, digits = 0;
    for (; end < text.length &&
           (layout_of((uint8_t)text.text[end]) <= ' ' || is_digit(text.text[end]));
         end++)
        digits += is_digit(text.text[end]);
    bool padded = false;
    for (; end < text.length && layout_of((uint8_t)text.text[end]) == '='; end++)
        padded = true;
    const bool was_whole = bind->secret_digits == P384_DIGITS && !padded;
    bind->in_secret = !padded && !was_whole;
    if (was_whole)
        return true;
    bind->secret_digits += digits;
    bind->secret_padded = padded;
    if (padded || bind->secret_digits == P384_DIGITS)
        text.length = end;
    if (bind->secret_text.length + text.length > SECRET_TEXT_LIMIT)
        return fault_set(fault, FAULT_LIMIT, "PrivateKey is longer than %d characters",
                         SECRET_TEXT_LIMIT);
    buffer_append(&bind->secret_text, text.text, text.length);
    return buffer_check(&bind->secret_text, fault);
}

/* A diff's "+" or the "n" of a program's \n may stick to a name. */
static bool is_field(struct word name, const char *field)
{
    const size_t stuck = name.length == strlen(field) + 1;
    return name.length == strlen(field) + stuck &&
           word_is((struct word){name.text + stuck, name.length - stuck}, field);
}

static bool read_version(struct bind *bind, size_t line, struct word version, struct fault *fault)
{
    if (!word_is(word_split(&version, "."), "v1"))
        return fault_set(fault, FAULT_SYNTAX, FIRST_FIELD " is not v1.x, the only one known");
    *(bind->line == 0 ? &bind->line : &bind->next_line) = line;
    return true;
}

static bool read_field(struct bind *bind, size_t line, struct word name, struct word value,
                       struct fault *fault)
{
    if (is_field(name, FIRST_FIELD))
        return read_version(bind, line, value, fault);
    const bool is_secret = is_field(name, "PrivateKey");
    if (!is_secret && !is_field(name, "Algorithm"))
        return true;

    size_t *seen = is_secret ? &bind->secret_line : &bind->algorithm_line;
    if (*seen > 0)
        return fault_set(fault, FAULT_SYNTAX, "%.*s is given twice", WORD_QUOTED(name));
    *seen = line;
    if (is_secret)
        return add_secret_text(bind, value, fault);
    const struct word number = word_split(&value, " \t(\\<");
    return dns_algorithm_parse(number, &bind->algorithm) ||
           fault_set(fault, FAULT_SYNTAX, "the algorithm '%.*s' is no number", WORD_QUOTED(number));
}

/* Takes the name off the end of the text before a colon. */
static struct word take_name(struct word *text)
{
    *text = word_trim(*text);
    const size_t end = text->length;
    while (text->length > 0 && is_digit(text->text[text->length - 1]))
        text->length--;
    return (struct word){text->text + text->length, end - text->length};
}

static bool has_colon(struct word text)
{
    return memchr(text.text, ':', text.length) != NULL;
}

static bool read_line(struct bind *bind, const struct source_line *line, struct fault *fault)
{
    struct word all = {line->text, line->length};
    struct word rest = word_trim(word_split(&all, ";#"));
    if (!has_colon(rest))
        return rest.length == 0 || !bind->in_secret || add_secret_text(bind, rest, fault);
    struct word value = word_split(&rest, ":"), name = take_name(&value);
    for (bool more = true; more && bind->next_line == 0;) {
        more = has_colon(rest);
        value = word_split(&rest, ":");
        const struct word next = more ? take_name(&value) : value;
        bind->in_secret = false;
        if (!read_field(bind, line->number, name, word_trim(value), fault))
            return false;
        name = next;
    }
    return true;
}

/* Reads up to the first line of the key after this one. At the end, `line` stays 0. */
static bool read_fields(struct bind *bind, struct fault *fault)
{
    bind->line = bind->next_line;
    bind->next_line = bind->algorithm_line = bind->secret_line = 0;
    bind->secret_digits = 0;
    bind->in_secret = false;
    buffer_free(&bind->secret_text);
    while (bind->next_line == 0) {
        struct source_line line;
        if (!source_read_line(bind->source, &line, fault))
            return false;
        if (line.text == NULL)
            break;
        if (line.starts && !read_line(bind, &line, fault))
            return fault_locate(fault, "line %zu", line.number);
    }
    return bind->line == 0 || bind->algorithm_line > 0 ||
           fault_set(fault, FAULT_SYNTAX, "line %zu: the key has no Algorithm", bind->line);
}

static enum scan_result next_key(void *state, struct key_origin *origin, struct fault *fault)
{
    struct bind *bind = state;
    size_t other_line = 0;
    while (read_fields(bind, fault)) {
        if (bind->line == 0 && (bind->found || other_line == 0))
            return SCAN_END;
        if (bind->line == 0) {
            fault_set(fault, FAULT_NO_KEY,
                      "line %zu: the private key has algorithm %u, not 13 or 14", other_line,
                      (unsigned)bind->algorithm);
            break;
        }
        if (dns_algorithm_curve(bind->algorithm) != NULL) {
            origin->line = bind->line;
            bind->found = true;
            return SCAN_KEY;
        }
        other_line = bind->algorithm_line;
    }
    return SCAN_FAULT;
}

/* Writers drop the scalar's leading zeros. Far more is missing if a wrapped line was lost. */
static bool check_length(const struct bind *bind, size_t length, const struct ec_domain *domain,
                         struct fault *fault)
{
    const size_t full = ec_domain_facts(domain)->order_octets;
    return bind->secret_padded || length == 0 || length + MOST_DROPPED_ZEROS >= full ||
           fault_set(fault, FAULT_TRUNCATED, "it is cut short: %zu of %zu octets are there", length,
                     full);
}

static bool load_key(void *state, struct key *key, struct fault *fault)
{
    const struct bind *bind = state;
    if (bind->secret_line == 0)
        return fault_set(fault, FAULT_SYNTAX, "line %zu: the key has no PrivateKey", bind->line);
    struct buffer secret = {.secure = true};
    key->domain =
        ec_domain_named(bind->options->context, dns_algorithm_curve(bind->algorithm), fault);
    const bool loaded = key->domain != NULL &&
                        base64_decode(&secret, (const char *)bind->secret_text.data,
                                      bind->secret_text.length, fault) &&
                        check_length(bind, secret.length, key->domain, fault) &&
                        key_set_secret(key, secret.data, secret.length, fault) &&
                        key_derive_point(key, fault);
    buffer_free(&secret);
    if (loaded)
        return true;
    key_clear(key);
    return fault_locate(fault, "line %zu: PrivateKey", bind->secret_line);
}

/* BIND's smart signing wants version 1.3 and dates. These mean "ever since", and never vary. */
static bool write_key(struct buffer *out, const struct key *key, enum key_part part,
                      const struct codec_options *options, struct fault *fault)
{
    (void)part;
    (void)options;
    enum dns_algorithm algorithm;
    if (!dns_dnssec_algorithm(&algorithm, key, fault))
        return false;
    buffer_printf(out, FIRST_FIELD ": v1.3\nAlgorithm: %d (%s)\nPrivateKey: ", algorithm,
                  algorithm == DNS_ALGORITHM_P256 ? "ECDSAP256SHA256" : "ECDSAP384SHA384");
    base64_encode(out, key->secret, ec_domain_facts(key->domain)->order_octets);
    buffer_append_text(out, "\nPublish: 19700101000000\nActivate: 19700101000000\n");
    return true;
}

static const struct scanner scanner = {open_bind, next_key, load_key, close_bind};

const struct format format_bind = {
    .name = "bind",
    .summary = "a K*.private file of BIND or ldns, algorithm 13 or 14",
    .text = true,
    .holds_private = true,
    .recognise = recognise,
    .scanner = &scanner,
    .write = write_key,
};
