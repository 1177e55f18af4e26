/* Reading signatures: strictly for verification, or with repairs for conversion. */
#include "codecs/dns/layout.h"
#include "codecs/signature/der.h"
#include "codecs/signature/formats.h"
#include "codecs/text/base64.h"
#include "codecs/text/source.h"

enum {
    /* With more, a whole signature on the next smaller curve would pass for a shortened one. */
    MOST_DROPPED_OCTETS = 3,
    TEXT_LIMIT = 64 * 1024,
    DECODED_SIZE = 2 * NAT_OCTETS + 16 /* holds any signature, in DER too */
};

struct reading {
    const struct signature_format *format;
    const struct key *key;
    const char **repair; /* NULL to be strict */
    struct signature_halves halves;
    struct fault *fault;
};

static size_t order_octets(const struct reading *reading)
{
    return ec_domain_facts(reading->key->domain)->order_octets;
}

static bool is_der(struct signature_halves *halves, const uint8_t *octets, size_t length)
{
    struct fault ignored;
    return signature_der_split(halves, octets, length, &ignored);
}

static struct signature_halves cut_in_two(const uint8_t *octets, size_t length)
{
    return (struct signature_halves){{octets, length / 2}, {octets + length / 2, length / 2}};
}

/* Whether there are two equal halves, each `width` octets after leading zeros. */
static bool is_padded(const uint8_t *octets, size_t length, size_t width)
{
    if (length % 2 != 0 || length / 2 < width)
        return false;
    for (size_t i = 0; i < length / 2 - width; i++)
        if (octets[i] != 0 || octets[length / 2 + i] != 0)
            return false;
    return true;
}

static bool is_shortened(size_t length, size_t width)
{
    return length % 2 == 0 && length / 2 < width && length / 2 + MOST_DROPPED_OCTETS >= width;
}

static bool is_lq_length(size_t length)
{
    return length % 2 == 0 && length / 2 <= DNS_MAX_WIDTH && dns_width(length / 2) == length / 2;
}

/* UTF-16 and UTF-32 have a zero in an ASCII character, and a byte-order mark is not ASCII. */
static bool is_plain_text(const uint8_t *octets, size_t length)
{
    return length < 2 || (octets[0] != 0 && octets[0] < 0x80 && octets[1] != 0);
}

/* Writes at most DECODED_SIZE octets, and the full count. */
static bool decode_text(uint8_t *decoded, size_t *count, const uint8_t *octets, size_t length,
                        struct fault *fault)
{
    if (is_plain_text(octets, length))
        return base64_decode_into(decoded, DECODED_SIZE, count, (const char *)octets, length,
                                  fault);
    struct memory_input memory = {octets, length};
    struct source *source = source_new(source_read_memory, &memory, fault);
    if (source == NULL)
        return false;
    source_as_text(source);
    struct buffer text = {0};
    const bool done = source_read_all(source, &text, TEXT_LIMIT, fault) &&
                      base64_decode_into(decoded, DECODED_SIZE, count, (const char *)text.data,
                                         text.length, fault);
    buffer_free(&text);
    source_free(source);
    return done;
}

/* What octets that failed to parse look like instead, as the end of a sentence. */
static const char *other_shape(const struct reading *reading, const uint8_t *octets, size_t length)
{
    const size_t width = order_octets(reading);
    struct signature_halves halves;
    struct fault ignored;
    uint8_t decoded[DECODED_SIZE];
    size_t count = 0;
    if (is_der(&halves, octets, length))
        return "; it has the shape of format der";
    if (length == 2 * width)
        return "; it has the shape of format raw";
    if (decode_text(decoded, &count, octets, length, &ignored) && count == 2 * width)
        return "; it has the shape of format xml";
    if (length == 2 * signature_width(signature_format_find("dns-ecc"), reading->key))
        return "; it has the shape of format dns-ecc";
    if (is_padded(octets, length, width))
        return "; it looks like format raw with zeros before each half";
    if (is_shortened(length, width))
        return "; it looks like format raw with both halves short";
    return "";
}

static bool split_der(struct reading *reading, const uint8_t *octets, size_t length)
{
    if (signature_der_split(&reading->halves, octets, length, reading->fault))
        return true;
    const struct fault cause = *reading->fault;
    return fault_set(reading->fault, cause.rule, "the signature of %zu octets is not DER (%s)%s",
                     length, cause.text, other_shape(reading, octets, length));
}

