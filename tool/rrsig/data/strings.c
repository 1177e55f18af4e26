/* Names, text and octets. libldns gets their quotes and escapes wrong. */
#include "codecs/text/base64.h"
#include "tool/rrsig/data/fields.h"

#include <ldns/ldns.h>

enum {
    HASHED_NAME_SIZE = 8 * UINT8_MAX / 5 + 2
};

bool read_name(struct reading *reading)
{
    static const struct dns_name root = {.length = 1};
    struct token token;
    struct dns_name name = reading->origin->length > 0 ? *reading->origin : root;
    if (!take_token(reading, &token))
        return false;
    if (token.text.length == 0)
        return refuse_word(reading, token.text, "a name");
    if (!word_is(token.text, "@") &&
        !dns_name_parse(&name, token.text, reading->origin, reading->fault))
        return false;
    buffer_append_octet(reading->text, ' ');
    dns_name_append_text(reading->text, &name);
    if (reading->lowers_names)
        dns_name_to_lower_case(&name);
    buffer_append(reading->wire, name.octets, name.length);
    return true;
}

static bool read_each(struct reading *reading, field_fn *read)
{
    while (!reading_ended(reading))
        if (!read(reading))
            return false;
    return true;
}

bool read_names(struct reading *reading)
{
    return read_each(reading, read_name);
}

/* Puts a length octet before what `read` appends. */
static bool read_counted(struct reading *reading, field_fn *read)
{
    struct buffer *wire = reading->wire;
    buffer_append_octet(wire, 0);
    const size_t start = wire->length;
    if (!read(reading) || !buffer_check(wire, reading->fault))
        return false;
    wire->data[start - 1] = (uint8_t)(wire->length - start);
    return wire->length - start <= UINT8_MAX ||
           fault_set(reading->fault, FAULT_SYNTAX,
                     "a string has %zu octets, and must be split into strings of 255 at most",
                     wire->length - start);
}

bool read_long_string(struct reading *reading)
{
    struct buffer *wire = reading->wire;
    const size_t start = wire->length;
    struct token token;
    if (!take_token(reading, &token) || !decode_string(reading, wire, token.text))
        return false;
    buffer_append_octet(reading->text, ' ');
    append_quoted(reading->text, wire->data + start, wire->length - start);
    return true;
}

bool read_string(struct reading *reading)
{
    return read_counted(reading, read_long_string);
}

bool read_strings(struct reading *reading)
{
    return read_string(reading) && read_each(reading, read_string);
}

/* RFC 8659 section 4.1. */
static bool read_letters(struct reading *reading)
{
    struct word word;
    if (!take_word(reading, &word))
        return false;
    for (size_t i = 0; i < word.length; i++)
        if (!isalnum((unsigned char)word.text[i]))
            return refuse_word(reading, word, "a tag of letters and digits");
    buffer_append(reading->wire, word.text, word.length);
    print_word(reading, word);
    return true;
}

bool read_tag(struct reading *reading)
{
    return read_counted(reading, read_letters);
}

static bool take_rest(struct reading *reading, struct word *words)
{
    *words = reading->rest;
    struct word first;
    const bool taken = take_word(reading, &first);
    reading->rest = word_of("");
    return taken;
}

static bool put_base64(struct reading *reading, struct word text)
{
    struct buffer *wire = reading->wire;
    const size_t start = wire->length;
    if (!base64_decode(wire, text.text, text.length, reading->fault) ||
        !buffer_check(wire, reading->fault))
        return false;
    buffer_append_octet(reading->text, ' ');
    base64_encode(reading->text, wire->data + start, wire->length - start);
    return true;
}

bool read_base64_word(struct reading *reading)
{
    struct word word;
    return take_word(reading, &word) && put_base64(reading, word);
}

bool read_base64_words(struct reading *reading)
{
    struct word words;
    return take_rest(reading, &words) && put_base64(reading, words);
}

/* Takes and prints a "-", which stands for no octets. */
static bool take_dash(struct reading *reading)
{
    struct word rest = reading->rest;
    if (!word_is(word_split(&rest, " "), "-"))
        return false;
    reading->rest = rest;
    print_word(reading, word_of("-"));
    return true;
}

bool read_doa_data(struct reading *reading)
{
    return take_dash(reading) || read_base64_words(reading);
}

static bool put_hex(struct reading *reading, struct word text)
{
    if (!decode_hex(reading, text, ' '))
        return false;
    buffer_append_octet(reading->text, ' ');
    for (size_t i = 0; i < text.length; i++)
        if (text.text[i] != ' ')
            buffer_append_octet(reading->text, (uint8_t)tolower((unsigned char)text.text[i]));
    return true;
}

bool read_hex_word(struct reading *reading)
{
    struct word word;
    return take_word(reading, &word) && put_hex(reading, word);
}

bool read_hex_words(struct reading *reading)
{
    struct word words;
    return take_rest(reading, &words) && put_hex(reading, words);
}

/* A lone 0 is how RFC 8078 first printed the CDS that deletes a DS. */
bool read_cds_digest(struct reading *reading)
{
    if (word_is(reading->rest, "0"))
        reading->rest = word_of("00");
    return read_hex_words(reading);
}

static bool read_salt_octets(struct reading *reading)
{
    return take_dash(reading) || read_hex_word(reading);
}

bool read_salt(struct reading *reading)
{
    return read_counted(reading, read_salt_octets);
}

/* libldns passes over what is no digit, so its reading counts only if it prints as the word. */
bool read_hashed_name(struct reading *reading)
{
    struct word word;
    char text[HASHED_NAME_SIZE];
    if (!take_word(reading, &word))
        return false;
    ldns_rdf *field = word_copy(text, sizeof text, word)
                          ? ldns_rdf_new_frm_str(LDNS_RDF_TYPE_NSEC3_NEXT_OWNER, text)
                          : NULL;
    char *again = field != NULL ? ldns_rdf2str(field) : NULL;
    const bool same = again != NULL && word_is(word, again);
    if (same) {
        buffer_append(reading->wire, ldns_rdf_data(field), ldns_rdf_size(field));
        print_word(reading, word_of(again));
    }
    free(again);
    ldns_rdf_deep_free(field);
    return same || refuse_word(reading, word, "a hashed name in base32");
}
