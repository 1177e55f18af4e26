#include "codecs/signature/formats.h"
#include "test/codecs/support.h"

#include <openssl/ec.h>
#include <openssl/evp.h>

#define REPORTS CORPUS "/reports"

TestSuite(signature, .init = set_up, .fini = tear_down);

static struct ecdsa_signature signature;
static const char *repair;

static bool read_strictly(const char *format, const uint8_t *octets, size_t length)
{
    return signature_read(signature_format_find(format), &signature, &key, octets, length, &fault);
}

static bool read_mending(const char *format, const uint8_t *octets, size_t length)
{
    return signature_read_repairing(signature_format_find(format), &signature, &repair, &key,
                                    octets, length, &fault);
}

typedef bool reading_fn(const char *format, const uint8_t *octets, size_t length);

/* Frees the file. */
static bool read_signature(reading_fn *reading, const char *format, struct file file)
{
    const bool read = reading(format, file.data, file.length);
    free(file.data);
    return read;
}

static void write_signature(const char *format)
{
    buffer_free(&out);
    cr_assert(signature_write(signature_format_find(format), &out, &key, &signature, &fault), "%s",
              fault.text);
}

/* Frees the file. */
Test(signature, der_is_what_libcrypto_writes_at_every_length)
{
    cr_assert(read_from(read_file(VECTORS "/prime-1024/key.xml"), NULL), "%s", fault.text);
    for (size_t bit = 0; bit + 1 < ec_domain_facts(key.domain)->order_bits; bit++) {
        BIGNUM *r = BN_new(), *s = BN_new();
        ECDSA_SIG *theirs = ECDSA_SIG_new();
        uint8_t *der = NULL;
        cr_assert(BN_set_bit(r, (int)bit) && BN_set_bit(s, (int)(bit - bit % 16)) &&
                  ECDSA_SIG_set0(theirs, r, s));
        const size_t length = (size_t)i2d_ECDSA_SIG(theirs, &der);
        cr_assert(read_strictly("der", der, length), "%s", fault.text);
        cr_assert_eq(nat_bits_vartime(&signature.r), bit + 1);
        write_signature("der");
        cr_assert(out.length == length && memcmp(out.data, der, length) == 0);
        cr_assert_leq(length, signature_size(signature_format_at(0), &key));
        OPENSSL_free(der);
        ECDSA_SIG_free(theirs);
    }
}

Test(signature, der_is_strict)
{
    static const struct {
        const uint8_t *octets;
        size_t length;
        const char *rule, *words;
    } cases[] = {
        {OCTETS(""), "length", "0 octets"},
        {OCTETS("\x30\x06\x02\x01\x01\x02\x01\x01\x00"), "trailing", "offset 8"},
        {OCTETS("\x30\x07\x02\x01\x01\x02\x01\x01\x00"), "trailing", "follow S"},
        {OCTETS("\x30\x06\x02\x01\x01\x02\x01"), "truncated", "needs 6 octets, but has 5"},
        {OCTETS("\x30\x03\x02\x01\x01"), "truncated", "S is missing"},
        {OCTETS("\x30\x81\x06\x02\x01\x01\x02\x01\x01"), "syntax", "length of the SEQUENCE"},
        {OCTETS("\x30\x80\x02\x01\x01\x02\x01\x01\x00\x00"), "syntax", "length of the SEQUENCE"},
        {OCTETS("\x30\x07\x02\x81\x01\x01\x02\x01\x01"), "syntax", "length of R"},
        {OCTETS("\x30\x06\x02\x01\x80\x02\x01\x01"), "syntax", "R is negative"},
        {OCTETS("\x30\x07\x02\x01\x01\x02\x02\x00\x7f"), "syntax", "S has a needless"},
        {OCTETS("\x30\x05\x02\x00\x02\x01\x01"), "syntax", "R is empty"},
        {OCTETS("\x30\x06\x02\x01\x01\x04\x01\x01"), "syntax", "S has the tag 04"},
        {OCTETS("\x30\x06\x02\x01\x00\x02\x01\x01"), "signature", "R is not between"},
    };
    use_curve("P-256");
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++)
        expect_fault(read_mending("der", cases[i].octets, cases[i].length), cases[i].rule,
                     cases[i].words, "der");
}

Test(signature, halves_stay_below_the_order)
{
    use_curve("P-256");
    nat_set(&signature.r, 1);
    signature.s = ec_domain_parameters(key.domain)->order;
    write_signature("raw");
    expect_fault(read_strictly("raw", out.data, 64), "signature", "S is not between", "Q");
    out.data[63]--;
    cr_expect(read_strictly("raw", out.data, 64));
}

Test(signature, a_fault_names_the_other_format)
{
    static const char *const names[] = {"der", "raw", "xml", "dns-ecc"};
    cr_assert(read_from(read_file(VECTORS "/p521/key.bin"), NULL));
    for (size_t given = 0; given < 4; given++) {
        char words[64];
        cr_assert(read_signature(read_strictly, "dns-ecc", read_file(VECTORS "/p521/sig.bin")));
        write_signature(names[given]);
        snprintf(words, sizeof words, "shape of format %s", names[given]);
        for (size_t asked = 0; asked < 4; asked++)
            cr_expect(read_strictly(names[asked], out.data, out.length)
                          ? asked == given
                          : asked != given && strstr(fault.text, words) != NULL,
                      "%s as %s: %s", names[given], names[asked], fault.text);
    }
}

