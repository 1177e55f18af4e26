#include "codecs/xml/doctype.h"

#include "codecs/xml/sieve.h"

#include <openssl/crypto.h>
#include <string.h>

struct xml_entity {
    char *value; /* NULL unless it is declared, and internal */
    size_t length;
    size_t depth;  /* the longest chain of references that ends here, counting this entity */
    bool is_whole; /* known to need no entity that was not read */
    char kind;     /* "&" or "%" */
    size_t name_length;
    char name[];
};

struct reference {
    char kind;
    const char *name;
    size_t length;
};

static bool is_word(const char *text, size_t length, const char *word)
{
    return length == strlen(word) && memcmp(text, word, length) == 0;
}

static bool is_built_in(const char *name, size_t length)
{
    static const char *const predefined[] = {"lt", "gt", "amp", "apos", "quot"};
    for (size_t i = 0; i < sizeof predefined / sizeof predefined[0]; i++)
        if (is_word(name, length, predefined[i]))
            return true;
    return length == 0 || name[0] == '#';
}

/* Moves `at` past the next reference to an entity that needs a declaration. */
static bool next_reference(struct reference *reference, const char **at, const char *end,
                           bool parameters_too)
{
    const char *opening = NULL;
    while (*at < end) {
        const char *here = (*at)++;
        if (*here == '&' || (*here == '%' && parameters_too)) {
            opening = here;
        } else if (*here == ';' && opening != NULL) {
            *reference = (struct reference){*opening, opening + 1, (size_t)(here - opening) - 1};
            if (!is_built_in(reference->name, reference->length))
                return true;
            opening = NULL;
        } else if (xml_is_space(*here)) {
            opening = NULL;
        }
    }
    return false;
}

static int compare(const struct xml_entity *entity, struct reference reference)
{
    if (entity->kind != reference.kind)
        return entity->kind - reference.kind;
    if (entity->name_length != reference.length)
        return entity->name_length < reference.length ? -1 : 1;
    return memcmp(entity->name, reference.name, reference.length);
}

/* `place` is where the entity is, or would be. */
static struct xml_entity *find(const struct xml_doctype *doctype, struct reference reference,
                               size_t *place)
{
    size_t end = doctype->entity_count;
    for (*place = 0; *place < end;) {
        const size_t middle = (*place + end) / 2;
        const int order = compare(doctype->entities[middle], reference);
        if (order == 0)
            return doctype->entities[middle];
        if (order < 0)
            *place = middle + 1;
        else
            end = middle;
    }
    return NULL;
}

static bool has_room(const struct xml_doctype *doctype, struct fault *fault)
{
    return doctype->entity_count + doctype->attribute_count < XML_MAX_DECLARATIONS ||
           fault_set(fault, FAULT_LIMIT,
                     "the DOCTYPE is over the limit of %d entities and attributes",
                     XML_MAX_DECLARATIONS);
}

