/* The parameters of SVCB and HTTPS records (RFC 9460 sections 2.1 and 7, and appendix A). */
#include "codecs/text/base64.h"
#include "tool/rrsig/data/fields.h"

#include <stdlib.h>
#include <string.h>

enum parameter_key {
    KEY_MANDATORY,
    KEY_ALPN,
    KEY_NO_DEFAULT_ALPN,
    KEY_PORT,
    KEY_IPV4_HINT,
    KEY_ECH,
    KEY_IPV6_HINT,
    KEY_DOH_PATH, /* RFC 9461 */
    KEY_OHTTP     /* RFC 9540 */
};

enum {
    MOST_PARAMETERS = 256
};

struct parameter {
    uint32_t key;
    bool named; /* or else it is keyNN, whose value is the octets themselves */
    struct word name, value;
};

struct parameters {
    struct parameter list[MOST_PARAMETERS];
    size_t count;
};

static bool parse_key(struct reading *reading, struct word word, uint32_t *key)
{
    static const struct mnemonic names[] = {{"mandatory", KEY_MANDATORY},
                                            {"alpn", KEY_ALPN},
                                            {"no-default-alpn", KEY_NO_DEFAULT_ALPN},
                                            {"port", KEY_PORT},
                                            {"ipv4hint", KEY_IPV4_HINT},
                                            {"ech", KEY_ECH},
                                            {"echconfig", KEY_ECH},
                                            {"ipv6hint", KEY_IPV6_HINT},
                                            {"dohpath", KEY_DOH_PATH},
                                            {"ohttp", KEY_OHTTP},
                                            {0}};
    return word_to_code(word, names, "key", key) ||
           refuse_word(reading, word, "a parameter that is known here, or keyNN");
}

static bool take_parameter(struct reading *reading, struct parameter *parameter)
{
    struct word word;
    if (!take_word(reading, &word))
        return false;
    const bool quote_follows =
        !reading_ended(reading) && reading->rest.text == word.text + word.length;
    parameter->value = word;
    parameter->name = word_split(&parameter->value, "=");
    parameter->named = word.length < 3 || !word_is((struct word){word.text, 3}, "key");
    struct token token;
    if (quote_follows && parameter->name.length + 1 == word.length && take_token(reading, &token))
        parameter->value = token.text;
    for (size_t i = 0; i < parameter->name.length; i++)
        if (word.text[i] >= 'A' && word.text[i] <= 'Z')
            return refuse_word(reading, parameter->name, "in lower case");
    return parse_key(reading, parameter->name, &parameter->key);
}

static int compare_keys(const void *left, const void *right)
{
    const struct parameter *a = left, *b = right;
    return (a->key > b->key) - (a->key < b->key);
}

static const struct parameter *find(const struct parameters *all, uint32_t key)
{
    return bsearch(&(struct parameter){.key = key}, all->list, all->count, sizeof *all->list,
                   compare_keys);
}

/* The keys are sent in order, and each must be among the parameters. */
static bool put_mandatory(struct reading *reading, struct word value, const struct parameters *all)
{
    bool listed[MOST_PARAMETERS] = {false};
    while (value.length > 0) {
        const struct word name = word_split(&value, ",");
        uint32_t key = 0;
        if (!parse_key(reading, name, &key))
            return false;
        const struct parameter *found = find(all, key);
        if (found == NULL || key == KEY_MANDATORY || listed[found - all->list])
            return refuse_word(reading, name, "another parameter of this record, listed once");
        listed[found - all->list] = true;
    }
    for (size_t i = 0; i < all->count; i++)
        if (listed[i])
            append_number(reading->wire, all->list[i].key, 2);
    return true;
}

/* The list has escapes of its own, beneath those of the string. */
static bool put_protocols(struct reading *reading, struct word value)
{
    for (size_t at = 0; at <= value.length; at++) {
        uint8_t name[UINT8_MAX];
        size_t length = 0;
        for (; at < value.length && value.text[at] != ','; at++) {
            at += value.text[at] == '\\';
            if (at == value.length || length == sizeof name)
                return refuse_word(reading, value, "a list of protocols");
            name[length++] = (uint8_t)value.text[at];
        }
        if (length == 0)
            return refuse_word(reading, value, "a list of protocols");
        append_number(reading->wire, length, 1);
        buffer_append(reading->wire, name, length);
    }
    return true;
}