Test(signature, formats_demand_their_curves_and_digests)
{
    static const char *const cases[][3] = {
        {"dnssec", "P-256", "SHA256"},      {"dnssec", "P-384", "SHA384"},
        {"dnssec", "P-521", NULL},          {"tls-compact", "P-521", "SHA512"},
        {"tls-compact", "secp256k1", NULL}, {"dns-ecc", "secp160r1", "SHA1"},
        {"dns-ecc", "secp128r1", NULL},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const char *digest = NULL;
        use_curve(cases[i][1]);
        const bool suits =
            signature_format_suits(signature_format_find(cases[i][0]), &key, &digest, &fault);
        if (cases[i][2] != NULL)
            cr_expect(suits && strcmp(digest, cases[i][2]) == 0, "%s", cases[i][1]);
        else
            expect_fault(suits, "cannot-hold", cases[i][0], cases[i][1]);
    }
}

Test(signature, dns_ecc_has_the_width_of_lq_and_a_low_s)
{
    static const char *const names[] = {"p256", "p521", "prime-padded", "prime-padded-long"};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        const char *name = names[i];
        cr_assert(read_from(read_file(VECTORS "/%s/key.bin", name), NULL));
        const struct file high = read_file(VECTORS "/%s/sig-high-s.bin", name);
        expect_fault(read_strictly("dns-ecc", high.data, high.length), "signature", "Q/2", name);
        cr_assert(read_signature(read_mending, "dns-ecc", high) && strstr(repair, "Q - S"));
        write_signature("dns-ecc");
        expect_output(read_file(VECTORS "/%s/sig.bin", name), name);

        nat_subtract(&signature.s, &ec_domain_parameters(key.domain)->order, &signature.s);
        write_signature("dns-ecc");
        expect_output(read_file(VECTORS "/%s/sig.bin", name), name);
        write_signature("raw");
        if (i > 0)
            expect_fault(read_strictly("dns-ecc", out.data, out.length), "length", "raw", name);
    }
}

Test(signature, without_lq_every_legal_width_verifies_and_no_other)
{
    use_curve("P-256");
    for (size_t width = 31; width <= 816; width++) {
        uint8_t octets[2 * 816] = {0};
        octets[width - 1] = octets[2 * width - 1] = 1;
        const bool legal = width >= 32 && width <= 800 && (width <= 64 || width % 16 == 0);
        cr_expect_eq(read_strictly("dns-ecc", octets, 2 * width), legal, "%zu", width);
        cr_expect(!legal || 2 * width < signature_max_size(&key));
    }
}

Test(signature, xml_is_read_as_people_save_text)
{
    static const struct {
        const char *mark;
        size_t unit, at;
    } forms[] = {{"", 1, 0},         {"\xef\xbb\xbf", 1, 0},
                 {"\xff\xfe", 2, 0}, {"\xfe\xff", 2, 1},
                 {"", 2, 0},         {"", 2, 1}};
    const struct file raw = read_file(VECTORS "/p256/sig.bin");
    char digits[100], text[128];
    EVP_EncodeBlock((uint8_t *)digits, raw.data, (int)raw.length);
    snprintf(text, sizeof text, "\r\n  %.64s\r\n\t%.24s\r\n", digits, digits + 64);
    use_curve("P-256");
    for (size_t i = 0; i < sizeof forms / sizeof forms[0]; i++) {
        uint8_t saved[300] = {0};
        size_t length = (size_t)snprintf((char *)saved, sizeof saved, "%s", forms[i].mark);
        for (const char *c = text; *c != '\0'; c++, length += forms[i].unit)
            saved[length + forms[i].at] = (uint8_t)*c;
        cr_assert(read_strictly("xml", saved, length), "%zu: %s", i, fault.text);
        write_signature("xml");
        cr_expect_str_eq((const char *)out.data, digits);
    }
    free(raw.data);
}

