/*
 * What a DOCTYPE declares, for two things that Expat does not tell. It recurses into nested
 * entities with no bound on its stack, and it drops an undeclared entity from an attribute's value
 * without a word.
 */
#ifndef CODECS_XML_DOCTYPE_H
#define CODECS_XML_DOCTYPE_H

#include "codecs/buffer.h"

enum {
    XML_MAX_DECLARATIONS = 1000, /* of entities and attributes: Expat searches the latter */
    XML_MAX_ENTITY_DEPTH = 8
};

/* A zeroed struct declares nothing. */
struct xml_doctype {
    struct xml_entity *entities[XML_MAX_DECLARATIONS]; /* declared or referred to, by name */
    size_t entity_count, attribute_count;
    bool in_attribute_list;
    bool has_unread_default; /* some attribute's default refers to an entity that was not read */
};

/* An external entity's value is NULL. Call it before the entity can be expanded. */
bool xml_doctype_add_entity(struct xml_doctype *doctype, const char *name, bool is_parameter,
                            const char *value, size_t length, struct fault *fault);

/* Takes each other token of the DOCTYPE, as it is written. */
bool xml_doctype_add_token(struct xml_doctype *doctype, const char *token, size_t length,
                           struct fault *fault);

/* Where a tag lacks an entity that was not read, from the least harm to the most. */
enum xml_gap {
    XML_GAP_NONE,
    XML_GAP_IN_ATTRIBUTE,
    XML_GAP_IN_NAMESPACE
};

/* Of a well-formed start tag as it is written. */
enum xml_gap xml_doctype_gap_in_tag(struct xml_doctype *doctype, const char *tag, size_t length);

/* Of the attributes that a tag got by default: names and values by turns, and then NULL. */
enum xml_gap xml_doctype_gap_in_defaults(const struct xml_doctype *doctype,
                                         const char *const *attributes);

void xml_doctype_free(struct xml_doctype *doctype);

#endif
