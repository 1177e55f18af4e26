#include "codecs/jose/document.h"

#include "codecs/find/lookalike.h"
#include "codecs/find/nested.h"
#include "codecs/jose/jwk.h"
#include "codecs/text/digits.h"
#include "codecs/text/unwrap.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    LEAST_WORD = 16,
    LEAST_STRING = 32 /* characters: no key is shorter */
};

struct document {
    struct source *source;
    struct quest quest;
    struct buffer whole;
    /* Binary formats get a second pass, if the first finds nothing: JSON often has a key twice. */
    enum reach reach;
    size_t at;            /* after the current value; values may follow each other */
    size_t counted, line; /* the line at `counted` */
    struct json json;
    size_t strings_read;
    size_t token; /* the next to look at */
    bool found;
    struct fault passed_over; /* the first JWK that is not ours */

    struct jwk jwk;       /* the current key, */
    struct nested nested; /* unless this is open */
    struct buffer string; /* what it reads; empty for the text after the JSON */
};

static void close_document(void *state)
{
    struct document *document = state;
    nested_close(&document->nested);
    buffer_free(&document->string);
    json_clear(&document->json);
    buffer_free(&document->whole);
    OPENSSL_free(document);
}

static void start_pass(struct document *document, enum reach reach)
{
    document->reach = reach;
    document->at = document->counted = document->strings_read = 0;
    document->line = 1;
}

