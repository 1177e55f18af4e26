#include "codecs/dns/rdata_text.h"

#include "codecs/dns/rdata.h"
#include "codecs/text/base64.h"

#include <openssl/crypto.h>

/* The names of RFC 2535 section 7.1, and of BIND. */
static const struct mnemonic protocols[] = {{"NONE", 0},  {"TLS", 1},   {"EMAIL", 2}, {"DNSSEC", 3},
                                            {"IPSEC", 4}, {"ALL", 255}, {0}};
static const struct mnemonic flag_names[] = {
    {"NOCONF", 0x4000}, {"NOAUTH", 0x8000}, {"NOKEY", 0xc000}, {"USER", 0}, {"ZONE", 0x100},
    {"HOST", 0x200},    {"REVOKE", 0x80},   {"KSK", 1},        {"SEP", 1},  {0}};

enum {
    FLAGS_NO_KEY = 0xc000 /* RFC 2535 section 3.1.2 */
};

static struct word field(const struct master *master, size_t index)
{
    return entry_word(&master->entry, master->rdata_index + index);
}

static struct word fields_from(const struct master *master, size_t index)
{
    return entry_words_from(&master->entry, master->rdata_index + index);
}

static bool is_generic(const struct master *master)
{
    return word_is(field(master, 0), "\\#");
}

/* Takes two digits off the text, which blanks may split anywhere. */
static bool take_hex_octet(struct word *hex, uint8_t *octet)
{
    int value = 0;
    for (size_t i = 0; i < 2; i++) {
        *hex = word_trim(*hex);
        const int digit = hex->length > 0 ? OPENSSL_hexchar2int((unsigned char)hex->text[0]) : -1;
        if (digit < 0)
            return false;
        value = value * 16 + digit;
        *hex = (struct word){hex->text + 1, hex->length - 1};
    }
    *octet = (uint8_t)value;
    return true;
}

bool rdata_text_flags(struct word word, uint32_t *flags)
{
    *flags = 0;
    do {
        uint32_t flag;
        if (!word_to_code(word_split(&word, "|"), flag_names, "", &flag))
            return false;
        *flags |= flag;
    } while (word.length > 0);
    return true;
}

bool rdata_text_protocol(struct word word, uint32_t *protocol)
{
    return word_to_code(word, protocols, "", protocol);
}

static bool generic_algorithm(const struct master *master, uint32_t *algorithm)
{
    struct word hex = fields_from(master, 2);
    uint8_t header[DNS_RDATA_HEADER_SIZE];
    for (size_t i = 0; i < sizeof header; i++)
        if (!take_hex_octet(&hex, &header[i]))
            return false;
    *algorithm = header[3];
    return master->type.length > 0 ||
           dns_header_is_usual((uint32_t)header[0] << 8 | header[1], header[2]);
}

bool rdata_text_algorithm(const struct master *master, uint32_t *algorithm)
{
    const uint16_t type = master->type_code;
    uint32_t flags;
    if (master->type.length > 0 && !dns_type_holds_key(type))
        return false;
    if (is_generic(master))
        return generic_algorithm(master, algorithm);
    if (type == DNS_TYPE_KEY && rdata_text_flags(field(master, 0), &flags) && flags >= FLAGS_NO_KEY)
        return false;
    return dns_algorithm_parse(field(master, 2), algorithm);
}

static bool read_generic(struct buffer *out, const struct master *master, struct fault *fault)
{
    uint32_t stated;
    if (!word_to_number(field(master, 1), UINT16_MAX, &stated))
        return fault_set(fault, FAULT_SYNTAX, "the length '%.*s' is no number from 0 to 65535",
                         WORD_QUOTED(field(master, 1)));
    size_t count = 0;
    for (struct word hex = fields_from(master, 2); hex.length > 0; count++) {
        uint8_t octet;
        if (!take_hex_octet(&hex, &octet))
            return fault_set(fault, FAULT_SYNTAX,
                             "octet %zu of the RDATA is not two hexadecimal digits", count);
        buffer_append_octet(out, octet);
    }
    if (count != stated)
        return fault_set(fault, FAULT_LENGTH, "the RDATA has %zu octets, but \\# announces %u",
                         count, (unsigned)stated);
    return buffer_check(out, fault);
}

bool rdata_text_read(struct buffer *out, const struct master *master, struct fault *fault)
{
    if (is_generic(master))
        return read_generic(out, master, fault);

    uint32_t flags, protocol, algorithm = 0;
    if (!rdata_text_flags(field(master, 0), &flags))
        return fault_set(fault, FAULT_SYNTAX, "the flags '%.*s' are no number from 0 to 65535",
                         WORD_QUOTED(field(master, 0)));
    if (!rdata_text_protocol(field(master, 1), &protocol) || protocol > UINT8_MAX)
        return fault_set(fault, FAULT_SYNTAX, "the protocol '%.*s' is no number from 0 to 255",
                         WORD_QUOTED(field(master, 1)));
    dns_algorithm_parse(field(master, 2), &algorithm);
    dns_rdata_write_header(out, (uint16_t)flags, (uint8_t)protocol, (uint8_t)algorithm);

    const struct word base64 = fields_from(master, 3);
    if (!base64_decode(out, base64.text, base64.length, fault))
        return fault_locate(fault, "the key");
    return buffer_check(out, fault);
}
