#include "codecs/tls/compact.h"

#include "codecs/bare/scan.h"
#include "codecs/text/source.h"

#include <openssl/crypto.h>

static const struct {
    const char *curve;
    size_t octets;
} groups[] = {{"P-256", 32}, {"P-384", 48}, {"P-521", 66}};

enum {
    GROUP_COUNT = sizeof groups / sizeof groups[0]
};

static bool is_group(const struct named_curve *curve)
{
    for (size_t i = 0; i < GROUP_COUNT; i++)
        if (curve == named_curve_find(groups[i].curve))
            return true;
    return false;
}

static bool refuse_curve(const struct named_curve *curve, enum fault_rule rule, struct fault *fault)
{
    return fault_set(fault, rule, "tls-compact is for P-256, P-384 and P-521 only, not for %s",
                     curve != NULL ? curve->name : "a curve without a name");
}

bool compact_point_read(struct key *key, const uint8_t *octets, size_t length, struct fault *fault)
{
    const size_t needed = ec_domain_facts(key->domain)->field_octets;
    if (length != needed)
        return fault_set(fault, FAULT_LENGTH,
                         "the compact point has %zu octets where %zu are needed", length, needed);
    struct ec_point *point = OPENSSL_zalloc(sizeof *point);
    if (point == NULL)
        return fault_out_of_memory(fault);
    (void)nat_from_octets_vartime(&point->x, octets, length); /* a field element fits */
    const bool read = key_set_point(key, point, EC_ROOT_BIT_0, fault);
    OPENSSL_free(point);
    return read || fault_locate(fault, "the compact point");
}

/* The length names the curve. A `curve` setting must not be overruled in silence. */
static const struct named_curve *choose_curve(const struct bare_scan *scan, struct fault *fault)
{
    const struct named_curve *curve = scan->options->curve;
    if (curve != NULL)
        return is_group(curve) || refuse_curve(curve, FAULT_SETTING, fault) ? curve : NULL;

    const char *shape = "";
    for (size_t i = 0; i < GROUP_COUNT; i++) {
        if (scan->input.length == groups[i].octets)
            return named_curve_find(groups[i].curve);
        if (scan->input.length == 1 + groups[i].octets ||
            scan->input.length == 1 + 2 * groups[i].octets)
            shape = "; it has the length of a SEC 1 point, whose X follows the first octet";
    }
    fault_set(fault, FAULT_LENGTH,
              "the compact point has %zu%s octets where 32, 48 or 66 are needed%s",
              scan->input.length, scan->input.length == SOURCE_HEAD_SIZE ? " or more" : "", shape);
    return NULL;
}

static bool load_key(void *state, struct key *key, struct fault *fault)
{
    const struct bare_scan *scan = state;
    const struct named_curve *curve = choose_curve(scan, fault);
    if (curve != NULL &&
        (key->domain = ec_domain_named(scan->options->context, curve, fault)) != NULL &&
        compact_point_read(key, scan->input.octets, scan->input.length, fault))
        return true;
    key_clear(key);
    return false;
}

static bool write_key(struct buffer *out, const struct key *key, enum key_part part,
                      const struct codec_options *options, struct fault *fault)
{
    (void)part, (void)options;
    const struct ec_facts *facts = ec_domain_facts(key->domain);
    if (!is_group(facts->named))
        return refuse_curve(facts->named, FAULT_CANNOT_HOLD, fault);
    buffer_append_nat(out, &key->point.x, facts->field_octets);
    return buffer_check(out, fault);
}

static bool has_odd_y(const struct key *key)
{
    return nat_bit(&key->point.y, 0);
}

static const struct scanner scanner = {bare_open, bare_next, load_key, bare_close};

const struct format format_tls_compact = {
    .name = "tls-compact",
    .summary = "X alone, as in a compact TLS key share",
    .holds_public = true,
    .scanner = &scanner,
    .write = write_key,
    .negates = has_odd_y,
};
