#include "codecs/xml/outline.h"

#include "codecs/xml/sieve.h"

#include <openssl/crypto.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define OUTSIDE NODE_COUNT

enum content {
    HOLDS_ELEMENTS,
    HOLDS_VALUE, /* in one of value_attributes, or else as text */
    WRAPS        /* its children count as its parent's */
};

static const struct rule {
    enum xml_node parent;
    char name[24];
    enum xml_node node;
    enum content content;
} rules[] = {
    /* RFC 4050 */
    {OUTSIDE, "ECDSAKeyValue", NODE_KEY, HOLDS_ELEMENTS},
    {NODE_KEY, "DomainParameters", NODE_DOMAIN, HOLDS_ELEMENTS},
    {NODE_DOMAIN, "NamedCurve", NODE_NAMED_CURVE, HOLDS_VALUE},
    {NODE_DOMAIN, "ExplicitParams", NODE_EXPLICIT, HOLDS_ELEMENTS},
    {NODE_EXPLICIT, "FieldParams", NODE_FIELD, HOLDS_ELEMENTS},
    {NODE_FIELD, "P", NODE_P, HOLDS_VALUE},
    {NODE_FIELD, "M", NODE_M, HOLDS_VALUE},
    {NODE_FIELD, "K", NODE_K, HOLDS_VALUE},
    {NODE_FIELD, "K1", NODE_K1, HOLDS_VALUE},
    {NODE_FIELD, "K2", NODE_K2, HOLDS_VALUE},
    {NODE_FIELD, "K3", NODE_K3, HOLDS_VALUE},
    {NODE_FIELD, "W", NODE_W, HOLDS_VALUE},
    {NODE_EXPLICIT, "CurveParams", NODE_CURVE, HOLDS_ELEMENTS},
    {NODE_CURVE, "A", NODE_A, HOLDS_VALUE},
    {NODE_CURVE, "B", NODE_B, HOLDS_VALUE},
    {NODE_CURVE, "Seed", NODE_SEED, HOLDS_VALUE},
    {NODE_EXPLICIT, "BasePointParams", NODE_BASE_PARAMS, HOLDS_ELEMENTS},
    {NODE_BASE_PARAMS, "BasePoint", NODE_BASE, HOLDS_ELEMENTS},
    {NODE_BASE, "X", NODE_BASE_X, HOLDS_VALUE},
    {NODE_BASE, "Y", NODE_BASE_Y, HOLDS_VALUE},
    {NODE_BASE_PARAMS, "Order", NODE_ORDER, HOLDS_VALUE},
    {NODE_BASE_PARAMS, "Cofactor", NODE_COFACTOR, HOLDS_VALUE},
    {NODE_KEY, "PublicKey", NODE_PUBLIC, HOLDS_VALUE},
    {NODE_PUBLIC, "X", NODE_PUBLIC_X, HOLDS_VALUE},
    {NODE_PUBLIC, "Y", NODE_PUBLIC_Y, HOLDS_VALUE},
    /* XML Signature 1.1 */
    {OUTSIDE, "ECKeyValue", NODE_KEY, HOLDS_ELEMENTS},
    {OUTSIDE, "DEREncodedKeyValue", NODE_DER_KEY, HOLDS_VALUE},
    {NODE_KEY, "NamedCurve", NODE_NAMED_CURVE, HOLDS_VALUE},
    {NODE_KEY, "ECParameters", NODE_EXPLICIT11, HOLDS_ELEMENTS},
    {NODE_EXPLICIT11, "FieldID", NODE_FIELD, HOLDS_ELEMENTS},
    {NODE_FIELD, "Prime", NODE_FIELD, WRAPS},
    {NODE_FIELD, "TnB", NODE_FIELD, WRAPS},
    {NODE_FIELD, "PnB", NODE_FIELD, WRAPS},
    {NODE_FIELD, "GnB", NODE_NORMAL_BASIS, HOLDS_ELEMENTS},
    {NODE_NORMAL_BASIS, "M", NODE_M, HOLDS_VALUE},
    {NODE_EXPLICIT11, "Curve", NODE_CURVE, HOLDS_ELEMENTS},
    {NODE_EXPLICIT11, "Base", NODE_BASE, HOLDS_VALUE},
    {NODE_EXPLICIT11, "Order", NODE_ORDER, HOLDS_VALUE},
    {NODE_EXPLICIT11, "CoFactor", NODE_COFACTOR, HOLDS_VALUE},
    {NODE_EXPLICIT11, "ValidationData", NODE_VALIDATION, HOLDS_VALUE},
    {NODE_VALIDATION, "seed", NODE_SEED, HOLDS_VALUE},
    /* XML Signature itself */
    {OUTSIDE, "X509Certificate", NODE_CERTIFICATE, HOLDS_VALUE},
    {OUTSIDE, "SignatureValue", NODE_SIGNATURE_VALUE, HOLDS_VALUE},
    /* .NET */
    {OUTSIDE, "ECDHKeyValue", NODE_KEY, HOLDS_ELEMENTS},
    /* phpseclib */
    {NODE_KEY, "ExplicitParams", NODE_EXPLICIT, HOLDS_ELEMENTS},
    {NODE_FIELD, "PrimeFieldParamsType", NODE_FIELD, WRAPS},
    {NODE_EXPLICIT, "CurveParamsType", NODE_CURVE, HOLDS_ELEMENTS},
    {NODE_BASE, "ECPointType", NODE_BASE, WRAPS},
};

