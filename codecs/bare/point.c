#include "codecs/bare/point.h"

#include "codecs/asn1/point.h"
#include "codecs/bare/scan.h"

#include <string.h>

enum {
    TAG_UNCOMPRESSED = 4
};

/* From the table, so that no domain is built for input that has the wrong length anyway. */
static size_t field_octets(const struct named_curve *curve)
{
    const char *digits = curve->modulus + strspn(curve->modulus, "0");
    /* A polynomial is one bit longer than an element, which counts if that bit is a digit alone. */
    return (strlen(digits) - (curve->binary && digits[0] == '1') + 1) / 2;
}

bool bare_point_fits(const struct named_curve *curve, size_t length)
{
    const size_t width = field_octets(curve);
    return length == 1 + width || length == 2 * width || length == 1 + 2 * width;
}

bool bare_number_fits(const struct named_curve *curve, size_t length)
{
    const char *order = curve->order + strspn(curve->order, "0");
    return length == field_octets(curve) || length == (strlen(order) + 1) / 2;
}

static bool read_point(struct key *key, struct text input, const struct named_curve *curve,
                       struct fault *fault)
{
    const size_t width = ec_domain_facts(key->domain)->field_octets;
    if (!bare_point_fits(curve, input.length))
        return fault_set(fault, FAULT_LENGTH,
                         "the point has %zu octets, but one of %s has %zu, %zu without its first "
                         "octet, or %zu compressed",
                         input.length, curve->name, 1 + 2 * width, 2 * width, 1 + width);
    struct buffer tagged = {0};
    if (input.length == 2 * width)
        buffer_append_octet(&tagged, TAG_UNCOMPRESSED);
    buffer_append(&tagged, input.octets, input.length);
    const bool read = buffer_check(&tagged, fault) &&
                      (point_octets_read(key, NULL, tagged.data, tagged.length, fault) ||
                       fault_locate(fault, "the point, on %s", curve->name));
    buffer_free(&tagged);
    return read;
}

/* The form is not kept: a compressed point is for the wire, and few programs take one in DER. */
static bool load_key(void *state, struct key *key, struct fault *fault)
{
    const struct bare_scan *scan = state;
    if (bare_take_curve(key, scan, "point", fault) &&
        read_point(key, scan->input, scan->options->curve, fault))
        return true;
    key_clear(key);
    return false;
}

static bool write_key(struct buffer *out, const struct key *key, enum key_part part,
                      const struct codec_options *options, struct fault *fault)
{
    (void)part, (void)options;
    point_octets_write(out, key->domain, &key->point, key->style.point_form);
    return buffer_check(out, fault);
}

static const struct scanner scanner = {bare_open, bare_next, load_key, bare_close};

const struct format format_point = {
    .name = "point",
    .summary = "a bare SEC 1 point; X and Y alone are read too; reading needs the curve",
    .holds_public = true,
    .scanner = &scanner,
    .write = write_key,
};
