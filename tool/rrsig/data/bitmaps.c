/* Sets of types and of ports, a bit for each. */
#include "codecs/dns/type.h"
#include "tool/rrsig/data/fields.h"

#include <ctype.h>
#include <netdb.h>
#include <netinet/in.h>

enum {
    WINDOW_OCTETS = 32,
    NXT_TYPES = 128,
    SERVICE_NAME_SIZE = 64
};

struct bitmap {
    uint8_t octets[(UINT16_MAX + 1) / 8];
    size_t length; /* up to the last octet that is not zero */
};

static void set_bit(struct bitmap *bitmap, size_t bit)
{
    bitmap->octets[bit / 8] |= (uint8_t)(0x80 >> bit % 8);
    if (bit / 8 >= bitmap->length)
        bitmap->length = bit / 8 + 1;
}

static bool take_types(struct reading *reading, struct bitmap *bitmap)
{
    struct buffer *wire = reading->wire;
    while (!reading_ended(reading)) {
        if (!read_type(reading) || !buffer_check(wire, reading->fault))
            return false;
        wire->length -= 2;
        set_bit(bitmap, (size_t)wire->data[wire->length] << 8 | wire->data[wire->length + 1]);
    }
    return true;
}

/* RFC 4034 section 4.1.2. */
bool read_types(struct reading *reading)
{
    struct bitmap bitmap = {0};
    if (!take_types(reading, &bitmap))
        return false;
    for (size_t start = 0; start < bitmap.length; start += WINDOW_OCTETS) {
        size_t length = WINDOW_OCTETS;
        while (length > 0 && bitmap.octets[start + length - 1] == 0)
            length--;
        if (length == 0)
            continue;
        append_number(reading->wire, start / WINDOW_OCTETS, 1);
        append_number(reading->wire, length, 1);
        buffer_append(reading->wire, bitmap.octets + start, length);
    }
    return true;
}

/* RFC 2535 section 5.2. */
bool read_nxt_types(struct reading *reading)
{
    struct bitmap bitmap = {0};
    if (!take_types(reading, &bitmap))
        return false;
    buffer_append(reading->wire, bitmap.octets, bitmap.length);
    return (bitmap.length <= NXT_TYPES / 8 && bitmap.octets[0] < 0x80) ||
           fault_set(reading->fault, FAULT_SYNTAX, "only the types 1 to 127 can be listed");
}

static bool copy_lower_case(char name[SERVICE_NAME_SIZE], struct word word)
{
    if (!word_copy(name, SERVICE_NAME_SIZE, word))
        return false;
    for (char *c = name; *c != '\0'; c++)
        *c = (char)tolower((unsigned char)*c);
    return true;
}

static bool find_protocol(struct word word, uint32_t *protocol)
{
    static const struct mnemonic usual[] = {{"tcp", IPPROTO_TCP}, {"udp", IPPROTO_UDP}, {0}};
    char name[SERVICE_NAME_SIZE];
    if (word_to_code(word, usual, "", protocol))
        return *protocol <= UINT8_MAX;
    const struct protoent *entry = copy_lower_case(name, word) ? getprotobyname(name) : NULL;
    *protocol = entry != NULL ? (uint32_t)entry->p_proto : UINT32_MAX;
    return *protocol <= UINT8_MAX;
}

static bool find_port(struct word word, uint32_t protocol, uint32_t *port)
{
    const char *within = protocol == IPPROTO_TCP ? "tcp" : protocol == IPPROTO_UDP ? "udp" : NULL;
    char name[SERVICE_NAME_SIZE];
    if (word_to_number(word, UINT16_MAX, port))
        return true;
    const struct servent *entry = copy_lower_case(name, word) ? getservbyname(name, within) : NULL;
    if (entry != NULL)
        *port = ntohs((uint16_t)entry->s_port);
    return entry != NULL;
}

/* RFC 1035 section 3.4.2. The names are this machine's, so numbers are printed. */
bool read_services(struct reading *reading)
{
    struct bitmap bitmap = {0};
    struct word word;
    uint32_t protocol = 0, port = 0;
    if (!take_word(reading, &word))
        return false;
    if (!find_protocol(word, &protocol))
        return refuse_word(reading, word, "a protocol");
    buffer_printf(reading->text, " %u", (unsigned)protocol);
    while (!reading_ended(reading)) {
        if (!take_word(reading, &word))
            return false;
        if (!find_port(word, protocol, &port))
            return refuse_word(reading, word, "a port or a service");
        buffer_printf(reading->text, " %u", (unsigned)port);
        set_bit(&bitmap, port);
    }
    append_number(reading->wire, protocol, 1);
    buffer_append(reading->wire, bitmap.octets, bitmap.length);
    return true;
}
