/*
 * Expat remembers every name that it has met. So the parser is replaced at intervals, and the new
 * one is brought to the same place by the DOCTYPE and the open elements' start tags. It parses the
 * input within one more element, which lets documents follow each other in a file.
 *
 * A piece is parsed whole, and its keys wait in a queue. Suspending the parser at each key would
 * lose what follows it within nested entities (Expat before 2.7).
 */
#include "codecs/xml/document.h"

#include "codecs/xml/doctype.h"
#include "codecs/xml/sieve.h"

#define XML_DTD 1 /* expat.h declares the limits on entities only under this name */
#include <expat.h>
#include <openssl/crypto.h>
#include <string.h>

enum {
    RENEWAL_INTERVAL = 256 * 1024, /* octets */
    MAX_WAITING = 2048,            /* keys: more than a piece holds without entities */
    FREE_EXPANSION = 2 * 1024 * 1024,
    MAX_EXPANSION = 8, /* times the input, once past FREE_EXPANSION octets */
    MAX_WORK = 64      /* likewise, for default attributes and the search for prefixes */
};

static const char wrapper[] = "<_>";
static const char expansion_limit[] = "entity expansion is over the limit";

struct xml_document {
    struct xml_sieve sieve;
    struct xml_scope scope;
    enum xml_sought sought;
    struct buffer doctype_text;
    struct xml_doctype doctype;
    bool has_content;
    enum xml_gap gap; /* in the current start tag */
    size_t quoted_key_line;

    XML_Parser parser;
    size_t parsed;                  /* by this parser, since it was brought to its place */
    size_t piece_line, parser_line; /* the same line, as the file and as Expat count */
    bool renewable;

    struct xml_outline *open;            /* the key that is being parsed, or NULL */
    struct xml_outline *waiting, **tail; /* those that are complete */
    size_t waiting_count;
    struct xml_outline *given;

    uint64_t input, work;
    struct fault fault; /* reported once the keys before it are given */
};

static size_t current_line(const struct xml_document *document)
{
    return document->piece_line +
           ((size_t)XML_GetCurrentLineNumber(document->parser) - document->parser_line);
}

/* Expat may still call a handler after it was told to stop. */
static bool has_failed(const struct xml_document *document)
{
    return document->fault.rule != FAULT_NONE;
}

static void stop(struct xml_document *document)
{
    XML_StopParser(document->parser, XML_FALSE);
}

static void stop_here(struct xml_document *document, enum fault_rule rule, const char *cause)
{
    if (!has_failed(document))
        fault_set(&document->fault, rule, "line %zu: %s", current_line(document), cause);
    stop(document);
}

static bool enter_key_element(struct xml_document *document, const char *name,
                              const char **attributes)
{
    const struct xml_start_tag tag = {
        xml_local_name(name), xml_scope_space(&document->scope, name, &document->work), attributes,
        current_line(document), document->gap != XML_GAP_NONE};
    if (document->open == NULL && tag.space == XML_SPACE_FOREIGN)
        return true;
    if (document->open == NULL && (document->open = OPENSSL_zalloc(sizeof *document->open)) == NULL)
        return fault_out_of_memory(&document->fault);
    return xml_outline_enter(document->open, &tag, &document->fault);
}

static void enqueue(struct xml_document *document)
{
    if (document->waiting == NULL)
        document->tail = &document->waiting;
    *document->tail = document->open;
    document->tail = &document->open->next;
    document->open = NULL;
    if (++document->waiting_count > MAX_WAITING)
        stop_here(document, FAULT_LIMIT, expansion_limit);
}

/* Frees the key that was given last, and gives the next if one waits. */
static bool dequeue(struct xml_document *document)
{
    xml_outline_free(document->given);
    document->given = document->waiting;
    if (document->given == NULL)
        return false;
    document->waiting = document->given->next;
    document->waiting_count--;
    return true;
}

static bool is_sought(const struct xml_document *document, const char *name)
{
    const enum xml_node root = xml_root_named(xml_local_name(name));
    return root != NODE_COUNT &&
           (root == NODE_SIGNATURE_VALUE) == (document->sought == XML_SIGNATURE_VALUES);
}

static void on_tag_as_written(void *argument, const char *tag, int length)
{
    struct xml_document *document = argument;
    const enum xml_gap gap = xml_doctype_gap_in_tag(&document->doctype, tag, (size_t)length);
    if (gap > document->gap)
        document->gap = gap;
}

/* Without a DOCTYPE, Expat itself refuses an undeclared entity. */
static void find_gap(struct xml_document *document, const char **attributes)
{
    XML_Parser parser = document->parser;
    document->gap = xml_doctype_gap_in_defaults(
        &document->doctype, attributes + XML_GetSpecifiedAttributeCount(parser));
    XML_SetDefaultHandlerExpand(parser, on_tag_as_written);
    XML_DefaultCurrent(parser);
    XML_SetDefaultHandlerExpand(parser, NULL);
}

