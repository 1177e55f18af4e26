#include "tool/rrsig/rdata.h"

#include <ctype.h>
#include <inttypes.h>
#include <ldns/ldns.h>

enum {
    TYPE_NAME_SIZE = 16
};

bool type_from_word(uint16_t *type, struct word word, struct fault *fault)
{
    static const struct mnemonic no_names[] = {{NULL, 0}};
    char name[TYPE_NAME_SIZE] = "";
    uint32_t value = 0;
    if (!word_to_code(word, no_names, "TYPE", &value) && word.length < sizeof name) {
        memcpy(name, word.text, word.length);
        if (strncasecmp(name, "TYPE", 4) != 0)
            value = ldns_get_rr_type_by_name(name);
    }
    *type = (uint16_t)value;
    return value != 0 ||
           fault_set(fault, FAULT_SYNTAX, "'%.*s' is not a type of record", WORD_QUOTED(word));
}

/* Frees the text that libldns made. */
static void append_made(struct buffer *out, char *text)
{
    if (text != NULL)
        buffer_append_text(out, text);
    out->failed |= text == NULL;
    free(text);
}

void type_append(struct buffer *out, uint16_t type)
{
    append_made(out, ldns_rr_type2str((ldns_rr_type)type));
}

static bool is_generic(struct word words)
{
    return word_is(word_split(&words, " "), "\\#");
}

/* libldns reads any character as a hexadecimal digit, and drops octets after the last field. */
static bool check_generic(struct word words, size_t length, struct fault *fault)
{
    uint32_t stated = 0;
    word_split(&words, " ");
    bool sound = word_to_number(word_split(&words, " "), UINT16_MAX, &stated) && stated == length;
    for (size_t i = 0; i < words.length; i++)
        sound &= words.text[i] == ' ' || isxdigit((unsigned char)words.text[i]);
    return sound || fault_set(fault, FAULT_SYNTAX, "the octets after \\# do not fit the type");
}

static bool check_number(struct word word, uint32_t most, struct fault *fault)
{
    uint32_t value = 0;
    return word.length == 0 || isalpha((unsigned char)word.text[0]) /* a mnemonic */ ||
           word_to_number(word, most, &value) ||
           fault_set(fault, FAULT_SYNTAX, "'%.*s' is not a number from 0 to %" PRIu32,
                     WORD_QUOTED(word), most);
}

static bool check_types(struct word words, struct fault *fault)
{
    uint16_t type = 0;
    while (words.length > 0)
        if (!type_from_word(&type, word_split(&words, " "), fault))
            return false;
    return true;
}

/* A lone 0 is how RFC 8078 first printed the CDS that deletes a DS. */
static bool check_hex(struct word words, struct fault *fault)
{
    size_t digits = 0;
    for (size_t i = 0; i < words.length; i++)
        digits += words.text[i] != ' ';
    return digits % 2 == 0 || word_is(words, "0") ||
           fault_set(fault, FAULT_SYNTAX, "the count of hexadecimal digits is odd");
}

/* `words` begins with the field. */
static bool check_field(ldns_rdf_type kind, struct word words, struct fault *fault)
{
    switch (kind) {
    case LDNS_RDF_TYPE_INT8:
    case LDNS_RDF_TYPE_ALG:
        return check_number(word_split(&words, " "), UINT8_MAX, fault);
    case LDNS_RDF_TYPE_INT16:
        return check_number(word_split(&words, " "), UINT16_MAX, fault);
    case LDNS_RDF_TYPE_INT32:
        return check_number(word_split(&words, " "), UINT32_MAX, fault);
    case LDNS_RDF_TYPE_TYPE:
        return check_types(word_split(&words, " "), fault);
    case LDNS_RDF_TYPE_BITMAP:
        return check_types(words, fault);
    case LDNS_RDF_TYPE_HEX:
        return check_hex(words, fault);
    default:
        return true;
    }
}

static bool ends_in_escape(struct word word)
{
    size_t count = 0;
    while (count < word.length && word.text[word.length - 1 - count] == '\\')
        count++;
    return count % 2 == 1;
}

/*
 * libldns cuts a number to its field's width, reads an unknown type as 0 and pads hexadecimal.
 * These fields come before any string, so each field up to them is one word.
 */
