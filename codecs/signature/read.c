/* Reading signatures: strictly for verification, or with repairs for conversion. */
#include "codecs/dns/layout.h"
#include "codecs/signature/der.h"
#include "codecs/signature/lookalike.h"
#include "codecs/signature/text.h"
#include "codecs/text/unwrap.h"

enum {
    MOST_WRAPPINGS = 2
};

struct reading {
    const struct signature_format *format;
    const struct key *key;
    const char **repair;    /* NULL to be strict */
    enum wrapping wrapping; /* that was taken off last */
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

static bool is_lq_length(size_t length)
{
    return length % 2 == 0 && length / 2 <= DNS_MAX_WIDTH && dns_width(length / 2) == length / 2;
}

static bool split_der(struct reading *reading, const uint8_t *octets, size_t length)
{
    if (signature_der_split(&reading->halves, octets, length, reading->fault))
        return true;
    const struct fault cause = *reading->fault;
    return fault_set(reading->fault, cause.rule, "the signature of %zu octets is not DER (%s)",
                     length, cause.text);
}

/* An odd length is never mended: nothing says which half is short. */
static const char *mend(struct reading *reading, const uint8_t *octets, size_t length)
{
    const size_t width = order_octets(reading);
    if (is_der(&reading->halves, octets, length))
        return "the signature was in DER";
    reading->halves = cut_in_two(octets, length);
    if (signature_is_shortened(length, width))
        return "both halves were short: restored their leading zeros";
    if (!signature_is_padded(octets, length, width))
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
    if (length == needed || (any_lq && is_lq_length(length) &&
                             signature_is_padded(octets, length, order_octets(reading)))) {
        reading->halves = cut_in_two(octets, length);
        return true;
    }
    if (reading->repair != NULL && (*reading->repair = mend(reading, octets, length)) != NULL)
        return true;
    return fault_set(reading->fault, FAULT_LENGTH,
                     "the %s signature %s %zu octets where %zu are needed", format->name,
                     reading->wrapping != WRAPPING_NONE ? "decodes to" : "has", length, needed);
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

static bool read_octets(struct reading *reading, struct ecdsa_signature *signature,
                        const uint8_t *octets, size_t length)
{
    const bool split = reading->format->layout == SIGNATURE_DER
                           ? split_der(reading, octets, length)
                           : split_fixed(reading, octets, length);
    return split ? read_halves(reading, signature)
                 : signature_explain(reading->fault, reading->key, octets, length);
}

static bool decode_text(struct reading *reading, struct buffer *decoded, const uint8_t *text,
                        size_t length)
{
    const struct signature_format *format = reading->format;
    reading->wrapping = format->wrapping;
    if (signature_text_decode(decoded, format, text, length, reading->fault))
        return true;
    const struct fault cause = *reading->fault;
    return fault_set(reading->fault, cause.rule, "the %s signature of %zu octets is not %s (%s)",
                     format->name, length, wrapping_name(format->wrapping), cause.text);
}

/* Hex decodes as base64 too, so a wrong length is explained by the text and not by its octets. */
static bool read_text(struct reading *reading, struct ecdsa_signature *signature,
                      const uint8_t *text, size_t length)
{
    struct buffer decoded = {0};
    const bool is_text = decode_text(reading, &decoded, text, length);
    const bool read = is_text && read_octets(reading, signature, decoded.data, decoded.length);
    const bool as_hex =
        !read && is_text && reading->wrapping != WRAPPING_HEX && wrapping_survey(text, length).hex;
    buffer_free(&decoded);
    return read ||
           ((!is_text || as_hex) && signature_explain(reading->fault, reading->key, text, length));
}

/* Leaves `unwrapped` empty, and the reading without a wrapping, if there is none to take off. */
static bool take_wrappings_off(struct reading *reading, struct buffer *unwrapped,
                               const uint8_t *octets, size_t length)
{
    for (size_t depth = 0; depth < MOST_WRAPPINGS; depth++) {
        struct buffer inner = {0};
        enum wrapping wrapping;
        const bool done = signature_text_unwrap(&inner, &wrapping, octets, length, reading->fault);
        if (!done || wrapping == WRAPPING_NONE) {
            buffer_free(&inner);
            return done;
        }
        buffer_free(unwrapped);
        *unwrapped = inner;
        reading->wrapping = wrapping;
        octets = inner.data;
        length = inner.length;
    }
    return true;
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
    struct buffer unwrapped = {0};
    bool read = reading->repair == NULL || take_wrappings_off(reading, &unwrapped, octets, length);
    if (read && reading->wrapping != WRAPPING_NONE)
        read = read_octets(reading, signature, unwrapped.data, unwrapped.length);
    else if (read)
        read =
            (reading->format->text ? read_text : read_octets)(reading, signature, octets, length);
    buffer_free(&unwrapped);
    return read;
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