static const char *const value_attributes[] = {"Value", "URN", "URI", "hashAlgorithm"};

static const struct rule *find_rule(enum xml_node parent, const char *name)
{
    for (size_t i = 0; i < sizeof rules / sizeof rules[0]; i++)
        if (rules[i].parent == parent && strcmp(rules[i].name, name) == 0)
            return &rules[i];
    return NULL;
}

enum xml_node xml_root_named(const char *name)
{
    const bool possible = name[0] == 'X' || strstr(name, "Value") != NULL; /* spares the search */
    const struct rule *rule = possible ? find_rule(OUTSIDE, name) : NULL;
    return rule != NULL ? rule->node : NODE_COUNT;
}

static bool is_flawed(const struct xml_outline *outline)
{
    return outline->flaw.rule != FAULT_NONE;
}

/* A long certificate must not cost a document its key values, so there it is only a flaw. */
static bool refuse_overlong(struct xml_outline *outline, enum xml_node node, struct fault *fault)
{
    xml_refuse(outline, node, node == NODE_CERTIFICATE ? &outline->flaw : fault, FAULT_LIMIT,
               "the value is over the limit of 64 KiB");
    return node == NODE_CERTIFICATE;
}

static bool add_value(struct xml_outline *outline, enum xml_node node, const char *text,
                      size_t length, struct fault *fault)
{
    struct buffer *value = &outline->elements[node].value;
    for (; value->length == 0 && length > 0 && xml_is_space(*text); length--)
        text++;
    if (length > XML_MAX_VALUE - value->length)
        return refuse_overlong(outline, node, fault);
    buffer_append(value, text, length);
    return buffer_check(value, fault);
}

static bool take_attribute(struct xml_outline *outline, enum xml_node node, const char *name,
                           const char *value, struct fault *fault)
{
    struct xml_element *element = &outline->elements[node];
    for (size_t i = 0; i < sizeof value_attributes / sizeof value_attributes[0]; i++) {
        if (strcmp(name, value_attributes[i]) != 0)
            continue;
        if (element->in_attribute)
            xml_refuse(outline, node, &outline->flaw, FAULT_SYNTAX, "%s gives a second value",
                       name);
        element->in_attribute = true;
        if (strcmp(value, XML_OVERLONG) == 0)
            return refuse_overlong(outline, node, fault);
        return add_value(outline, node, value, strlen(value), fault);
    }
    return true;
}

static void begin_key(struct xml_outline *outline, const struct xml_start_tag *tag)
{
    outline->root = find_rule(OUTSIDE, tag->name)->node;
    outline->dsig11 = tag->space == XML_SPACE_DSIG11 || outline->root == NODE_DER_KEY ||
                      strcmp(tag->name, "ECKeyValue") == 0;
}

