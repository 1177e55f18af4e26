/* The format `scalar`: a private key as a big-endian number, and nothing else. */
#include "codecs/bare/scan.h"
#include "codecs/text/source.h"
#include "codecs/text/unwrap.h"

enum {
    /* Programs drop leading zeros. With more, a key of the next smaller curve would pass. */
    MOST_DROPPED_OCTETS = 3
};

/* Any number in range is some key, so only its length can tell a wrong curve or a bad paste. */
static bool read_number(struct key *key, struct text number, bool any_shorter, struct fault *fault)
{
    const struct ec_facts *facts = ec_domain_facts(key->domain);
    const size_t width = facts->order_octets;
    if (number.length == 0)
        return fault_set(fault, FAULT_LENGTH, "the scalar is empty");
    if (number.length > width + 1) /* a sign octet may lead */
        return fault_set(fault, FAULT_LENGTH,
                         "the scalar has %zu octets where %s needs %zu; a decimal number must be "
                         "written in hex",
                         number.length, facts->named->name, width);
    if (number.length + MOST_DROPPED_OCTETS < width && !any_shorter)
        return fault_set(fault, FAULT_LENGTH,
                         "the scalar has %zu octets where %s needs %zu; if it is so small a "
                         "number, write it in hex after 0x",
                         number.length, facts->named->name, width);
    return (key_set_secret(key, number.octets, number.length, fault) &&
            key_derive_point(key, fault)) ||
           fault_locate(fault, "the scalar of %zu octets, on %s", number.length,
                        facts->named->name);
}

static bool read_hex(struct key *key, struct text text, struct fault *fault)
{
    if (text.length == SOURCE_HEAD_SIZE)
        return fault_set(fault, FAULT_LIMIT, "the scalar's text is longer than %d characters",
                         SOURCE_HEAD_SIZE - 1);
    struct buffer number = {.secure = true};
    const bool read = unwrap_hex_number(&number, text.octets, text.length, fault) &&
                      read_number(key, (struct text){number.data, number.length},
                                  wrapping_survey(text.octets, text.length).prefixed, fault);
    buffer_free(&number);
    return read;
}

static bool load_key(void *state, struct key *key, struct fault *fault)
{
    const struct bare_scan *scan = state;
    if (bare_take_curve(key, scan, "scalar", fault) &&
        (scan->is_text ? read_hex(key, scan->input, fault)
                       : read_number(key, scan->input, false, fault)))
        return true;
    key_clear(key);
    return false;
}

static bool write_key(struct buffer *out, const struct key *key, enum key_part part,
                      const struct codec_options *options, struct fault *fault)
{
    (void)part, (void)options;
    buffer_append(out, key->secret, ec_domain_facts(key->domain)->order_octets);
    return buffer_check(out, fault);
}

static const struct scanner scanner = {bare_open, bare_next, load_key, bare_close};

const struct format format_scalar = {
    .name = "scalar",
    .summary = "a private key as a bare number; reading needs this name and the curve",
    .holds_private = true,
    .scanner = &scanner,
    .write = write_key,
};
