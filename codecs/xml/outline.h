/* One key element as it was written: the text and the line of each part, not yet interpreted. */
#ifndef CODECS_XML_OUTLINE_H
#define CODECS_XML_OUTLINE_H

#include "codecs/xml/scope.h"

/* RFC 4050 and XML Signature 1.1 share these, as producers mix the two. */
enum xml_node {
    NODE_KEY,
    NODE_DER_KEY,
    NODE_CERTIFICATE,
    NODE_SIGNATURE_VALUE,
    NODE_DOMAIN,
    NODE_NAMED_CURVE,
    NODE_EXPLICIT,
    NODE_EXPLICIT11,
    NODE_FIELD,
    NODE_NORMAL_BASIS,
    NODE_P,
    NODE_M,
    NODE_K,
    NODE_K1,
    NODE_K2,
    NODE_K3,
    NODE_W,
    NODE_CURVE,
    NODE_A,
    NODE_B,
    NODE_VALIDATION,
    NODE_SEED,
    NODE_BASE_PARAMS,
    NODE_BASE,
    NODE_BASE_X, /* X and Y follow their point */
    NODE_BASE_Y,
    NODE_ORDER,
    NODE_COFACTOR,
    NODE_PUBLIC,
    NODE_PUBLIC_X,
    NODE_PUBLIC_Y,
    NODE_COUNT
};

struct xml_element {
    const char *name; /* NULL if the element is absent */
    size_t line;
    struct buffer value; /* without leading white space */
    bool has_value, in_attribute;
};

enum {
    XML_OUTLINE_DEPTH = 8
};

/* Allocated by OPENSSL_zalloc, to enter the key's own element. */
struct xml_outline {
    struct xml_outline *next; /* in the document's queue */
    struct xml_element elements[NODE_COUNT];
    enum xml_node root;
    bool dsig11;
    struct fault flaw; /* the first one: it fails this key, but not the search for others */
    size_t depth;      /* 0 once the key has ended */
    enum xml_node path[XML_OUTLINE_DEPTH];
};

struct xml_start_tag {
    const char *name; /* without its prefix */
    enum xml_space space;
    const char *const *attributes;
    size_t line;
    bool lacks_entity; /* in an attribute */
};

/* The outline that an element of this name begins, unless its namespace is foreign; or NODE_COUNT.
 */
enum xml_node xml_root_named(const char *name);

/* These two fail only past a limit or out of memory. */
bool xml_outline_enter(struct xml_outline *outline, const struct xml_start_tag *tag,
                       struct fault *fault);
bool xml_outline_add_text(struct xml_outline *outline, const char *text, size_t length,
                          struct fault *fault);
/* Whether that ends the key. */
bool xml_outline_leave(struct xml_outline *outline);
/* Records that the key refers to an entity that was not read. */
void xml_outline_miss_entity(struct xml_outline *outline, size_t line);
void xml_outline_free(struct xml_outline *outline); /* NULL is allowed */

static inline bool xml_has(const struct xml_outline *outline, enum xml_node node)
{
    return outline->elements[node].name != NULL;
}

/* Puts the element's line and name in front of a fault, or the key's if it is absent. False. */
bool xml_locate(const struct xml_outline *outline, enum xml_node node, struct fault *fault);

/* fault_set, and then xml_locate. */
bool xml_refuse(const struct xml_outline *outline, enum xml_node node, struct fault *fault,
                enum fault_rule rule, const char *format, ...)
    __attribute__((format(printf, 5, 6)));

/* Whether the element is there. A fault names it by `name`, at its parent. */
bool xml_require(const struct xml_outline *outline, enum xml_node parent, enum xml_node node,
                 const char *name, struct fault *fault);

#endif
