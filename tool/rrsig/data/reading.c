#include "tool/rrsig/data/reading.h"

#include <arpa/inet.h>
#include <inttypes.h>
#include <openssl/crypto.h>
#include <string.h>

bool reading_ended(const struct reading *reading)
{
    return reading->rest.length == 0;
}

/* The lexer has left one space between words, and has closed every quote. */
bool take_token(struct reading *reading, struct token *token)
{
    const struct word rest = reading->rest;
    *token = (struct token){rest, rest.length > 0 && rest.text[0] == '"'};
    if (rest.length == 0)
        return fault_set(reading->fault, FAULT_SYNTAX, "the data ends too early");
    size_t end = token->quoted;
    while (end < rest.length && rest.text[end] != '"' && (token->quoted || rest.text[end] != ' '))
        end += rest.text[end] == '\\' && end + 1 < rest.length ? 2 : 1;
    token->text = (struct word){rest.text + token->quoted, end - token->quoted};
    end += token->quoted && end < rest.length;
    end += end < rest.length && rest.text[end] == ' ';
    reading->rest = (struct word){rest.text + end, rest.length - end};
    return true;
}

bool take_word(struct reading *reading, struct word *word)
{
    struct token token;
    const bool taken = take_token(reading, &token);
    *word = token.text;
    return taken &&
           (!token.quoted || fault_set(reading->fault, FAULT_SYNTAX,
                                       "'%.*s' may not stand in quotes", WORD_QUOTED(*word)));
}

bool refuse_word(struct reading *reading, struct word word, const char *wanted)
{
    return fault_set(reading->fault, FAULT_SYNTAX, "'%.*s%s' is not %s", WORD_QUOTED(word),
                     word.length > 40 ? "..." : "", wanted);
}

void print_word(struct reading *reading, struct word word)
{
    buffer_append_octet(reading->text, ' ');
    buffer_append(reading->text, word.text, word.length);
}

bool take_number(struct reading *reading, uint32_t most, uint32_t *value)
{
    struct word word;
    if (!take_word(reading, &word))
        return false;
    if (!word_to_number(word, most, value))
        return fault_set(reading->fault, FAULT_SYNTAX, "'%.*s' is not a number from 0 to %" PRIu32,
                         WORD_QUOTED(word), most);
    buffer_printf(reading->text, " %" PRIu32, *value);
    return true;
}

void append_number(struct buffer *out, size_t value, size_t width)
{
    while (width-- > 0)
        buffer_append_octet(out, (uint8_t)(value >> 8 * width));
}

bool decode_string(struct reading *reading, struct buffer *out, struct word text)
{
    for (struct word rest = text; rest.length > 0;) {
        uint8_t octet;
        if (!word_take_octet(&rest, &octet))
            return refuse_word(reading, text, "a string: an escape is neither \\X nor \\DDD");
        buffer_append_octet(out, octet);
    }
    return buffer_check(out, reading->fault);
}

bool decode_hex(struct reading *reading, struct word text, char separator)
{
    unsigned digits = 0, value = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (text.text[i] == separator)
            continue;
        const int digit = OPENSSL_hexchar2int((unsigned char)text.text[i]);
        if (digit < 0)
            return refuse_word(reading, text, "hexadecimal");
        value = value << 4 | (unsigned)digit;
        if (++digits % 2 == 0)
            buffer_append_octet(reading->wire, (uint8_t)value);
    }
    if (digits % 2 != 0)
        return fault_set(reading->fault, FAULT_SYNTAX, "the count of hexadecimal digits is odd");
    return (digits > 0 || refuse_word(reading, text, "hexadecimal")) &&
           buffer_check(reading->wire, reading->fault);
}

bool decode_address(struct reading *reading, uint8_t *octets, size_t size, struct word text)
{
    char address[INET6_ADDRSTRLEN];
    const bool four = size == sizeof(struct in_addr);
    return (word_copy(address, sizeof address, text) &&
            inet_pton(four ? AF_INET : AF_INET6, address, octets) == 1) ||
           refuse_word(reading, text, four ? "data of an IPv4 address" : "data of an IPv6 address");
}

void append_quoted(struct buffer *out, const uint8_t *octets, size_t length)
{
    buffer_append_octet(out, '"');
    for (size_t i = 0; i < length; i++) {
        if (octets[i] == '"' || octets[i] == '\\')
            buffer_append_octet(out, '\\');
        if (octets[i] < ' ' || octets[i] > '~')
            buffer_printf(out, "\\%03d", octets[i]);
        else
            buffer_append_octet(out, octets[i]);
    }
    buffer_append_octet(out, '"');
}

bool word_copy(char *text, size_t size, struct word word)
{
    if (word.length >= size || memchr(word.text, '\0', word.length) != NULL)
        return false;
    memcpy(text, word.text, word.length);
    text[word.length] = '\0';
    return true;
}