static bool check_fields(struct word words, const ldns_rr *rr, struct fault *fault)
{
    for (size_t i = 0; i < ldns_rr_rd_count(rr); i++) {
        if (!check_field(ldns_rdf_get_type(ldns_rr_rdf(rr, i)), words, fault))
            return false;
        struct word word = word_split(&words, " ");
        while (ends_in_escape(word) && words.length > 0)
            word = word_split(&words, " ");
    }
    return true;
}

/* Names are ours to print: libldns leaves a quotation mark in one unescaped. */
static void append_field(struct buffer *out, const ldns_rdf *field)
{
    struct dns_name name = {.length = ldns_rdf_size(field)};
    if (ldns_rdf_get_type(field) != LDNS_RDF_TYPE_DNAME || name.length > DNS_NAME_SIZE) {
        append_made(out, ldns_rdf2str(field));
        return;
    }
    char text[DNS_NAME_TEXT_SIZE];
    memcpy(name.octets, ldns_rdf_data(field), name.length);
    dns_name_to_text(text, &name);
    buffer_append_text(out, text);
}

static void append_text(struct buffer *out, const struct master *master, const ldns_rr *rr,
                        struct word words)
{
    append_made(out, ldns_rr_class2str((ldns_rr_class)master->class));
    buffer_append_octet(out, '\t');
    type_append(out, (uint16_t)ldns_rr_get_type(rr));
    buffer_append_octet(out, '\t');
    if (is_generic(words)) {
        buffer_append(out, words.text, words.length);
        return;
    }
    for (size_t i = 0; i < ldns_rr_rd_count(rr); i++) {
        buffer_append_text(out, i > 0 ? " " : "");
        append_field(out, ldns_rr_rdf(rr, i));
    }
}

static bool append_canonical(struct buffer *out, ldns_rr *rr, struct fault *fault)
{
    ldns_rr2canonical(rr);
    for (size_t i = 0; i < ldns_rr_rd_count(rr); i++) {
        const ldns_rdf *field = ldns_rr_rdf(rr, i);
        if (ldns_rdf_get_type(field) == LDNS_RDF_TYPE_DNAME && ldns_rdf_size(field) > DNS_NAME_SIZE)
            return fault_set(fault, FAULT_LIMIT, "a name has more than 255 octets");
        buffer_append(out, ldns_rdf_data(field), ldns_rdf_size(field));
    }
    return out->length <= UINT16_MAX ? buffer_check(out, fault)
                                     : fault_set(fault, FAULT_LIMIT, "more than 65535 octets");
}

static ldns_rr *parse(struct word words, uint16_t type, const struct dns_name *origin,
                      struct fault *fault)
{
    static const struct dns_name root = {.length = 1};
    if (origin->length == 0)
        origin = &root;
    ldns_rdf *base = ldns_dname_new_frm_data((uint16_t)origin->length, origin->octets);
    struct buffer line = {0};
    buffer_printf(&line, ". 0 IN TYPE%d ", type);
    buffer_append(&line, words.text, words.length);

    ldns_rr *rr = NULL;
    if (base == NULL || line.failed)
        fault_out_of_memory(fault);
    else if (strlen((const char *)line.data) < line.length || line.length >= LDNS_MAX_PACKETLEN)
        fault_set(fault, FAULT_SYNTAX, "the data has a zero octet, or is longer than 64 KiB");
    else if (ldns_rr_new_frm_str(&rr, (const char *)line.data, 0, base, NULL) != LDNS_STATUS_OK)
        fault_set(fault, FAULT_SYNTAX, "'%.*s%s' is not data of this type", WORD_QUOTED(words),
                  words.length > 40 ? "..." : "");
    ldns_rdf_deep_free(base);
    buffer_free(&line);
    return rr;
}

bool rdata_parse(struct buffer *canonical, struct buffer *text, const struct master *master,
                 uint16_t type, struct fault *fault)
{
    const struct word words = entry_words_from(&master->entry, master->rdata_index);
    ldns_rr *rr = parse(words, type, &master->origin, fault);
    if (rr != NULL && text != NULL)
        append_text(text, master, rr, words);
    const bool parsed = rr != NULL && append_canonical(canonical, rr, fault) &&
                        (is_generic(words) ? check_generic(words, canonical->length, fault)
                                           : check_fields(words, rr, fault)) &&
                        (text == NULL || buffer_check(text, fault));
    ldns_rr_free(rr);
    return parsed || fault_locate(fault, "%.*s", WORD_QUOTED(master->type));
}
