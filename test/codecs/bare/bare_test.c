#include "codecs/bare/point.h"
#include "test/codecs/rfc7517.h"

#include <openssl/evp.h>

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

/* The first two octets decide whether a DNS key's flags and first length seem to stand there. */
static void expect_every_start_explained(size_t length, const char *words)
{
    uint8_t octets[EVP_MAX_MD_SIZE];
    size_t like_dns = 0;
    for (uint32_t start = 0; start < 0x80 * 0x20; start++) {
        const uint8_t seed[] = {(uint8_t)(start / 0x20), (uint8_t)(16 + start % 0x20)};
        cr_assert(EVP_Digest(seed, sizeof seed, octets, NULL, EVP_sha512(), NULL));
        memcpy(octets, seed, sizeof seed);
        if (octets[0] == 0x30 && octets[1] == length - 2)
            continue; /* a whole DER structure is named as that */
        cr_assert(!read_octets(octets, length, NULL));
        cr_assert_not_null(strstr(fault.text, words), "%zu octets from %02x%02x: %s", length,
                           seed[0], seed[1], fault.text);
        like_dns += strstr(fault.text, "or it is a broken dns-ecc") != NULL;
    }
    cr_expect_gt(like_dns, 0);
}

Test(bare, what_begins_like_a_dns_key_is_still_explained_by_its_length)
{
    expect_every_start_explained(48, "scalar for a private key");
    expect_every_start_explained(64, "like a bare point, perhaps of P-256");
    cr_assert(set("curve", "P-256"));
    expect_every_start_explained(64, "but is no point of prime256v1");
    cr_assert(set("curve", "brainpoolP512r1"));
    expect_every_start_explained(64, "scalar for a private key");
}
