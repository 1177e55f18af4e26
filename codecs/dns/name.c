#include "codecs/dns/name.h"

#include <stdio.h>
#include <string.h>

enum {
    LABEL_LIMIT = 63
};

static bool refuse(struct word text, const char *why, struct fault *fault)
{
    return fault_set(fault, FAULT_SYNTAX, "the name '%.*s' %s", WORD_QUOTED(text), why);
}

/* Appends the labels, without the root's. */
static bool read_labels(struct dns_name *name, bool *absolute, struct word text,
                        struct fault *fault)
{
    for (struct word rest = text; rest.length > 0;) {
        const size_t label = name->length++;
        while (rest.length > 0 && rest.text[0] != '.') {
            if (name->length >= DNS_NAME_SIZE - 1)
                return refuse(text, "is longer than 255 octets", fault);
            uint8_t *octet = &name->octets[name->length++];
            if (rest.text[0] != '\\') {
                *octet = (uint8_t)*rest.text++;
                rest.length--;
            } else if (!word_take_octet(&rest, octet)) {
                return refuse(text, "has an escape that is neither \\X nor \\DDD", fault);
            }
        }
        const size_t length = name->length - label - 1;
        if (length == 0)
            return refuse(text, "has an empty label", fault);
        if (length > LABEL_LIMIT)
            return refuse(text, "has a label of more than 63 octets", fault);
        name->octets[label] = (uint8_t)length;
        *absolute = rest.length > 0;
        rest = (struct word){rest.text + *absolute, rest.length - *absolute};
    }
    return true;
}

bool dns_name_parse(struct dns_name *name, struct word text, const struct dns_name *origin,
                    struct fault *fault)
{
    static const struct dns_name root = {.length = 1};
    struct dns_name parsed = {0};
    bool absolute = word_is(text, ".");
    if (!absolute && !read_labels(&parsed, &absolute, text, fault))
        return false;

    const struct dns_name *rest =
        absolute || origin == NULL || origin->length == 0 ? &root : origin;
    if (parsed.length + rest->length > DNS_NAME_SIZE)
        return refuse(text, "is longer than 255 octets with its origin", fault);
    memcpy(parsed.octets + parsed.length, rest->octets, rest->length);
    parsed.length += rest->length;
    *name = parsed;
    return true;
}

bool dns_name_from_setting(struct dns_name *name, const char *text, struct fault *fault)
{
    name->length = 0;
    return text[0] == '\0' || dns_name_parse(name, word_of(text), NULL, fault);
}

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static bool is_plain(uint8_t c)
{
    return is_letter((char)c) || word_is_digit((char)c) || c == '-' || c == '_' || c == '*';
}

bool dns_name_is_absolute(struct word text)
{
    size_t backslashes = 0;
    while (backslashes + 2 <= text.length && text.text[text.length - 2 - backslashes] == '\\')
        backslashes++;
    return text.length > 0 && text.text[text.length - 1] == '.' && backslashes % 2 == 0;
}

static bool is_plain_within(struct word text, size_t at, bool escapes)
{
    const char c = text.text[at], *next = at + 1 < text.length ? &text.text[at + 1] : ".";
    if (c == '*') /* or else it is markdown's */
        return at == 0 && *next == '.';
    if (at == 0) /* a diff begins its lines with '-' */
        return c == '.' || (c != '-' && is_plain((uint8_t)c));
    if (c == '/') /* RFC 2317 */
        return word_is_digit(text.text[at - 1]) && word_is_digit(*next);
    /* ldns leaves these three as they are. */
    return c == '.' || is_plain((uint8_t)c) || c == '"' || (escapes && (c == '$' || c == '@'));
}

bool dns_name_is_plain(struct word text)
{
    const bool escapes = memchr(text.text, '\\', text.length) != NULL;
    if (dns_name_is_absolute(text) &&
        word_to_number((struct word){text.text, text.length - 1}, UINT32_MAX, &(uint32_t){0}))
        return false; /* "1." numbers an item of a list */
    for (size_t at = 0; at < text.length; at++) {
        if (is_letter(text.text[at]) || word_is_digit(text.text[at]))
            continue;
        if (text.text[at] != '\\' && !is_plain_within(text, at, escapes))
            return false;
        /* An escaped letter is a program's \n or \t, or a path. */
        if (text.text[at] == '\\' && ++at < text.length && is_letter(text.text[at]))
            return false;
    }
    return true;
}

void dns_name_to_text(char text[DNS_NAME_TEXT_SIZE], const struct dns_name *name)
{
    size_t used = 0;
    for (size_t at = 0; at + 1 < name->length; text[used++] = '.') {
        const size_t last = at + name->octets[at];
        for (at++; at <= last; at++) {
            const uint8_t octet = name->octets[at];
            if (is_plain(octet))
                text[used++] = (char)octet;
            else
                used += (size_t)snprintf(text + used, DNS_NAME_TEXT_SIZE - used, "\\%03u", octet);
        }
    }
    if (name->length == 1)
        text[used++] = '.';
    text[used] = '\0';
}

void dns_name_append_text(struct buffer *out, const struct dns_name *name)
{
    const size_t start = out->length;
    char *text = (char *)buffer_extend(out, DNS_NAME_TEXT_SIZE);
    if (text == NULL)
        return;
    dns_name_to_text(text, name);
    out->length = start + strlen(text);
}

bool dns_name_equal(const struct dns_name *a, const struct dns_name *b)
{
    return a->length == b->length && memcmp(a->octets, b->octets, a->length) == 0;
}

/* A label's length is at most 63, and so never taken for a letter. */
void dns_name_to_lower_case(struct dns_name *name)
{
    for (size_t i = 0; i < name->length; i++)
        if (name->octets[i] >= 'A' && name->octets[i] <= 'Z')
            name->octets[i] += 'a' - 'A';
}