static void on_start(void *argument, const char *name, const char **attributes)
{
    struct xml_document *document = argument;
    if (has_failed(document))
        return;
    document->has_content = true;
    for (const char **at = attributes; *at != NULL; at++)
        document->work += strlen(*at) + 1;
    if (document->doctype_text.length > 0)
        find_gap(document, attributes);

    if (document->work > FREE_EXPANSION + MAX_WORK * document->input) {
        stop_here(document, FAULT_LIMIT, "default attributes or prefixes are over the limit");
    } else if (!xml_scope_enter(&document->scope, name, attributes,
                                document->gap == XML_GAP_IN_NAMESPACE, &document->fault)) {
        xml_scope_locate(&document->scope, current_line(document), &document->fault);
        stop(document);
    } else if ((document->open != NULL || is_sought(document, name)) &&
               !enter_key_element(document, name, attributes)) {
        stop(document);
    }
}

static void on_end(void *argument, const char *name)
{
    (void)name;
    struct xml_document *document = argument;
    if (has_failed(document))
        return;
    if (document->scope.depth == 0) {
        stop_here(document, FAULT_SYNTAX, "an end tag has no start tag");
        return;
    }
    xml_scope_leave(&document->scope);
    if (document->open != NULL && xml_outline_leave(document->open))
        enqueue(document);
}

static bool contains(const char *text, size_t length, const char *word)
{
    const size_t needed = strlen(word);
    for (const char *at = text, *end = text + length;
         (at = memchr(at, word[0], (size_t)(end - at))) != NULL && (size_t)(end - at) >= needed;
         at++)
        if (memcmp(at, word, needed) == 0)
            return true;
    return false;
}

static void on_text(void *argument, const char *text, int length)
{
    struct xml_document *document = argument;
    if (has_failed(document))
        return;
    if (document->open != NULL) {
        if (!xml_outline_add_text(document->open, text, (size_t)length, &document->fault))
            stop(document);
    } else if (document->quoted_key_line == 0 &&
               (contains(text, (size_t)length, "KeyValue") ||
                contains(text, (size_t)length, "X509Certificate"))) {
        document->quoted_key_line = current_line(document);
    }
}

static void on_skipped_entity(void *argument, const char *name, int is_parameter)
{
    (void)name, (void)is_parameter;
    struct xml_document *document = argument;
    if (!has_failed(document) && document->open != NULL)
        xml_outline_miss_entity(document->open, current_line(document));
}

/* Expat opens nothing itself, and neither does this. */
static int on_external_entity(XML_Parser parser, const char *context, const char *base,
                              const char *system_id, const char *public_id)
{
    (void)context, (void)base, (void)public_id;
    on_skipped_entity(XML_GetUserData(parser), system_id, false);
    return XML_STATUS_OK;
}

static void stop_in_doctype(struct xml_document *document)
{
    fault_locate(&document->fault, "line %zu", current_line(document));
    stop(document);
}

static void on_entity(void *argument, const char *name, int is_parameter, const char *value,
                      int length, const char *base, const char *system_id, const char *public_id,
                      const char *notation)
{
    (void)base, (void)system_id, (void)public_id, (void)notation;
    struct xml_document *document = argument;
    if (!has_failed(document) &&
        !xml_doctype_add_entity(&document->doctype, name, is_parameter != 0, value, (size_t)length,
                                &document->fault))
        stop_in_doctype(document);
}

static void on_doctype_token(void *argument, const char *token, int length)
{
    struct xml_document *document = argument;
    if (!has_failed(document) &&
        !xml_doctype_add_token(&document->doctype, token, (size_t)length, &document->fault))
        stop_in_doctype(document);
}

/* U+2018 to U+201F, or Windows's octets for them, after "=" and as the sieve spells them. */
static bool has_curled_quotes(const char *text, size_t length)
{
    return contains(text, length, "=_E2_80_9") || contains(text, length, "=_9");
}

static bool parse(struct xml_document *document, const void *text, size_t length)
{
    struct fault *fault = &document->fault;
    if (length == 0 || XML_Parse(document->parser, text, (int)length, false) == XML_STATUS_OK)
        return true;
    if (has_failed(document))
        return false;
    const enum XML_Error error = XML_GetErrorCode(document->parser);
    if (error == XML_ERROR_NO_MEMORY)
        return fault_out_of_memory(fault);
    if (error == XML_ERROR_AMPLIFICATION_LIMIT_BREACH)
        fault_set(fault, FAULT_LIMIT, expansion_limit);
    else
        fault_set(fault, FAULT_SYNTAX, "the XML is not well formed: %s",
                  has_curled_quotes(text, length)
                      ? "its quotes are curled, as by a word processor; make them straight"
                      : XML_ErrorString(error));
    return xml_scope_locate(&document->scope, current_line(document), fault);
}