/* An odd length is never mended: nothing says which half is short. */
static const char *mend(struct reading *reading, const uint8_t *octets, size_t length)
{
    const size_t width = order_octets(reading);
    if (is_der(&reading->halves, octets, length))
        return "the signature was in DER";
    reading->halves = cut_in_two(octets, length);
    if (is_shortened(length, width))
        return "both halves were short: restored their leading zeros";
    if (!is_padded(octets, length, width))
        return NULL;
    if (length < 2 * signature_width(reading->format, reading->key))
        return "both halves were narrower than LQ says: restored their leading zeros";
    return "both halves had kept a sign octet or other leading zeros: removed them";
}

static bool split_fixed(struct reading *reading, const uint8_t *octets, size_t length)
{
    const struct signature_format *format = reading->format;
    const size_t needed = 2 * signature_width(format, reading->key);
    const bool any_lq =
        format->layout == SIGNATURE_LQ_WIDTH && reading->key->style.dns_order_octets == 0;
    if (length == needed ||
        (any_lq && is_lq_length(length) && is_padded(octets, length, order_octets(reading)))) {
        reading->halves = cut_in_two(octets, length);
        return true;
    }
    if (reading->repair != NULL && (*reading->repair = mend(reading, octets, length)) != NULL)
        return true;
    return fault_set(reading->fault, FAULT_LENGTH,
                     "the %s signature %s %zu octets where %zu are needed%s", format->name,
                     format->text ? "decodes to" : "has", length, needed,
                     other_shape(reading, octets, length));
}

static bool read_half(const struct reading *reading, struct nat *value, struct signature_half half,
                      const char *name)
{
    const struct nat *order = &ec_domain_parameters(reading->key->domain)->order;
    return (nat_from_octets_vartime(value, half.octets, half.length) &&
            !nat_equals_vartime(value, 0) && nat_compare_vartime(value, order) < 0) ||
           fault_set(reading->fault, FAULT_SIGNATURE,
                     "the signature's %s is not between 1 and Q - 1", name);
}

static bool read_halves(const struct reading *reading, struct ecdsa_signature *signature)
{
    struct nat negated;
    if (!read_half(reading, &signature->r, reading->halves.r, "R") ||
        !read_half(reading, &signature->s, reading->halves.s, "S"))
        return false;
    if (!reading->format->positive || !signature_is_high(&negated, reading->key, signature))
        return true;
    if (reading->repair == NULL || *reading->repair != NULL)
        return fault_set(reading->fault, FAULT_SIGNATURE,
                         "the signature's S is above Q/2, which %s forbids", reading->format->name);
    signature->s = negated;
    *reading->repair = "S was above Q/2: replaced it by Q - S";
    return true;
}

static bool read_text(struct reading *reading, struct ecdsa_signature *signature,
                      const uint8_t *octets, size_t length)
{
    uint8_t decoded[DECODED_SIZE];
    size_t count = 0;
    if (!decode_text(decoded, &count, octets, length, reading->fault)) {
        const struct fault cause = *reading->fault;
        return fault_set(reading->fault, cause.rule,
                         "the signature of %zu octets is not the text of a SignatureValue (%s)%s",
                         length, cause.text, other_shape(reading, octets, length));
    }
    if (count > sizeof decoded)
        return fault_set(reading->fault, FAULT_LENGTH,
                         "the xml signature decodes to %zu octets where %zu are needed", count,
                         2 * order_octets(reading));
    return split_fixed(reading, decoded, count) && read_halves(reading, signature);
}

static bool read_signature(struct reading *reading, struct ecdsa_signature *signature,
                           const uint8_t *octets, size_t length)
{
    const char *digest;
    if (!signature_format_suits(reading->format, reading->key, &digest, reading->fault))
        return false;
    if (length == 0)
        return fault_set(reading->fault, FAULT_LENGTH,
                         "the signature has 0 octets where %s needs %s%zu", reading->format->name,
                         reading->format->layout == SIGNATURE_DER ? "up to " : "",
                         signature_size(reading->format, reading->key));
    if (reading->format->text)
        return read_text(reading, signature, octets, length);
    if (reading->format->layout == SIGNATURE_DER)
        return split_der(reading, octets, length) && read_halves(reading, signature);
    return split_fixed(reading, octets, length) && read_halves(reading, signature);
}

bool signature_read(const struct signature_format *format, struct ecdsa_signature *signature,
                    const struct key *key, const uint8_t *octets, size_t length,
                    struct fault *fault)
{
    struct reading reading = {.format = format, .key = key, .fault = fault};
    return read_signature(&reading, signature, octets, length);
}

bool signature_read_repairing(const struct signature_format *format,
                              struct ecdsa_signature *signature, const char **repair,
                              const struct key *key, const uint8_t *octets, size_t length,
                              struct fault *fault)
{
    struct reading reading = {.format = format, .key = key, .repair = repair, .fault = fault};
    *repair = NULL;
    return read_signature(&reading, signature, octets, length);
}
