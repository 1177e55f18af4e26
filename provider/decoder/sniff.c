#include "provider/decoder/sniff.h"

#include "arith/taint.h"
#include "codecs/asn1/armour.h"
#include "codecs/asn1/tlv.h"
#include "codecs/text/search.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    HEAD_SIZE = 67,  /* one more than the longest compact point */
    TEXT_SAMPLE = 7, /* within these, every key in DER has a tag that is no character */
    LINE_SIZE = 256,
    PREAMBLE_LIMIT = 64 * 1024,
    LONGEST_CURVE_OID = 18,
    LEAST_KEY_LENGTH = 26 /* DNS keys that begin with 30 go on with less */
};

/* Such as hex: "040" is the header of a SEQUENCE that begins with another. */
static bool is_printable(const uint8_t *head, size_t length)
{
    size_t count = 0;
    while (count < length && count < TEXT_SAMPLE && head[count] >= '\t' && head[count] <= '~' &&
           (head[count] >= ' ' || head[count] <= '\r'))
        count++;
    return count == length || count == TEXT_SAMPLE;
}

static bool is_filled_by_elements(struct tlv in)
{
    size_t count = 0;
    for (size_t size; (size = tlv_size(in.octets, in.length)) > 0 && size <= in.length; count++) {
        in.octets += size;
        in.length -= size;
    }
    return in.length == 0 && count >= 2;
}

/* libcrypto also reads BER, as some PKCS#12 is, and ignores what follows the first element. */
static bool is_der(const uint8_t *head, size_t length)
{
    struct tlv in = {head, length, 0};
    const size_t size = tlv_size(head, length);
    if (tlv_next_is(&in, TLV_OID))
        return (size == length && length <= LONGEST_CURVE_OID) ||
               der_identify(head, length).structure == DER_PARAMETERS;
    if (length == HEAD_SIZE && head[0] == TLV_SEQUENCE && head[1] >= 0x80 && head[1] <= 0x84)
        return true;
    if (is_printable(head, length) || !tlv_enter(&in, TLV_SEQUENCE) ||
        !(tlv_next_is(&in, TLV_INTEGER) || tlv_next_is(&in, TLV_SEQUENCE) ||
          tlv_next_is(&in, TLV_OID)))
        return false;
    if (size > length)
        return length == HEAD_SIZE;
    return (size == length || size >= 2 + LEAST_KEY_LENGTH) && is_filled_by_elements(in);
}

/* The header of a public or private blob of RSA or DSA, and PVK's magic number. */
static bool is_microsoft(const uint8_t *head, size_t length)
{
    if (length < 12)
        return false;
    if ((head[0] == 0x06 || head[0] == 0x07) && head[1] == 0x02)
        return memcmp(head + 8, "RSA", 3) == 0 || memcmp(head + 8, "DSS", 3) == 0;
    return memcmp(head, "\x1e\xf1\xb5\xb0", 4) == 0;
}

/* Only one octet of text is read, as a pipe loses what lies beyond its first block. */
static enum input_kind sniff_binary(struct stream *stream)
{
    static const uint8_t first_octets[] = {TLV_SEQUENCE, TLV_OID, 0x07, 0x1e};
    uint8_t head[HEAD_SIZE];
    enum input_kind kind = stream_read(stream, head, 1) == 1 ? INPUT_OTHER : INPUT_EMPTY;
    if (kind == INPUT_OTHER && memchr(first_octets, head[0], sizeof first_octets) != NULL) {
        const size_t length = 1 + stream_read(stream, head + 1, sizeof head - 1);
        kind = is_microsoft(head, length) ? INPUT_MICROSOFT
               : is_der(head, length)     ? INPUT_DER
                                          : INPUT_OTHER;
    }
    OPENSSL_cleanse(head, sizeof head);
    return kind;
}

