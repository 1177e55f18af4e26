#include "codecs/jose/json.h"

#include "codecs/text/digits.h"
#include "codecs/text/unicode.h"

#include <openssl/crypto.h>
#include <string.h>
#include <strings.h>

#define JSMN_STATIC
#define JSMN_STRICT
#define JSMN_PARENT_LINKS /* without them, closing a bracket takes time by the tokens before it */
#include <jsmn.h>

enum {
    ESCAPE_SIZE = 6, /* \uXXXX */
    LONGEST_WORD = 12
};

static const jsmntok_t *token_at(const struct json *json, size_t token)
{
    return (const jsmntok_t *)json->tokens + token;
}

static uint8_t layout_at(struct text text, size_t at)
{
    return at < text.length ? layout_of(text.octets[at]) : '\0';
}

/* After the closing quote of the string that opens here, or 0. */
static size_t string_end(struct text text, size_t at)
{
    for (at++; at < text.length; at++) {
        const uint8_t layout = layout_at(text, at);
        if (layout == '"')
            return at + 1;
        at += layout == '\\';
    }
    return 0;
}

/* After the comment that opens here, or `at`. */
static size_t comment_end(struct text text, size_t at)
{
    if (text_has_at(text, at, "//"))
        return text_find(text, at, "\n");
    if (!text_has_at(text, at, "/*"))
        return at;
    const size_t end = text_find(text, at + 2, "*/");
    return end < text.length ? end + 2 : end;
}

bool json_begins(struct text text)
{
    const size_t at = text_skip_space(text, 0);
    const uint8_t first = layout_at(text, at);
    if (first == '"') {
        const size_t end = string_end(text, at);
        return end > 0 && text_skip_space(text, end) == text.length;
    }
    if (first != '{' && first != '[')
        return false;
    const size_t next = text_skip_space(text, at + 1);
    const uint8_t second = layout_at(text, next);
    return second == '"' || comment_end(text, next) > next ||
           (first == '[' ? second == '{' || second == '[' : second == '}');
}

enum extent {
    EXTENT_WHOLE,
    EXTENT_CUT_SHORT,
    EXTENT_TOO_DEEP
};

/* Walks to the end of the value. Blanks out the comments in `layout`, unless that is NULL. */
static enum extent walk(size_t *end, struct text text, uint8_t *layout)
{
    size_t depth = 0;
    *end = text_skip_space(text, 0);
    while (*end < text.length) {
        const size_t at = *end, after_comment = comment_end(text, at);
        const uint8_t c = layout_at(text, at);
        if (after_comment > at && layout != NULL)
            memset(layout + at, ' ', after_comment - at);
        const size_t next = c == '"' ? string_end(text, at) : after_comment + (after_comment == at);
        if (next == 0)
            break;
        *end = next;
        if ((c == '{' || c == '[') && ++depth > JSON_DEPTH_LIMIT)
            return EXTENT_TOO_DEEP;
        depth -= (c == '}' || c == ']') && depth > 0;
        if (depth == 0)
            return EXTENT_WHOLE;
    }
    return EXTENT_CUT_SHORT;
}

size_t json_measure(struct text text)
{
    size_t end;
    return walk(&end, text, NULL) == EXTENT_WHOLE ? end : 0;
}

static bool refuse_at(struct json *json, size_t at, struct fault *fault)
{
    const uint8_t layout = layout_at(json->text, at);
    json->text.length = at;
    if (layout > ' ' && layout <= '~' && layout != LAYOUT_DIGIT)
        return fault_set(fault, FAULT_SYNTAX, "the JSON has '%c' where none belongs", layout);
    return fault_set(fault, FAULT_SYNTAX, "the JSON has %s outside straight double quotes",
                     layout == LAYOUT_DIGIT ? "a word" : "a character");
}

/* jsmn lets a colon or a comma be missing. Then a name has no value, or too many. */
static bool check_members(struct json *json, struct fault *fault)
{
    for (size_t i = 1; i < json->count; i++) {
        const jsmntok_t *token = token_at(json, i);
        const bool is_name = json_type_of(json, i) == JSON_NAME;
        const bool holds = token->type == JSMN_OBJECT || token->type == JSMN_ARRAY;
        if (token->parent >= 0 && (holds ? !is_name : token->size == is_name) &&
            (!is_name || (i + 1 < json->count && token_at(json, i + 1)->parent == (int)i)))
            continue;
        json->text.length = (size_t)token->start;
        return fault_set(fault, FAULT_SYNTAX, "the JSON lacks a colon or a comma");
    }
    return true;
}