static void *allocate(size_t size)
{
    return OPENSSL_malloc(size);
}

static void *reallocate(void *memory, size_t size)
{
    return OPENSSL_realloc(memory, size);
}

static void release(void *memory)
{
    OPENSSL_free(memory);
}

static bool renew_parser(struct xml_document *document, bool doctype_is_new)
{
    static const XML_Memory_Handling_Suite memory = {allocate, reallocate, release};
    XML_ParserFree(document->parser);
    XML_Parser parser = document->parser = XML_ParserCreate_MM("UTF-8", &memory, NULL);
    if (parser == NULL)
        return fault_out_of_memory(&document->fault);
    document->parsed = 0;
    document->parser_line = 1;

    XML_SetUserData(parser, document);
    XML_SetBillionLaughsAttackProtectionActivationThreshold(parser, FREE_EXPANSION);
    XML_SetBillionLaughsAttackProtectionMaximumAmplification(parser, MAX_EXPANSION);
    XML_SetParamEntityParsing(parser, XML_PARAM_ENTITY_PARSING_ALWAYS); /* the internal ones */
    if (doctype_is_new) {
        XML_SetEntityDeclHandler(parser, on_entity);
        XML_SetDefaultHandlerExpand(parser, on_doctype_token);
    }
    if (!parse(document, document->doctype_text.data, document->doctype_text.length) ||
        !parse(document, wrapper, strlen(wrapper)) ||
        !parse(document, document->scope.tags.data, document->scope.tags.length))
        return false;
    XML_SetDefaultHandlerExpand(parser, NULL);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetSkippedEntityHandler(parser, on_skipped_entity);
    XML_SetExternalEntityRefHandler(parser, on_external_entity);
    return true;
}

static bool take_doctype(struct xml_document *document, const struct xml_piece *piece)
{
    if (document->has_content || document->doctype_text.length > 0)
        return fault_set(&document->fault, FAULT_SYNTAX,
                         "line %zu: a declaration stands elsewhere than in one leading DOCTYPE",
                         piece->line);
    buffer_append(&document->doctype_text, piece->text, piece->length);
    return buffer_check(&document->doctype_text, &document->fault) && renew_parser(document, true);
}

static bool take_piece(struct xml_document *document, const struct xml_piece *piece)
{
    document->piece_line = piece->line;
    document->input += piece->length;
    if (piece->kind == XML_PIECE_DOCTYPE)
        return take_doctype(document, piece);

    /* A renewal never costs more than the input since the last one. */
    const size_t due =
        RENEWAL_INTERVAL + document->doctype_text.length + document->scope.tags.length;
    if ((document->parser == NULL || (document->renewable && document->parsed >= due)) &&
        !renew_parser(document, false))
        return false;
    document->renewable = piece->kind == XML_PIECE_CONTENT;
    document->parsed += piece->length;
    document->parser_line = (size_t)XML_GetCurrentLineNumber(document->parser);
    return parse(document, piece->text, piece->length);
}

/* False at the end, or with a fault. */
static bool advance(struct xml_document *document)
{
    struct xml_piece piece;
    if (has_failed(document) || !xml_sieve_next(&document->sieve, &piece, &document->fault))
        return false;
    if (piece.kind != XML_PIECE_END)
        return take_piece(document, &piece);
    if (document->scope.depth == 0)
        return false;
    fault_set(&document->fault, FAULT_TRUNCATED, "the document ends before the element does");
    return xml_scope_locate(&document->scope, piece.line, &document->fault);
}

enum scan_result xml_document_next(struct xml_document *document,
                                   const struct xml_outline **outline, struct fault *fault)
{
    while (document->waiting == NULL && advance(document))
        continue;
    if (dequeue(document)) {
        *outline = document->given;
        return SCAN_KEY;
    }
    if (!has_failed(document))
        return SCAN_END;
    *fault = document->fault;
    return SCAN_FAULT;
}

size_t xml_document_quoted_key(const struct xml_document *document)
{
    return document->quoted_key_line;
}

struct xml_document *xml_document_open(struct source *source, enum xml_sought sought,
                                       struct fault *fault)
{
    struct xml_document *document = OPENSSL_zalloc(sizeof *document);
    if (document == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    document->sieve.source = source;
    document->sought = sought;
    return document;
}

void xml_document_close(struct xml_document *document)
{
    if (document == NULL)
        return;
    XML_ParserFree(document->parser);
    buffer_free(&document->doctype_text);
    xml_doctype_free(&document->doctype);
    xml_outline_free(document->open);
    while (dequeue(document))
        continue;
    xml_scope_free(&document->scope);
    xml_sieve_free(&document->sieve);
    OPENSSL_free(document);
}