static bool put_addresses(struct reading *reading, struct word value, size_t size)
{
    while (value.length > 0) {
        uint8_t address[16];
        if (!decode_address(reading, address, size, word_split(&value, ",")))
            return false;
        buffer_append(reading->wire, address, size);
    }
    return true;
}

static bool put_value(struct reading *reading, const struct parameter *parameter, struct word value,
                      const struct parameters *all)
{
    const uint32_t key = parameter->key;
    uint32_t port = 0;
    if (!parameter->named || key == KEY_DOH_PATH) {
        buffer_append(reading->wire, value.text, value.length);
        return true;
    }
    if (key == KEY_NO_DEFAULT_ALPN || key == KEY_OHTTP)
        return value.length == 0 ||
               refuse_word(reading, parameter->name, "a parameter with a value");
    if (key == KEY_ECH)
        return base64_decode(reading->wire, value.text, value.length, reading->fault);
    if (key == KEY_ALPN)
        return put_protocols(reading, value);
    if (value.length == 0 || value.text[value.length - 1] == ',')
        return refuse_word(reading, parameter->name, "given a whole value");
    if (key == KEY_MANDATORY)
        return put_mandatory(reading, value, all);
    if (key != KEY_PORT)
        return put_addresses(reading, value, key == KEY_IPV4_HINT ? 4 : 16);
    if (!word_to_number(value, UINT16_MAX, &port))
        return refuse_word(reading, value, "a port");
    append_number(reading->wire, port, 2);
    return true;
}

static void print_parameter(struct reading *reading, const struct parameter *parameter,
                            struct word value)
{
    print_word(reading, word_is(parameter->name, "echconfig") ? word_of("ech") : parameter->name);
    if (value.length == 0)
        return;
    buffer_append_octet(reading->text, '=');
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+/=,.:-";
    if (strspn(value.text, plain) == value.length)
        buffer_append(reading->text, value.text, value.length);
    else
        append_quoted(reading->text, (const uint8_t *)value.text, value.length);
}

static bool put_parameter(struct reading *reading, const struct parameter *parameter,
                          const struct parameters *all)
{
    struct buffer *wire = reading->wire, octets = {0};
    append_number(wire, parameter->key, 2);
    append_number(wire, 0, 2);
    const size_t start = wire->length;
    const bool decoded = decode_string(reading, &octets, parameter->value);
    const struct word value = {octets.length > 0 ? (const char *)octets.data : "", octets.length};
    const bool put =
        decoded && put_value(reading, parameter, value, all) && buffer_check(wire, reading->fault);
    if (put) {
        wire->data[start - 2] = (uint8_t)((wire->length - start) >> 8);
        wire->data[start - 1] = (uint8_t)(wire->length - start);
        print_parameter(reading, parameter, value);
    }
    buffer_free(&octets);
    return put;
}

bool read_service_params(struct reading *reading)
{
    struct parameters all = {.count = 0};
    for (; !reading_ended(reading); all.count++) {
        if (all.count == MOST_PARAMETERS)
            return fault_set(reading->fault, FAULT_LIMIT, "more than %d parameters",
                             MOST_PARAMETERS);
        if (!take_parameter(reading, &all.list[all.count]))
            return false;
    }
    qsort(all.list, all.count, sizeof *all.list, compare_keys);
    for (size_t i = 0; i < all.count; i++) {
        if (i > 0 && all.list[i].key == all.list[i - 1].key)
            return refuse_word(reading, all.list[i].name, "given only once");
        if (!put_parameter(reading, &all.list[i], &all))
            return false;
    }
    return find(&all, KEY_NO_DEFAULT_ALPN) == NULL || find(&all, KEY_ALPN) != NULL ||
           fault_set(reading->fault, FAULT_SYNTAX, "no-default-alpn needs alpn");
}