static bool tokenise(struct json *json, const char *layout, struct fault *fault)
{
    jsmn_parser parser;
    jsmn_init(&parser);
    const int count = jsmn_parse(&parser, layout, json->text.length, NULL, 0);
    if (count > JSON_TOKEN_LIMIT)
        return fault_set(fault, FAULT_LIMIT, "the JSON has more than %d names and values",
                         JSON_TOKEN_LIMIT);
    if (count <= 0)
        return refuse_at(json, parser.pos, fault);
    json->tokens = OPENSSL_malloc((size_t)count * sizeof(jsmntok_t));
    if (json->tokens == NULL)
        return fault_out_of_memory(fault);
    jsmn_init(&parser);
    if (jsmn_parse(&parser, layout, json->text.length, json->tokens, (unsigned)count) != count)
        return refuse_at(json, parser.pos, fault);
    json->count = (size_t)count;
    return check_members(json, fault);
}

bool json_parse(struct json *json, struct text text, struct fault *fault)
{
    json_clear(json);
    json->text.octets = text.octets;
    const enum extent extent = walk(&json->text.length, text, NULL);
    if (extent == EXTENT_TOO_DEEP)
        return fault_set(fault, FAULT_LIMIT, "the JSON is nested more than %d deep",
                         JSON_DEPTH_LIMIT);
    if (extent == EXTENT_CUT_SHORT)
        return fault_set(fault, FAULT_TRUNCATED,
                         "the JSON ends before its last bracket or quote is closed");
    size_t length = json->text.length;
    uint8_t *layout = OPENSSL_malloc(length);
    if (layout == NULL)
        return fault_out_of_memory(fault);
    for (size_t at = 0; at < length; at++)
        layout[at] = layout_of(text.octets[at]); /* "f" may begin a value, and follow a "\" */
    (void)walk(&length, json->text, layout);
    const bool parsed = tokenise(json, (const char *)layout, fault);
    OPENSSL_free(layout);
    if (!parsed)
        json->count = 0;
    return parsed;
}

void json_clear(struct json *json)
{
    OPENSSL_free(json->tokens);
    *json = (struct json){0};
}

enum json_type json_type_of(const struct json *json, size_t token)
{
    const jsmntok_t *found = token_at(json, token);
    if (found->parent >= 0 && token_at(json, (size_t)found->parent)->type == JSMN_OBJECT)
        return JSON_NAME;
    return found->type == JSMN_OBJECT   ? JSON_OBJECT
           : found->type == JSMN_ARRAY  ? JSON_ARRAY
           : found->type == JSMN_STRING ? JSON_STRING
                                        : JSON_OTHER;
}

struct text json_text_of(const struct json *json, size_t token)
{
    const jsmntok_t *found = token_at(json, token);
    return (struct text){json->text.octets + found->start, (size_t)(found->end - found->start)};
}

size_t json_skip(const struct json *json, size_t token)
{
    size_t next = token + 1;
    while (next < json->count && token_at(json, next)->start < token_at(json, token)->end)
        next++;
    return next;
}

/* Some writers escape "/" or "+", so the character is found without a branch. */
static size_t put_escaped(uint8_t *to, size_t *count, const uint8_t *escape, size_t left)
{
    const uint8_t c = escape[1];
    if (left < ESCAPE_SIZE || !declassify_bool(c == 'u')) {
        const uint32_t n = mask_equal(c, 'n'), r = mask_equal(c, 'r');
        const uint32_t blank = mask_equal(c, 't') | mask_equal(c, 'f') | mask_equal(c, 'b');
        *to = (uint8_t)((n & '\n') | (r & '\r') | (blank & '\t') | (~(n | r | blank) & c));
        *count = 1;
        return 2;
    }
    uint8_t unit[2];
    for (size_t i = 0; i < sizeof unit; i++)
        unit[i] =
            (uint8_t)((hex_rank(escape[2 + 2 * i]) - 1) << 4 | (hex_rank(escape[3 + 2 * i]) - 1));
    (void)encoding_to_utf8(&(struct encoding){2, true, 0}, to, count, unit, sizeof unit);
    return ESCAPE_SIZE;
}

/* Writes no more octets than it reads. */
static size_t unescape(uint8_t *to, struct text text)
{
    size_t written = 0;
    for (size_t at = 0; at < text.length;) {
        size_t count = 1;
        if (layout_at(text, at) == '\\' && at + 1 < text.length)
            at += put_escaped(to + written, &count, text.octets + at, text.length - at);
        else
            to[written] = text.octets[at++];
        written += count;
    }
    return written;
}

bool json_is(const struct json *json, size_t token, const char *word)
{
    uint8_t plain[ESCAPE_SIZE * LONGEST_WORD];
    const struct text text = json_text_of(json, token);
    const size_t length = strlen(word);
    return token_at(json, token)->type == JSMN_STRING && length <= LONGEST_WORD &&
           text.length <= ESCAPE_SIZE * length && unescape(plain, text) == length &&
           strncasecmp((const char *)plain, word, length) == 0;
}

bool json_unescape(struct buffer *out, const struct json *json, size_t token, struct fault *fault)
{
    const struct text text = json_text_of(json, token);
    const size_t start = out->length;
    uint8_t *to = buffer_extend(out, text.length);
    if (to == NULL)
        return fault_out_of_memory(fault);
    out->length = start + unescape(to, text);
    out->data[out->length] = '\0';
    return true;
}
