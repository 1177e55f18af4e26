#include "codecs/signature/lookalike.h"

#include "codecs/signature/der.h"
#include "codecs/signature/text.h"
#include "codecs/text/search.h"

#include <stdio.h>
#include <string.h>

enum {
    /* With more, a whole signature on the next smaller curve would pass for a shortened one. */
    MOST_DROPPED_OCTETS = 3
};

bool signature_is_padded(const uint8_t *octets, size_t length, size_t width)
{
    if (length % 2 != 0 || length / 2 < width)
        return false;
    for (size_t i = 0; i < length / 2 - width; i++)
        if (octets[i] != 0 || octets[length / 2 + i] != 0)
            return false;
    return true;
}

bool signature_is_shortened(size_t length, size_t width)
{
    return length % 2 == 0 && length / 2 < width && length / 2 + MOST_DROPPED_OCTETS >= width;
}

/* The binary format whose shape the octets have, or NULL. */
static const char *format_of(const struct key *key, const uint8_t *octets, size_t length)
{
    struct signature_halves halves;
    struct fault ignored;
    if (signature_der_split(&halves, octets, length, &ignored))
        return "der";
    if (length == 2 * ec_domain_facts(key->domain)->order_octets)
        return "raw";
    return length == 2 * signature_width(signature_format_find("dns-ecc"), key) ? "dns-ecc" : NULL;
}

static bool ends_with(const struct key *key, const uint8_t *octets, size_t length, const char *end,
                      size_t size)
{
    return length > size && memcmp(octets + length - size, end, size) == 0 &&
           format_of(key, octets, length - size) != NULL;
}

/* 0 to 3 as it is, from 27 on in Bitcoin and Ethereum. */
static bool may_be_recovery_id(uint8_t octet)
{
    return octet <= 3 || (octet >= 27 && octet <= 42);
}

static const char *flaw_of(const struct key *key, const uint8_t *octets, size_t length)
{
    const size_t width = ec_domain_facts(key->domain)->order_octets;
    const struct text text = {octets, length};
    if (text_has(text, "RRSIG"))
        return "it looks like an RRSIG record: give only the base64 at its end, or check the "
               "record with `eccwire rrsig verify`";
    if (text_has(text, "SignatureValue"))
        return "it looks like XML: `eccwire sig --from xml` takes the SignatureValue out";
    if (ends_with(key, octets, length, "\x90\x00", 2))
        return "it ends with 90 00, a smart card's status word: take those two octets off";
    if (ends_with(key, octets, length, "\r\n", 2) || ends_with(key, octets, length, "\n", 1))
        return "it ends with a line end, which a binary signature must not have";
    if (length == 2 * width + 1 && may_be_recovery_id(octets[length - 1]))
        return "its last octet may be a recovery id (R, S, V): if so, take it off";
    if (length == 2 * width + 1 && octets[0] >= 27 && may_be_recovery_id(octets[0]))
        return "its first octet may be a recovery id (V, R, S): if so, take it off";
    if (signature_is_padded(octets, length, width))
        return "it looks like format raw with zeros before each half";
    if (signature_is_shortened(length, width))
        return "it looks like format raw with both halves short";
    return NULL;
}

static void describe_wrapped(char *end, size_t room, enum wrapping wrapping, const char *inner)
{
    const char *name = wrapping_name(wrapping);
    if (inner == NULL)
        snprintf(end, room, "; it looks like %s", name);
    else if (strcmp(inner, "raw") == 0 && wrapping != WRAPPING_HEX)
        snprintf(end, room, "; it has the shape of format %s, which is raw with encoding:%s",
                 wrapping == WRAPPING_BASE64 ? "xml" : "jose", name);
    else
        snprintf(end, room, "; it has the shape of format %s in %s, which needs encoding:%s", inner,
                 name, name);
}

bool signature_explain(struct fault *fault, const struct key *key, const uint8_t *octets,
                       size_t length)
{
    const size_t used = strlen(fault->text), room = sizeof fault->text - used;
    struct buffer inner = {0};
    struct fault ignored;
    enum wrapping wrapping = WRAPPING_NONE;
    const char *found = NULL;
    if (fault->rule == FAULT_MEMORY)
        return false;
    (void)signature_text_unwrap(&inner, &wrapping, octets, length, &ignored);
    if (wrapping != WRAPPING_NONE)
        describe_wrapped(fault->text + used, room, wrapping,
                         format_of(key, inner.data, inner.length));
    else if ((found = format_of(key, octets, length)) != NULL)
        snprintf(fault->text + used, room, "; it has the shape of format %s", found);
    else if ((found = flaw_of(key, octets, length)) != NULL)
        snprintf(fault->text + used, room, "; %s", found);
    buffer_free(&inner);
    return false;
}
