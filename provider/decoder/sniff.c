#include "provider/decoder/sniff.h"

#include "codecs/asn1/armour.h"
#include "codecs/asn1/tlv.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    HEAD_SIZE = 67, /* one more than the longest compact point */
    LONGEST_CURVE_OID = 18,
    LEAST_KEY_LENGTH = 26 /* DNS keys that begin with 30 go on with less */
};

static bool is_filled_by_elements(struct tlv in)
{
    size_t count = 0;
    for (size_t size; (size = tlv_size(in.octets, in.length)) > 0 && size <= in.length; count++) {
        in.octets += size;
        in.length -= size;
    }
    return in.length == 0 && count >= 2;
}

static bool is_der(const uint8_t *head, size_t length)
{
    struct tlv in = {head, length, 0};
    const size_t size = tlv_size(head, length);
    if (tlv_next_is(&in, TLV_OID))
        return size == length && length <= LONGEST_CURVE_OID;
    if (length == HEAD_SIZE && size == 0)
        return head[1] == 0x80; /* the indefinite length of BER, as some PKCS#12 has */
    if (!tlv_enter(&in, TLV_SEQUENCE) ||
        !(tlv_next_is(&in, TLV_INTEGER) || tlv_next_is(&in, TLV_SEQUENCE) ||
          tlv_next_is(&in, TLV_OID)))
        return false;
    return length == HEAD_SIZE ? size >= 2 + LEAST_KEY_LENGTH
                               : size == length && is_filled_by_elements(in);
}

bool sniff_der(const struct stream *stream)
{
    uint8_t head[HEAD_SIZE];
    if (stream_read(stream, head, 1) != 1 || (head[0] != TLV_SEQUENCE && head[0] != TLV_OID))
        return false;
    const bool found = is_der(head, 1 + stream_read(stream, head + 1, sizeof head - 1));
    OPENSSL_cleanse(head, sizeof head);
    return found;
}

static bool is_begin_line(const char *line)
{
    static const char mark[] = "\xef\xbb\xbf";
    if (strncmp(line, mark, strlen(mark)) == 0)
        line += strlen(mark);
    if (strncmp(line, ARMOUR_BEGIN, strlen(ARMOUR_BEGIN)) != 0)
        return false;
    const char *end = strstr(line + strlen(ARMOUR_BEGIN), "-----");
    return end != NULL && end[strspn(end, "- \t\r\n")] == '\0';
}

bool sniff_pem(const struct stream *stream, size_t limit, char line[SNIFF_LINE_SIZE])
{
    size_t length = 0;
    for (size_t seen = 0; seen < limit; seen += length) {
        length = stream_read_line(stream, line, SNIFF_LINE_SIZE);
        if (length == 0)
            return false;
        if (is_begin_line(line))
            return true;
    }
    return false;
}

static bool may_be_clear_key(const struct armour *armour)
{
    return armour->state != ARMOUR_OUTSIDE && armour->structure != DER_CERTIFICATE &&
           armour->structure != DER_ENCRYPTED && armour->dek_info[0] == '\0';
}

bool sniff_block(const struct stream *stream, char line[SNIFF_LINE_SIZE], struct buffer *der)
{
    struct armour armour = {0};
    struct fault ignored;
    size_t length = strlen(line);
    while (length > 0 && armour_read_line(&armour, line, length, true, &ignored) &&
           may_be_clear_key(&armour) && armour.state != ARMOUR_COMPLETE)
        length = stream_read_line(stream, line, SNIFF_LINE_SIZE);
    const bool read = armour.state == ARMOUR_COMPLETE && may_be_clear_key(&armour) &&
                      armour_decode(&armour, der, &ignored);
    tlv_trim(der);
    armour_clear(&armour);
    return read;
}