static struct xml_entity *find_or_add(struct xml_doctype *doctype, struct reference reference,
                                      struct fault *fault)
{
    size_t place;
    struct xml_entity *entity = find(doctype, reference, &place);
    if (entity != NULL || !has_room(doctype, fault))
        return entity;
    if ((entity = OPENSSL_zalloc(sizeof *entity + reference.length)) == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    entity->depth = 1;
    entity->kind = reference.kind;
    entity->name_length = reference.length;
    memcpy(entity->name, reference.name, reference.length);
    for (size_t i = doctype->entity_count++; i > place; i--)
        doctype->entities[i] = doctype->entities[i - 1];
    return doctype->entities[place] = entity;
}

/*
 * Puts all that an entity refers to below it. A depth only grows, so each value is read at most
 * XML_MAX_ENTITY_DEPTH times, and the recursion is no deeper than that. A circle ends at the limit.
 */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool deepen_references(struct xml_doctype *doctype, const struct xml_entity *entity,
                              struct fault *fault)
{
    if (entity->value == NULL)
        return true;
    const char *at = entity->value, *end = at + entity->length;
    struct reference reference;
    while (next_reference(&reference, &at, end, entity->kind == '%')) {
        struct xml_entity *inner = find_or_add(doctype, reference, fault);
        if (inner == NULL)
            return false;
        if (inner->depth > entity->depth)
            continue;
        if (entity->depth == XML_MAX_ENTITY_DEPTH)
            return fault_set(fault, FAULT_LIMIT,
                             "entity expansion is over the limit of %d entities within each other",
                             XML_MAX_ENTITY_DEPTH);
        inner->depth = entity->depth + 1;
        if (!deepen_references(doctype, inner, fault))
            return false;
    }
    return true;
}

bool xml_doctype_add_entity(struct xml_doctype *doctype, const char *name, bool is_parameter,
                            const char *value, size_t length, struct fault *fault)
{
    const struct reference reference = {is_parameter ? '%' : '&', name, strlen(name)};
    struct xml_entity *entity = find_or_add(doctype, reference, fault);
    if (entity == NULL || value == NULL || entity->value != NULL)
        return entity != NULL;
    if ((entity->value = OPENSSL_malloc(length + 1)) == NULL)
        return fault_out_of_memory(fault);
    memcpy(entity->value, value, length);
    entity->length = length;
    return deepen_references(doctype, entity, fault);
}

/* Whether every entity that the text needs was read. The depths bound the recursion. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool is_whole(struct xml_doctype *doctype, const char *at, const char *end)
{
    struct reference reference;
    while (next_reference(&reference, &at, end, false)) {
        size_t place;
        struct xml_entity *entity = find(doctype, reference, &place);
        if (entity == NULL || entity->value == NULL ||
            !(entity->is_whole || is_whole(doctype, entity->value, entity->value + entity->length)))
            return false;
        entity->is_whole = true;
    }
    return true;
}

bool xml_doctype_add_token(struct xml_doctype *doctype, const char *token, size_t length,
                           struct fault *fault)
{
    if (is_word(token, length, "<!ATTLIST") || is_word(token, length, ">"))
        doctype->in_attribute_list = length > 1;
    const bool is_default = length > 0 && (token[0] == '"' || token[0] == '\'');
    if (!doctype->in_attribute_list ||
        !(is_default || is_word(token, length, "#REQUIRED") || is_word(token, length, "#IMPLIED")))
        return true;
    if (!has_room(doctype, fault))
        return false;
    doctype->attribute_count++;
    if (!doctype->has_unread_default)
        doctype->has_unread_default = !is_whole(doctype, token, token + length);
    return true;
}

static enum xml_gap gap_in(const char *attribute)
{
    return strncmp(attribute, "xmlns", strlen("xmlns")) == 0 ? XML_GAP_IN_NAMESPACE
                                                             : XML_GAP_IN_ATTRIBUTE;
}

enum xml_gap xml_doctype_gap_in_tag(struct xml_doctype *doctype, const char *tag, size_t length)
{
    enum xml_gap gap = XML_GAP_NONE;
    const char *end = tag + length, *name = tag;
    for (const char *at = tag + 1; at < end && gap != XML_GAP_IN_NAMESPACE; at++) {
        if (*at == '"' || *at == '\'') {
            const char *closing = memchr(at + 1, *at, (size_t)(end - at) - 1);
            if (closing == NULL)
                break;
            if (!is_whole(doctype, at, closing))
                gap = gap_in(name);
            at = closing;
        } else if (xml_is_space(at[-1]) && !xml_is_space(*at) && *at != '=') {
            name = at;
        }
    }
    return gap;
}

enum xml_gap xml_doctype_gap_in_defaults(const struct xml_doctype *doctype,
                                         const char *const *attributes)
{
    enum xml_gap gap = XML_GAP_NONE;
    for (; doctype->has_unread_default && *attributes != NULL && gap != XML_GAP_IN_NAMESPACE;
         attributes += 2)
        gap = gap_in(*attributes);
    return gap;
}

void xml_doctype_free(struct xml_doctype *doctype)
{
    for (size_t i = 0; i < doctype->entity_count; i++) {
        OPENSSL_free(doctype->entities[i]->value);
        OPENSSL_free(doctype->entities[i]);
    }
}