static void miss_entity(struct xml_outline *outline, size_t line, const char *name)
{
    fault_set(&outline->flaw, FAULT_SYNTAX,
              "line %zu, %s: it needs an entity from outside the document, which is never fetched",
              line, name);
}

/* NULL with a flaw if the element may not stand here. */
static const struct rule *admit(struct xml_outline *outline, size_t depth,
                                const struct xml_start_tag *tag)
{
    const enum xml_node parent = depth > 0 ? outline->path[depth - 1] : OUTSIDE;
    const struct rule *rule = find_rule(parent, tag->name);
    const char *flaw = NULL;
    if (rule == NULL || depth == XML_OUTLINE_DEPTH)
        flaw = "the element does not belong in";
    else if (tag->space == XML_SPACE_FOREIGN)
        flaw = "the element is of another namespace than";
    else if (rule->content != WRAPS && xml_has(outline, rule->node))
        flaw = "the element stands twice in";
    if (flaw == NULL)
        return rule;
    fault_set(&outline->flaw, FAULT_SYNTAX, "line %zu, %.40s: %s %s", tag->line, tag->name, flaw,
              outline->elements[depth > 0 ? parent : outline->root].name);
    return NULL;
}

bool xml_outline_enter(struct xml_outline *outline, const struct xml_start_tag *tag,
                       struct fault *fault)
{
    const size_t depth = outline->depth++;
    if (depth == 0)
        begin_key(outline, tag);
    const struct rule *rule = is_flawed(outline) ? NULL : admit(outline, depth, tag);
    if (rule == NULL)
        return true;
    outline->path[depth] = rule->node;
    if (tag->lacks_entity || tag->space == XML_SPACE_UNREAD)
        miss_entity(outline, tag->line, rule->name);
    if (rule->content == WRAPS)
        return true;

    struct xml_element *element = &outline->elements[rule->node];
    element->name = rule->name;
    element->line = tag->line;
    element->has_value = rule->content == HOLDS_VALUE;
    for (const char *const *at = tag->attributes; element->has_value && *at != NULL; at += 2)
        if (!take_attribute(outline, rule->node, at[0], at[1], fault))
            return false;
    return true;
}

bool xml_outline_add_text(struct xml_outline *outline, const char *text, size_t length,
                          struct fault *fault)
{
    if (is_flawed(outline))
        return true;
    const enum xml_node node = outline->path[outline->depth - 1];
    if (outline->elements[node].has_value && !outline->elements[node].in_attribute)
        return add_value(outline, node, text, length, fault);
    if (xml_trim(text, length) > 0)
        xml_refuse(outline, node, &outline->flaw, FAULT_SYNTAX, "text does not belong here");
    return true;
}

bool xml_outline_leave(struct xml_outline *outline)
{
    return --outline->depth == 0;
}

void xml_outline_miss_entity(struct xml_outline *outline, size_t line)
{
    if (!is_flawed(outline))
        miss_entity(outline, line, outline->elements[outline->path[outline->depth - 1]].name);
}

void xml_outline_free(struct xml_outline *outline)
{
    for (size_t i = 0; outline != NULL && i < NODE_COUNT; i++)
        buffer_free(&outline->elements[i].value);
    OPENSSL_free(outline);
}

bool xml_locate(const struct xml_outline *outline, enum xml_node node, struct fault *fault)
{
    const struct xml_element *element =
        &outline->elements[xml_has(outline, node) ? node : outline->root];
    return fault_locate(fault, "line %zu, %s", element->line, element->name);
}

bool xml_require(const struct xml_outline *outline, enum xml_node parent, enum xml_node node,
                 const char *name, struct fault *fault)
{
    return xml_has(outline, node) ||
           xml_refuse(outline, parent, fault, FAULT_SYNTAX, "%s is missing", name);
}

bool xml_refuse(const struct xml_outline *outline, enum xml_node node, struct fault *fault,
                enum fault_rule rule, const char *format, ...)
{
    char cause[FAULT_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    fault_set(fault, rule, "%s", cause);
    return xml_locate(outline, node, fault);
}
