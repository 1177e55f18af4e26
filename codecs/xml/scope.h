/*
 * The elements that are open, and the namespace prefixes that they bind. Expat's own namespace
 * processing refuses the unbound prefixes of a key cut out of its document, and copies a URI for
 * each use of its prefix.
 */
#ifndef CODECS_XML_SCOPE_H
#define CODECS_XML_SCOPE_H

#include "codecs/buffer.h"

#define XMLNS_DSIG "http://www.w3.org/2000/09/xmldsig#"
#define XMLNS_RFC4050 "http://www.w3.org/2001/04/xmldsig-more#"
#define XMLNS_DSIG11 "http://www.w3.org/2009/xmldsig11#"

enum xml_space {
    XML_SPACE_FOREIGN,
    XML_SPACE_RFC4050, /* also what producers write in its place, and no namespace at all */
    XML_SPACE_DSIG11,
    XML_SPACE_UNREAD /* its URI needs an entity that was not read */
};

enum {
    XML_MAX_DEPTH = 1000
};

/* A zeroed struct has no element open. */
struct xml_scope {
    size_t depth;
    struct buffer tags;     /* the start tags, without attributes */
    struct buffer bindings; /* for each: the prefix, ":" and an enum xml_space */
    struct {
        uint32_t tags, bindings;
    } lengths[XML_MAX_DEPTH]; /* before each open element */
};

/* The attributes are names and values by turns, and then NULL. `unread` is for its namespaces. */
bool xml_scope_enter(struct xml_scope *scope, const char *name, const char *const *attributes,
                     bool unread, struct fault *fault);
void xml_scope_leave(struct xml_scope *scope); /* depth > 0 */

/* The namespace of a qualified name. The search adds its length to `work`. */
enum xml_space xml_scope_space(const struct xml_scope *scope, const char *name, uint64_t *work);

/* Puts the line, and the innermost open element if there is one, in front of a fault. False. */
bool xml_scope_locate(const struct xml_scope *scope, size_t line, struct fault *fault);

void xml_scope_free(struct xml_scope *scope);

const char *xml_local_name(const char *name);

#endif