/* Any other line may be a secret in base64url, so its first character must not show. */
static bool is_begin_line(const char *line, size_t length)
{
    static const char mark[] = "\xef\xbb\xbf";
    const struct text text = {(const uint8_t *)line, length};
    const size_t start = text_has_at(text, 0, mark) ? strlen(mark) : 0;
    if (!text_has_at(text, start, ARMOUR_BEGIN))
        return false;
    const char *end = strstr(line + start + strlen(ARMOUR_BEGIN), "-----");
    return end != NULL && end[strspn(end, "- \t\r\n")] == '\0';
}

/* Reads up to the end of the next BEGIN line, but gives up after `limit` octets. */
static bool find_begin_line(struct stream *stream, size_t limit, char line[LINE_SIZE])
{
    size_t length = 0;
    for (size_t seen = 0; seen < limit; seen += length) {
        length = stream_read_line(stream, line, LINE_SIZE);
        if (length == 0)
            return false;
        if (is_begin_line(line, length))
            return true;
    }
    return false;
}

static bool may_be_clear_key(const struct armour *armour)
{
    return armour->state != ARMOUR_OUTSIDE && armour->structure != DER_CERTIFICATE &&
           armour->structure != DER_ENCRYPTED && armour->dek_info[0] == '\0';
}

static void read_block(struct stream *stream, char line[LINE_SIZE], struct pem_block *block,
                       bool decode_all)
{
    struct armour armour = {0};
    struct fault ignored;
    size_t length = strlen(line);
    while (length > 0 && armour_read_line(&armour, line, length, true, &ignored) &&
           may_be_clear_key(&armour) && armour.state != ARMOUR_COMPLETE) {
        length = stream_read_line(stream, line, LINE_SIZE);
        /* No digit of base64 is a blank, so this tells nothing of one. */
        block->irregular |= length > 0 && declassify_bool((signed char)line[0] <= ' ');
    }
    block->label = armour.state != ARMOUR_OUTSIDE ? armour.structure : DER_FOREIGN;
    if (armour.state == ARMOUR_COMPLETE && may_be_clear_key(&armour) &&
        (decode_all || block->irregular) && armour_decode(&armour, &block->der, &ignored))
        tlv_trim(&block->der);
    else
        buffer_free(&block->der);
    armour_clear(&armour);
}

enum input_kind sniff(struct stream *stream, struct pem_block *block, bool decode_all)
{
    const enum input_kind kind = sniff_binary(stream);
    if (kind != INPUT_OTHER)
        return kind;
    char line[LINE_SIZE];
    const bool pem = stream_rewind(stream) && find_begin_line(stream, PREAMBLE_LIMIT, line);
    if (pem)
        read_block(stream, line, block, decode_all);
    OPENSSL_cleanse(line, sizeof line);
    return pem ? INPUT_PEM : INPUT_OTHER;
}

void sniff_past_block(struct stream *stream)
{
    static const char end[] = "-----END ";
    char line[LINE_SIZE];
    if (stream_rewind(stream) && find_begin_line(stream, SIZE_MAX, line))
        while (stream_read_line(stream, line, LINE_SIZE) > 0 &&
               !(declassify_bool(line[0] == '-') && strncmp(line, end, strlen(end)) == 0))
            continue;
    OPENSSL_cleanse(line, sizeof line);
}

bool sniff_any_pem(struct stream *stream)
{
    char line[LINE_SIZE];
    const bool found = stream_rewind(stream) && find_begin_line(stream, SIZE_MAX, line);
    OPENSSL_cleanse(line, sizeof line);
    return found;
}

static bool begins_key(const char *line)
{
    return strstr(line, " KEY-----") != NULL;
}

bool sniff_pem_key_next(struct stream *stream)
{
    char line[LINE_SIZE];
    const bool key =
        stream_rewind(stream) && find_begin_line(stream, SIZE_MAX, line) && begins_key(line);
    OPENSSL_cleanse(line, sizeof line);
    return key;
}

bool sniff_several_pem_keys(struct stream *stream)
{
    char line[LINE_SIZE];
    size_t keys = 0;
    if (!stream_rewind(stream))
        return false;
    while (keys < 2 && find_begin_line(stream, SIZE_MAX, line))
        keys += begins_key(line);
    OPENSSL_cleanse(line, sizeof line);
    return keys == 2;
}