Test(signature, reported_faults_get_their_stated_results)
{
    static const struct {
        const char *folder, *input, *format, *refusal;
        bool mended;
    } cases[] = {
        {"raw-given-to-der-verifier", "input.sig", "raw", NULL, true},
        {"raw-given-to-der-verifier", "input.sig", "der", "shape of format raw", false},
        {"der-to-raw-without-padding", "input.der", "der", NULL, true},
        {"der-to-raw-without-padding", "input.der", "raw", "138 octets where 132", true},
        {"both-halves-shortened", "input.sig", "raw", "130 octets where 132", true},
        {"sign-octet-kept", "input.sig", "raw", "66 octets where 64", true},
        {"sign-octet-kept", "input-nonzero-pad.sig", "raw", "66 octets where 64", false},
        {"rrsig-one-octet-short", "input.sig", "dnssec", "63 octets where 64", false},
        {"rrsig-one-octet-short", "expected.sig", "dnssec", NULL, true},
    };
    require_corpus();
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const char *folder = cases[i].folder, *refusal = cases[i].refusal;
        cr_assert(read_from(read_file(REPORTS "/%s/signer.pub.pem", folder), NULL));
        const struct file input = read_file(REPORTS "/%s/%s", folder, cases[i].input);
        cr_expect(read_strictly(cases[i].format, input.data, input.length)
                      ? refusal == NULL
                      : refusal != NULL && strstr(fault.text, refusal) != NULL,
                  "%s: %s", folder, fault.text);
        cr_assert_eq(read_signature(read_mending, cases[i].format, input), cases[i].mended);
        if (!cases[i].mended)
            continue;
        cr_expect_eq(repair != NULL, refusal != NULL, "%s", folder);
        write_signature("raw");
        expect_output(read_file(REPORTS "/%s/expected.sig", folder), folder);
        write_signature("der");
        expect_output(read_file(REPORTS "/%s/expected.der", folder), folder);
    }
}

Test(signature, one_from_a_smaller_curve_is_not_mended)
{
    use_curve("P-256");
    expect_fault(read_signature(read_mending, "raw", read_file(VECTORS "/p224/sig.bin")), "length",
                 "56 octets where 64", "P-224");
}

Test(signature, the_tls_drafts_example_converts_both_ways)
{
    require_corpus();
    use_curve("P-256");
    cr_assert(read_signature(read_strictly, "der", read_file(CORPUS "/tls/fig3-signature.der")));
    write_signature("tls-compact");
    expect_output(read_file(CORPUS "/tls/fig4-signature.sig"), "figure 4");
    cr_assert(read_strictly("tls-compact", out.data, out.length));
    write_signature("der");
    expect_output(read_file(CORPUS "/tls/fig3-signature.der"), "figure 3");
}

/* RFC 7515 appendix A.3, whose R and S are given there as octets. */
#define JOSE                                                                                       \
    "DtEhU3ljbEg8L38VWAfUAqOyKAM6-Xx-F4GawxaepmXFCgfTjDxw5djxLa8ISlSApmWQxfKTUJqPP3-Kg6NU1Q"
#define R_HEX "0ed1215379636c483c2f7f155807d402a3b228033af97c7e17819ac3169ea665"
#define S_HEX "c50a07d38c3c70e5d8f12daf084a5480a66590c5f293509a8f3f7f8a83a354d5"
#define DER_HEX "30450220" R_HEX "022100" S_HEX

Test(signature, converting_takes_a_wrapping_off_and_verifying_names_it)
{
    static const struct {
        const char *format, *text, *words;
    } cases[] = {
        {"raw", JOSE "\n", "format jose"},
        {"raw", "0x" R_HEX S_HEX, "encoding:hex"},
        {"xml", R_HEX S_HEX, "encoding:hex"},
        {"xml", JOSE, "format jose"},
        {"der", DER_HEX "\r\n", "format der in hex"},
        {"der", "SHA2-256(message.txt)= " DER_HEX "\n", "format der in hex"},
        {"jose", JOSE "==", "character 87"},
        {"jose", "eyJhbGciOiJFUzI1NiJ9.e30." JOSE, "character 21"},
    };
    use_curve("P-256");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const uint8_t *text = (const uint8_t *)cases[i].text;
        const size_t length = strlen(cases[i].text);
        cr_expect(!read_strictly(cases[i].format, text, length) &&
                      strstr(fault.text, cases[i].words),
                  "%s: %s", text, fault.text);
        cr_assert(read_mending(cases[i].format, text, length), "%s: %s", text, fault.text);
        cr_expect_null(repair);
        write_signature("jose");
        cr_expect_str_eq((char *)out.data, JOSE);
    }
    use_curve("P-384"); /* as base64, these digits would have the right length */
    expect_fault(read_mending("raw", OCTETS(R_HEX S_HEX)), "length", "64 octets", "another curve");
}

Test(signature, an_encoding_goes_around_a_binary_format_both_ways)
{
    struct signature_format wrapped;
    use_curve("P-256");
    cr_assert(read_strictly("jose", OCTETS(JOSE)), "%s", fault.text);
    cr_assert(signature_format_wrap(&wrapped, signature_format_find("der"), WRAPPING_HEX, &fault));
    cr_assert(signature_write(&wrapped, &out, &key, &signature, &fault));
    cr_expect_str_eq((char *)out.data, DER_HEX);
    cr_expect_eq(signature_size(&wrapped, &key),
                 strlen(DER_HEX) + 2); /* R could have a sign octet too */
    ;
    cr_expect(signature_read(&wrapped, &signature, &key, OCTETS(DER_HEX "\n"), &fault));
    expect_fault(signature_read(&wrapped, &signature, &key, OCTETS(JOSE), &fault), "syntax",
                 "format jose", "base64url for hex");
    expect_fault(
        signature_format_wrap(&wrapped, signature_format_find("xml"), WRAPPING_HEX, &fault),
        "setting", "base64 already", "xml in hex");
}
