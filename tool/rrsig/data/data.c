#include "tool/rrsig/data/data.h"

#include "tool/rrsig/data/fields.h"
#include "tool/rrsig/data/schema.h"

#include <ldns/ldns.h>

enum {
    LONGEST_LABEL = 63,
    IPV6_BITS = 128,
    DS_FIXED_OCTETS = 4
};

/* Each of these moves `at` past a field. It may pass the end, which the caller sees. */
static bool pass_name(struct buffer *wire, size_t *at, bool lower)
{
    const size_t start = *at;
    while (*at < wire->length && wire->data[*at] != 0 && wire->data[*at] <= LONGEST_LABEL)
        *at += 1U + wire->data[*at];
    if (*at >= wire->length || wire->data[(*at)++] != 0 || *at - start > DNS_NAME_SIZE)
        return false;
    for (size_t i = start; i < *at && lower; i++)
        wire->data[i] = (uint8_t)tolower(wire->data[i]);
    return true;
}

static bool pass_field(struct buffer *wire, size_t *at, const struct field *field, bool lower)
{
    if (*at == wire->length)
        return field->optional || field->extent == EXTENT_REST;
    const uint8_t first = wire->data[*at];
    switch (field->extent) {
    case EXTENT_FIXED:
        *at += field->width;
        return true;
    case EXTENT_NAME:
        return pass_name(wire, at, lower);
    case EXTENT_COUNTED:
        *at += 1U + first;
        return true;
    case EXTENT_ALL_COUNTED:
        while (*at < wire->length)
            *at += 1U + wire->data[*at];
        return true;
    case EXTENT_A6:
        *at += 1U + IPV6_BITS / 8 - first / 8U;
        return first == 0 || (first <= IPV6_BITS && pass_name(wire, at, lower));
    default:
        *at = wire->length;
        return true;
    }
}

/* The names within octets of a known type are put in lower case too (RFC 3597 section 7). */
static bool fit_octets(struct buffer *wire, const struct schema *schema)
{
    size_t at = 0;
    for (const struct field *const *field = schema->fields; *field != NULL; field++)
        if (!pass_field(wire, &at, *field, schema->lowers_names) || at > wire->length)
            return false;
    return schema->fields[0] == NULL || at == wire->length;
}

/* RFC 3597 section 5. */
static bool read_generic(struct reading *reading, const struct schema *schema, uint16_t type)
{
    uint32_t length = 0;
    print_word(reading, word_split(&reading->rest, " "));
    if (!take_number(reading, UINT16_MAX, &length))
        return false;
    const bool stated =
        (reading_ended(reading) || read_hex_words(reading)) && reading->wire->length == length;
    if (!buffer_check(reading->wire, reading->fault))
        return false;
    if (stated && fit_octets(reading->wire, schema))
        return true;
    return fault_set(reading->fault, FAULT_SYNTAX, "%s",
                     !stated                  ? "the digits after \\# do not fit the length"
                     : type == DNS_TYPE_RRSIG ? "it ends before its signature"
                                              : "the octets after \\# do not fit the type");
}

static bool read_fields(struct reading *reading, const struct schema *schema)
{
    if (schema->fields[0] == NULL)
        return fault_set(reading->fault, FAULT_SYNTAX, "no text is known for this type's data");
    for (const struct field *const *field = schema->fields; *field != NULL; field++)
        if (!((*field)->optional && reading_ended(reading)) && !(*field)->read(reading))
            return false;
    return reading_ended(reading) ||
           refuse_word(reading, reading->rest, "data of this type: nothing more should follow");
}

/* In a TXT record \# is a string too, unless a number follows. */
static bool is_generic(struct word words, uint16_t type)
{
    return word_is(word_split(&words, " \""), "\\#") &&
           (type != LDNS_RR_TYPE_TXT ||
            word_to_number(word_split(&words, " \""), UINT32_MAX, &(uint32_t){0}));
}

static void begin_text(struct buffer *text, const struct master *master, uint16_t type)
{
    char *class =
        master->class == DNS_CLASS_IN ? NULL : ldns_rr_class2str((ldns_rr_class)master->class);
    text->length = 0;
    text->failed |= class == NULL && master->class != DNS_CLASS_IN;
    buffer_append_text(text, class != NULL ? class : "IN");
    buffer_append_octet(text, '\t');
    append_type(text, type, master->type);
    free(class);
}

bool data_read(struct buffer *wire, struct buffer *text, const struct master *master, uint16_t type,
               struct fault *fault)
{
    const struct schema schema = schema_of(type);
    struct reading reading = {
        .rest = entry_words_from(&master->entry, master->rdata_index),
        .origin = master_origin(master),
        .lowers_names = schema.lowers_names,
        .wire = wire,
        .text = text,
        .fault = fault,
    };
    buffer_extend(wire, 1);
    wire->length = 0;
    begin_text(text, master, type);
    const size_t first_field = text->length;
    if (!buffer_check(wire, fault) ||
        !(is_generic(reading.rest, type) ? read_generic(&reading, &schema, type)
                                         : read_fields(&reading, &schema)) ||
        !buffer_check(wire, fault) || !buffer_check(text, fault))
        return false;
    if (text->length > first_field)
        text->data[first_field] = '\t';
    return wire->length <= UINT16_MAX || fault_set(fault, FAULT_LIMIT, "more than 65535 octets");
}

bool data_check_digest(const struct buffer *wire, uint16_t type, struct fault *fault)
{
    static const size_t lengths[UINT8_MAX + 1] = {
        [1] = 20, [2] = 32, [4] = 48}; /* SHA-1 and SHA-2 */
    if (type != DNS_TYPE_DS && type != LDNS_RR_TYPE_CDS)
        return true;
    const size_t wanted = lengths[wire->data[DS_FIXED_OCTETS - 1]],
                 length = wire->length - DS_FIXED_OCTETS;
    return wanted == 0 || length == wanted ||
           fault_set(fault, FAULT_LENGTH, "the digest has %zu octets, and its type needs %zu",
                     length, wanted);
}
