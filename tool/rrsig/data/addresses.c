/* Types whose fields depend on each other, most of them for some kind of address. */
#include "tool/rrsig/data/fields.h"

enum {
    IPV4_OCTETS = 4,
    IPV6_OCTETS = 16,
    IPV6_BITS = 128
};

/* RFC 4025 section 2.3. */
enum gateway {
    GATEWAY_NONE,
    GATEWAY_IPV4,
    GATEWAY_IPV6,
    GATEWAY_NAME
};

/* RFC 2874 section 3.1. The prefix's bits are not sent. */
bool read_a6(struct reading *reading)
{
    uint32_t prefix = 0;
    if (!take_number(reading, IPV6_BITS, &prefix))
        return false;
    append_number(reading->wire, prefix, 1);
    if (prefix < IPV6_BITS) {
        struct word word;
        uint8_t address[IPV6_OCTETS] = {0};
        if (!take_word(reading, &word) || !decode_address(reading, address, sizeof address, word))
            return false;
        print_word(reading, word);
        address[prefix / 8] &= (uint8_t)(0xff >> prefix % 8);
        buffer_append(reading->wire, address + prefix / 8, sizeof address - prefix / 8);
    }
    return prefix == 0 || read_name(reading);
}

/* RFC 3123 section 5: [!]family:address/prefix. */
static bool read_apl_item(struct reading *reading)
{
    struct word word;
    if (!take_word(reading, &word))
        return false;
    const bool negated = word.text[0] == '!';
    struct word rest = {word.text + negated, word.length - negated};
    const struct word family_text = word_split(&rest, ":"), address_text = word_split(&rest, "/");
    uint32_t family = 0, prefix = 0;
    const bool has_family = word_to_number(family_text, 2, &family) && family > 0;
    size_t length = family == 1 ? IPV4_OCTETS : IPV6_OCTETS;
    if (!has_family || !word_to_number(rest, (uint32_t)(8 * length), &prefix))
        return refuse_word(reading, word, "a prefix such as 1:192.0.2.0/24");
    uint8_t address[IPV6_OCTETS] = {0};
    if (!decode_address(reading, address, length, address_text))
        return false;
    while (length > 0 && address[length - 1] == 0)
        length--;
    append_number(reading->wire, family, 2);
    append_number(reading->wire, prefix, 1);
    append_number(reading->wire, negated ? length | 0x80 : length, 1);
    buffer_append(reading->wire, address, length);
    print_word(reading, word);
    return true;
}

bool read_apl_items(struct reading *reading)
{
    while (!reading_ended(reading))
        if (!read_apl_item(reading))
            return false;
    return true;
}

/* Hexadecimal, or "+" and the digits of E.164. Dots may stand between digits. */
bool read_atma(struct reading *reading)
{
    struct word word;
    if (!take_word(reading, &word))
        return false;
    const bool e164 = word.text[0] == '+';
    const struct word digits = {word.text + e164, word.length - e164};
    append_number(reading->wire, e164, 1);
    print_word(reading, word);
    bool after_digit = false;
    for (size_t i = 0; i < digits.length; i++) {
        const char c = digits.text[i];
        if (c == '.' ? !after_digit : e164 && !word_is_digit(c))
            return refuse_word(reading, word, "an ATM address");
        after_digit = c != '.';
        if (e164 && after_digit)
            buffer_append_octet(reading->wire, (uint8_t)c);
    }
    return after_digit ? e164 || decode_hex(reading, digits, '.')
                       : refuse_word(reading, word, "an ATM address");
}

/* RFC 1706 section 7. */
bool read_nsap(struct reading *reading)
{
    struct word word;
    if (!take_word(reading, &word))
        return false;
    if (word.length < 2 || !word_is((struct word){word.text, 2}, "0x"))
        return refuse_word(reading, word, "an address that begins with 0x");
    print_word(reading, word);
    return decode_hex(reading, (struct word){word.text + 2, word.length - 2}, '.');
}

static bool read_gateway(struct reading *reading, enum gateway gateway)
{
    struct word word;
    switch (gateway) {
    case GATEWAY_IPV4:
        return read_ipv4(reading);
    case GATEWAY_IPV6:
        return read_ipv6(reading);
    case GATEWAY_NAME:
        return read_name(reading);
    default:
        print_word(reading, word_of("."));
        return take_word(reading, &word) &&
               (word_is(word, ".") ||
                refuse_word(reading, word, "the '.' that stands for no gateway"));
    }
}

/* RFC 4025 section 3.1. */
bool read_ipseckey(struct reading *reading)
{
    uint32_t gateway = 0;
    if (!read_8_bits(reading) || !take_number(reading, GATEWAY_NAME, &gateway))
        return false;
    append_number(reading->wire, gateway, 1);
    return read_8_bits(reading) && read_gateway(reading, (enum gateway)gateway) &&
           (reading_ended(reading) || read_base64_words(reading));
}

/* RFC 8777 section 4.3. Older versions of BIND print no "." for a missing relay. */
bool read_amtrelay(struct reading *reading)
{
    uint32_t optional = 0, relay = 0;
    if (!read_8_bits(reading) || !take_number(reading, 1, &optional) ||
        !take_number(reading, GATEWAY_NAME, &relay))
        return false;
    append_number(reading->wire, optional << 7 | relay, 1);
    if (relay == GATEWAY_NONE && reading_ended(reading))
        reading->rest = word_of(".");
    return read_gateway(reading, (enum gateway)relay);
}

/* RFC 8005 section 5: the lengths of the tag and of the key come first. */
bool read_hip(struct reading *reading)
{
    struct buffer *wire = reading->wire;
    append_number(wire, 0, 1);
    if (!read_8_bits(reading))
        return false;
    append_number(wire, 0, 2);
    const size_t tag = wire->length;
    if (!read_hex_word(reading))
        return false;
    const size_t key = wire->length;
    if (!read_base64_word(reading))
        return false;
    if (key - tag > UINT8_MAX)
        return fault_set(reading->fault, FAULT_SYNTAX, "the tag has more than 255 octets");
    wire->data[0] = (uint8_t)(key - tag);
    wire->data[2] = (uint8_t)((wire->length - key) >> 8);
    wire->data[3] = (uint8_t)(wire->length - key);
    return read_names(reading);
}
