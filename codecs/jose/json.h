/*
 * JSON (RFC 8259) as a row of tokens, in the order of the text. jsmn tokenises only the text's
 * layout, in which all digits of base64 are one letter, so it never sees a private key.
 */
#ifndef CODECS_JOSE_JSON_H
#define CODECS_JOSE_JSON_H

#include "codecs/buffer.h"
#include "codecs/text/search.h"

enum {
    JSON_SIZE_LIMIT = 16 * 1024 * 1024, /* octets of a whole input */
    JSON_TOKEN_LIMIT = 1024 * 1024,     /* names and values in one outermost value */
    JSON_STRING_LIMIT = 128 * 1024,     /* strings that are read for a key: each costs a reader */
    JSON_DEPTH_LIMIT = 64
};

enum json_type {
    JSON_OBJECT,
    JSON_ARRAY,
    JSON_STRING,
    JSON_NAME, /* of a member, whose value is the next token */
    JSON_OTHER
};

/* One outermost value. A zeroed struct has no tokens. */
struct json {
    struct text text;
    void *tokens; /* jsmn's, whose type has no tag */
    size_t count;
};

/* Whether an object, an array of objects or strings, or a string that is all the text, begins. */
bool json_begins(struct text text);

/* The length of the object, array or string at the start of a text, or 0 if it has no end. */
size_t json_measure(struct text text);

/*
 * Tokenises that value, which outlives `json`. Comments as in JavaScript are passed over. After a
 * fault, the length of `json->text` is its place.
 */
bool json_parse(struct json *json, struct text text, struct fault *fault);
void json_clear(struct json *json);

enum json_type json_type_of(const struct json *json, size_t token);
struct text json_text_of(const struct json *json, size_t token); /* without a string's quotes */

/* The token after this one and all that it holds. */
size_t json_skip(const struct json *json, size_t token);

/* Whether a string or a name is a short word, in any letter case. Not for secrets. */
bool json_is(const struct json *json, size_t token, const char *word);

/* Appends a string's characters, in UTF-8. Only where its escapes stand is public. */
bool json_unescape(struct buffer *out, const struct json *json, size_t token, struct fault *fault);

#endif
