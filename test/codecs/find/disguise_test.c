/* Keys whose octets resemble something else. Anyone may choose a point's X, or a record's flags. */
#include "test/codecs/round_trip.h"
#include "test/codecs/support.h"

TestSuite(disguise, .init = set_up, .fini = tear_down);

enum {
    WIDTH = 32
};

static void expect_round_trips(const char *what)
{
    const struct format *format;
    for (size_t i = 0; (format = format_at(i)) != NULL; i++)
        if (format->scanner != NULL)
            cr_expect(round_trip(format, &key, &options, &fault) || fault.rule == FAULT_CANNOT_HOLD,
                      "%s: %s", what, fault.text);
}

/* Repeats the pattern, and counts one octet on until that is a valid key. */
static void take_key(const struct format *format, const uint8_t *pattern, size_t length)
{
    uint8_t octets[WIDTH];
    for (size_t i = 0; i < WIDTH; i++)
        octets[i] = pattern[i % length];
    for (int digit = '1'; digit <= 'z'; digit++) {
        octets[WIDTH - 1 - (octets[WIDTH - 1] == 0)] = (uint8_t)digit;
        buffer_free(&out);
        buffer_append_text(&out, "0x");
        wrapping_put_on(&out, WRAPPING_HEX, octets, WIDTH);
        if (read_octets(out.data, out.length, format))
            return;
    }
    cr_assert_fail("%s", fault.text);
}

Test(disguise, a_number_may_look_like_text_or_like_a_foreign_key)
{
    static const struct {
        const char *name;
        const uint8_t *octets;
        size_t length;
    } patterns[] = {
        {"UTF-16LE", OCTETS("k\0")},
        {"UTF-16BE", OCTETS("\0k")},
        {"hex", OCTETS("3")},
        {"prefixed hex", OCTETS("0x11111111111111111111111111111111")},
        {"prose", OCTETS("no key, sorry. ")},
        {"JSON", OCTETS("{\"a\":1}")},
        {"SSH", OCTETS("\x91\x92ssh-")},
        {"SSH in a point", OCTETS("\x91\x92\x93ssh-")},
    };
    cr_assert(set("curve", "P-256") && set("predefined", "1=P-256"));
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
        take_key(&format_tls_compact, patterns[i].octets, patterns[i].length);
        expect_round_trips(patterns[i].name);
        key.style.point_form = POINT_COMPRESSED;
        expect_round_trips(patterns[i].name);
        take_key(&format_scalar, patterns[i].octets, patterns[i].length);
        expect_round_trips(patterns[i].name);
    }
}

Test(disguise, flags_may_look_like_the_start_of_another_format)
{
    /* Byte-order marks, DER, a DNS key of the same length, and CNG's magic. */
    static const uint16_t flags[] = {0xfffe, 0xfeff, 0x3039, 0x3024, 0x8324, 0x4543};
    cr_assert(set("curve", "P-256") && set("predefined", "1=P-256"));
    take_key(&format_tls_compact, OCTETS("\x91\xc2\xf3"));
    key.record = (struct key_record){.present = true, .protocol = 3};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        key.record.flags = flags[i];
        cr_expect(round_trip(&format_dns_ecc_rdata, &key, &options, &fault), "%04x: %s", flags[i],
                  fault.text);
    }
}
