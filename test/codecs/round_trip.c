#include "test/codecs/round_trip.h"

#include "arith/point.h"
#include "codecs/reader.h"
#include "codecs/text/unicode.h"

#include <string.h>

/* The DNS formats may negate G, and then negate Y with it. */
static bool same_domain(const struct ec_domain *a, const struct ec_domain *b, bool *negated)
{
    const struct ec_parameters *p = ec_domain_parameters(a), *q = ec_domain_parameters(b);
    const struct nat *const pairs[][2] = {
        {&p->p, &q->p}, {&p->polynomial, &q->polynomial},   {&p->a, &q->a},        {&p->b, &q->b},
        {&p->c, &q->c}, {&p->generator.x, &q->generator.x}, {&p->order, &q->order}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
        if (nat_compare_vartime(pairs[i][0], pairs[i][1]) != 0)
            return false;
    *negated = nat_compare_vartime(&p->generator.y, &q->generator.y) != 0;
    return p->equation == q->equation;
}

static bool same_key(const struct format *format, const struct key *key, const struct key *back)
{
    bool negated = false;
    if (!back->has_point || !same_domain(key->domain, back->domain, &negated) ||
        (negated && format->negates == NULL))
        return false;
    struct ec_point expected = key->point;
    if (negated != (format->negates != NULL && format->negates(key)))
        ec_point_negate_vartime(key->domain, &expected);
    if (!ec_point_equal_vartime(&expected, &back->point))
        return false;
    if (key->secret == NULL || !format->holds_private)
        return back->secret == NULL;
    return back->secret != NULL &&
           memcmp(key->secret, back->secret, ec_domain_facts(key->domain)->order_octets) == 0;
}

static bool reads_back(const struct format *format, const struct format *asked,
                       const struct buffer *written, const struct key *key,
                       const struct codec_options *options, struct fault *fault)
{
    struct key back = {0};
    bool same = key_read(&back, written->data, written->length, asked, options, fault);
    if (!same)
        fault->rule = FAULT_MISMATCH;
    else if (!(same = same_key(format, key, &back)))
        fault_set(fault, FAULT_MISMATCH, "it is another key");
    key_clear(&back);
    return same || fault_locate(fault, "%s, read back %s", format->name,
                                asked != NULL ? "by name" : "unasked");
}

/* A bare number whose octets are text must be given in hex, as docs/input.md says. */
static void wrap_if_text(struct buffer *number)
{
    const struct encoding encoding = encoding_detect(number->data, number->length);
    if (encoding.mark_length == 0 && !encoding_is_plain_text(number->data, number->length))
        return;
    struct buffer hex = {0};
    buffer_append_text(&hex, "0x");
    wrapping_put_on(&hex, WRAPPING_HEX, number->data, number->length);
    buffer_free(number);
    *number = hex;
}

bool round_trip(const struct format *format, const struct key *key,
                const struct codec_options *options, struct fault *fault)
{
    const enum key_part part =
        key->secret != NULL && format->holds_private ? KEY_PRIVATE : KEY_PUBLIC;
    /* The bare formats hold no curve, so only one with a name can be given to their reader. */
    const bool bare = format == &format_point || format == &format_scalar;
    struct codec_options with_curve = *options;
    if (bare || (format == &format_tls_compact && options->curve != NULL)) {
        with_curve.curve = ec_domain_facts(key->domain)->named;
        options = &with_curve;
    }
    if ((bare && with_curve.curve == NULL) || (part == KEY_PUBLIC && !format->holds_public))
        return fault_set(fault, FAULT_CANNOT_HOLD, "%s cannot give this key back", format->name);
    struct buffer written = {0};
    const bool number = format == &format_tls_compact || format == &format_scalar;
    bool same = format_write(format, &written, key, part, options, fault);
    if (same && number)
        wrap_if_text(&written);
    same = same && reads_back(format, format, &written, key, options, fault) &&
           (number || reads_back(format, NULL, &written, key, options, fault));
    buffer_free(&written);
    return same;
}