void *json_document_open(struct source *source, const struct quest *quest, struct fault *fault)
{
    const uint8_t *head;
    size_t length;
    if (!source_head(source, &head, &length, fault))
        return NULL;
    struct document *document = OPENSSL_zalloc(sizeof *document);
    if (document == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    document->source = source;
    document->quest = *quest;
    /* The secure heap is small. What is longer is wiped all the same. */
    document->whole.secure = document->string.secure = length < SOURCE_HEAD_SIZE / 4;
    start_pass(document, REACH_TEXT);
    if (source_read_all(source, &document->whole, JSON_SIZE_LIMIT, fault))
        return document;
    close_document(document);
    return NULL;
}

static struct text text_from(const struct document *document, size_t at)
{
    return (struct text){document->whole.data + at, document->whole.length - at};
}

static void move_line_to(struct document *document, const uint8_t *place)
{
    const size_t at = (size_t)(place - document->whole.data);
    document->line += text_count_lines(text_from(document, 0), document->counted, at);
    document->counted = at;
}

static bool locate(const struct document *document, struct fault *fault)
{
    if (document->string.length > 0)
        return fault_locate(fault, "in the JSON string on line %zu", document->line);
    return false; /* the text after the JSON has the file's line numbers */
}

/* Broken JSON is ours only if it is meant to hold a key. */
static bool parse_value(struct document *document, struct fault *fault)
{
    struct json *json = &document->json;
    const struct text rest = text_from(document, document->at);
    document->token = 0;
    if (json_parse(json, rest, fault)) {
        document->at += json->text.length;
        return true;
    }
    move_line_to(document, rest.octets + json->text.length);
    if (fault->rule != FAULT_MEMORY && !document->found && !text_has(rest, "\"kty\"") &&
        !text_has(rest, "-----BEGIN ") && !nested_xml_may_hold_key(rest))
        fault->rule = FAULT_NO_KEY;
    return fault_locate(fault, "line %zu", document->line);
}

/* Any key has a long word, unless it is hex in groups, alone or as in RFC 3597. */
static bool is_worth_reading(struct text text)
{
    size_t word = 0;
    for (size_t at = 0; at < text.length && word < LEAST_WORD; at++)
        word = layout_of(text.octets[at]) == LAYOUT_DIGIT ? word + 1 : 0;
    return text.length >= LEAST_STRING && (word == LEAST_WORD || text_has(text, "\\# ") ||
                                           wrapping_survey(text.octets, text.length).hex);
}

static bool open_text(struct document *document, struct text text, size_t lines_before,
                      struct fault *fault)
{
    if (document->quest.format == &format_jwk || !is_worth_reading(text))
        return true;
    if (++document->strings_read > JSON_STRING_LIMIT)
        return fault_set(fault, FAULT_LIMIT,
                         "line %zu: the JSON has more than %d strings that could be keys",
                         document->line, JSON_STRING_LIMIT);
    return nested_open(&document->nested, document->source, text, lines_before, document->reach,
                       document->quest.options, fault);
}

/* What follows the last value may be a prompt, or a key in another format. */
static bool take_next_value(struct document *document, struct fault *fault)
{
    const struct text rest = text_from(document, document->at);
    if (json_begins(rest) || document->at == 0)
        return parse_value(document, fault);
    move_line_to(document, rest.octets);
    document->at = document->whole.length;
    buffer_free(&document->string);
    return open_text(document, rest, document->line - 1, fault);
}

static bool take_string(struct document *document, size_t token, struct fault *fault)
{
    struct buffer *string = &document->string;
    if (json_text_of(&document->json, token).length < LEAST_STRING)
        return true;
    buffer_free(string);
    return json_unescape(string, &document->json, token, fault) &&
           open_text(document, (struct text){string->data, string->length}, 0, fault);
}

/* Nothing else in a JWK is looked at: the certificates of x5c hold its issuers' keys. */
static bool take_object(struct document *document, size_t token, struct fault *fault)
{
    if (!jwk_find(&document->jwk, &document->json, token))
        return false;
    document->token = json_skip(&document->json, token);
    if (jwk_is_ours(&document->jwk, &document->json, fault))
        return quest_takes(&document->quest, &format_jwk);
    if (document->passed_over.rule == FAULT_NONE) {
        document->passed_over = *fault;
        fault_locate(&document->passed_over, "line %zu", document->line);
    }
    return false;
}

static enum scan_result next_in_pass(struct document *document, struct key_origin *origin,
                                     struct fault *fault)
{
    for (bool going = true; going;) {
        const enum scan_result result =
            nested_next(&document->nested, &document->quest, origin, fault);
        if (result == SCAN_FAULT)
            locate(document, fault);
        if (result == SCAN_KEY && document->string.length > 0)
            origin->line = document->line;
        if (result != SCAN_END)
            return result;
        if (document->token >= document->json.count) {
            if (document->at == document->whole.length)
                return SCAN_END;
            going = take_next_value(document, fault);
            continue;
        }
        const size_t token = document->token++;
        const enum json_type type = json_type_of(&document->json, token);
        move_line_to(document, json_text_of(&document->json, token).octets);
        if (type == JSON_OBJECT && take_object(document, token, fault)) {
            memset(origin, 0, sizeof *origin);
            origin->line = document->line;
            origin->format = &format_jwk;
            return SCAN_KEY;
        }
        going = type != JSON_STRING || take_string(document, token, fault);
    }
    return SCAN_FAULT;
}

static void explain_no_key(const struct document *document, struct fault *fault)
{
    if (document->passed_over.rule != FAULT_NONE)
        *fault = document->passed_over;
    else if (document->quest.format == &format_jwk)
        fault_set(fault, FAULT_NO_KEY, "the JSON holds no JWK: no object has a \"kty\"");
    else if (quest_is_for_number(&document->quest))
        fault_set(fault, FAULT_NO_KEY,
                  "the input is JSON, in which no %s is looked for, as any "
                  "digest would pass for one: give its string alone",
                  document->quest.format->name);
    else if (source_is_nested(document->source) ||
             !lookalike_explain_marks(fault, text_from(document, 0)))
        fault_set(fault, FAULT_NO_KEY,
                  "the JSON holds no JWK (an object with a \"kty\"), and no string with a key%s",
                  document->quest.options->curve == NULL
                      ? "; a bare point needs --curve or the setting `curve`"
                      : "");
}

static enum scan_result next_key(void *state, struct key_origin *origin, struct fault *fault)
{
    struct document *document = state;
    enum scan_result result = next_in_pass(document, origin, fault);
    if (result == SCAN_END && !document->found && document->reach == REACH_TEXT &&
        document->quest.reach > REACH_TEXT) {
        start_pass(document, REACH_SURE);
        result = next_in_pass(document, origin, fault);
    }
    document->found |= result == SCAN_KEY;
    if (result != SCAN_END || document->found)
        return result;
    explain_no_key(document, fault);
    return SCAN_FAULT;
}

static bool load_key(void *state, struct key *key, struct fault *fault)
{
    const struct document *document = state;
    if (document->nested.finder != NULL)
        return finder_load(document->nested.finder, key, fault) || locate(document, fault);
    return jwk_load(key, &document->jwk, &document->json, document->quest.options, fault) ||
           fault_locate(fault, "line %zu", document->line);
}

static void *open_jwks(struct source *source, const struct codec_options *options,
                       struct fault *fault)
{
    return json_document_open(source, &(struct quest){&format_jwk, REACH_TEXT, options}, fault);
}

static bool recognise(const uint8_t *head, size_t length)
{
    return json_begins((struct text){head, length});
}

static const struct scanner scanner = {open_jwks, next_key, load_key, close_document};

static const struct key_set jwk_set = {"{\"keys\":[\n", ",\n", "\n]}\n"};

const struct format format_jwk = {
    .name = "jwk",
    .summary = "a JSON Web Key or a set of them, on P-256, P-384, P-521 or secp256k1",
    .text = true,
    .holds_public = true,
    .holds_private = true,
    .set = &jwk_set,
    .recognise = recognise,
    .scanner = &scanner,
    .write = jwk_write,
};
