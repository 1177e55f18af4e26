#include "codecs/xml/scope.h"

#include "codecs/xml/sieve.h"

#include <string.h>

static enum xml_space space_of(const char *uri)
{
    static const char *const rfc4050[] = {
        XMLNS_RFC4050,
        "http://www.buergerkarte.at/namespaces/ecdsa/200206030#", /* the draft's appendix A */
        XMLNS_DSIG,                                               /* Perl's XML::Sig */
        "",
    };
    for (size_t i = 0; i < sizeof rfc4050 / sizeof rfc4050[0]; i++)
        if (strcmp(uri, rfc4050[i]) == 0)
            return XML_SPACE_RFC4050;
    return strcmp(uri, XMLNS_DSIG11) == 0 ? XML_SPACE_DSIG11 : XML_SPACE_FOREIGN;
}

static void bind_prefix(struct xml_scope *scope, const char *attribute, const char *uri,
                        bool unread)
{
    static const char xmlns[] = "xmlns";
    if (strncmp(attribute, xmlns, strlen(xmlns)) != 0)
        return;
    const char *rest = attribute + strlen(xmlns);
    if (*rest != '\0' && *rest != ':')
        return;
    buffer_append_text(&scope->bindings, *rest == ':' ? rest + 1 : "");
    buffer_append_octet(&scope->bindings, ':');
    buffer_append_octet(&scope->bindings, (uint8_t)(unread ? XML_SPACE_UNREAD : space_of(uri)));
}

bool xml_scope_enter(struct xml_scope *scope, const char *name, const char *const *attributes,
                     bool unread, struct fault *fault)
{
    if (scope->depth == XML_MAX_DEPTH)
        return fault_set(fault, FAULT_LIMIT, "the nesting is over the limit of %d elements",
                         XML_MAX_DEPTH);
    scope->lengths[scope->depth].tags = (uint32_t)scope->tags.length;
    scope->lengths[scope->depth++].bindings = (uint32_t)scope->bindings.length;

    buffer_append_octet(&scope->tags, '<');
    buffer_append_text(&scope->tags, name);
    buffer_append_octet(&scope->tags, '>');
    for (; attributes[0] != NULL; attributes += 2)
        bind_prefix(scope, attributes[0], attributes[1], unread);
    if (scope->tags.length + scope->bindings.length > XML_MAX_MARKUP)
        return fault_set(fault, FAULT_LIMIT,
                         "the open elements' names and prefixes are over the limit of 1 MiB");
    return buffer_check(&scope->tags, fault) && buffer_check(&scope->bindings, fault);
}

void xml_scope_leave(struct xml_scope *scope)
{
    scope->tags.length = scope->lengths[--scope->depth].tags;
    scope->bindings.length = scope->lengths[scope->depth].bindings;
}

enum xml_space xml_scope_space(const struct xml_scope *scope, const char *name, uint64_t *work)
{
    const char *local = xml_local_name(name);
    const size_t length = local == name ? 0 : (size_t)(local - name) - 1;
    const uint8_t *bindings = scope->bindings.data;
    for (size_t end = scope->bindings.length; end > 0;) {
        size_t start = end - 2;
        while (start > 0 && bindings[start - 1] > XML_SPACE_UNREAD) /* no name has such octets */
            start--;
        *work += end - start;
        if (end - 2 - start == length && memcmp(bindings + start, name, length) == 0)
            return (enum xml_space)bindings[end - 1];
        end = start;
    }
    return space_of("");
}

bool xml_scope_locate(const struct xml_scope *scope, size_t line, struct fault *fault)
{
    if (scope->depth == 0 || scope->tags.failed)
        return fault_locate(fault, "line %zu", line);
    const size_t start = scope->lengths[scope->depth - 1].tags + 1;
    const size_t length = scope->tags.length - start - 1;
    return fault_locate(fault, "line %zu, %.*s", line, length < 40 ? (int)length : 40,
                        (const char *)scope->tags.data + start);
}

void xml_scope_free(struct xml_scope *scope)
{
    buffer_free(&scope->tags);
    buffer_free(&scope->bindings);
}

const char *xml_local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon != NULL ? colon + 1 : name;
}
