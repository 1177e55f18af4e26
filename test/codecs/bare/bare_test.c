#include "codecs/bare/point.h"
#include "test/codecs/rfc7517.h"

TestSuite(bare, .init = set_up, .fini = tear_down);

static bool read_as(const struct format *format, const char *text)
{
    return read_octets(text, strlen(text), format);
}

Test(bare, a_point_is_recognised_on_its_curve_alone)
{
    static const char *const texts[] = {"04" HEX_X HEX_Y, HEX_X "\n" HEX_Y, "03" HEX_X,
                                        "07" HEX_X HEX_Y, BASE64_XY};
    for (size_t i = 0; i < COUNT(texts); i++) {
        cr_assert(set("curve", "P-256"));
        expect_the_key(read_text(texts[i]), texts[i]);
        expect_the_key(read_as(&format_point, texts[i]), texts[i]);
        cr_assert(set("curve", "P-384"));
        cr_expect_not(read_text(texts[i]));
        expect_fault(read_as(&format_point, texts[i]), "length", "secp384r1 has 97", texts[i]);
        cr_assert(set("curve", ""));
        expect_fault(read_as(&format_point, texts[i]), "setting", "--curve", texts[i]);
    }
    expect_fault(read_text("04" HEX_X HEX_Y), "no-key", "--curve", "no curve");
    cr_assert(set("curve", "secp256k1"));
    expect_fault(read_text("04" HEX_X HEX_Y), "no-key", "no point of secp256k1", "other curve");
}

Test(bare, the_width_of_every_named_curve_is_known_without_its_domain)
{
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        struct ec_domain *domain = ec_domain_named(options.context, named_curve_at(i), &fault);
        cr_assert_not_null(domain);
        const size_t width = ec_domain_facts(domain)->field_octets;
        cr_expect(bare_point_fits(named_curve_at(i), 1 + width) &&
                      bare_point_fits(named_curve_at(i), 1 + 2 * width),
                  "%s", named_curve_at(i)->name);
        ec_domain_release(domain);
    }
}

Test(bare, a_scalar_is_a_number_of_about_its_width)
{
    static const char *const texts[] = {HEX_D, "0x" HEX_D "\n", "00" HEX_D, "0" HEX_D, JWK_D};
    static const struct refusal cases[] = {
        {"0x00", "private-range", "between 1 and"},
        {"01" HEX_D, "private-range", "33 octets"},
        {"0123456789abcdef0123456789abcdef", "length", "after 0x"},
        {"11024603932835815098480414229276413591613181966013178722524951648236487065395", "length",
         "decimal"},
        {"the key: " HEX_D, "syntax", "scalar"},
    };
    cr_assert(set("curve", "P-256"));
    for (size_t i = 0; i < COUNT(texts); i++)
        expect_the_key(read_as(&format_scalar, texts[i]), texts[i]);
    expect_refusals(cases, COUNT(cases), &format_scalar);
    expect_fault(read_text(HEX_D), "no-key", "scalar", "unasked");

    cr_assert(read_as(&format_scalar, "0x1"), "%s", fault.text);
    cr_expect_eq(nat_compare_vartime(&key.point.x, &ec_domain_parameters(key.domain)->generator.x),
                 0);
    cr_assert(read_as(&format_scalar, "RkZGRkZGRkZGRkZGRkZGRkZGRkZGRkZGRkZGRkZGRkY="), "%s",
              fault.text);
    cr_expect_arr_eq(key.secret, "FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF", 32);
    cr_assert(set("curve", "P-384"));
    expect_fault(read_as(&format_scalar, HEX_D), "length", "32 octets", "hex that is base64 too");
}
