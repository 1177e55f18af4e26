#include "codecs/asn1/point.h"
#include "test/codecs/support.h"

#define REPORTS CORPUS "/reports"

TestSuite(compact, .init = set_up, .fini = tear_down);

Test(compact, points_read_with_the_even_y)
{
    static const char *const cases[][2] = {{"tls/fig2-compact", "bin"},
                                           {"tls/sec3.2-compact", "bin"},
                                           {"reports/x-only-point/input", "x"}};
    require_corpus();
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const char *stem = cases[i][0];
        cr_assert(read_from(read_file(CORPUS "/%s.%s", stem, cases[i][1]), &format_tls_compact));
        cr_expect_not(format_tls_compact.negates(&key));
        written(&format_pem);
        expect_output(read_file(CORPUS "/%s.pub.pem", stem), stem);
    }
    cr_assert(read_from(read_file(REPORTS "/x-only-point/true-peer.pem"), NULL));
    cr_expect(format_tls_compact.negates(&key));
    written(&format_tls_compact);
    expect_output(read_file(REPORTS "/x-only-point/input.x"), "the odd Y");
}

Test(compact, figure_1_compacts_to_figure_2)
{
    require_corpus();
    use_curve("P-256");
    const struct file bad = read_file(CORPUS "/tls/fig1-off-curve.bin");
    const struct file good = read_file(CORPUS "/tls/fig1-uncompressed.bin");
    expect_fault(point_octets_read(&key, NULL, bad.data, bad.length, &fault), "y-off-curve", "",
                 "");
    cr_assert(point_octets_read(&key, NULL, good.data, good.length, &fault));
    written(&format_tls_compact);
    expect_output(read_file(CORPUS "/tls/fig2-compact.bin"), "figure 2");
    expect_fault(read_from(good, &format_tls_compact), "length", "SEC 1", "figure 1");
    free(bad.data);
}

Test(compact, points_are_validated)
{
    require_corpus();
    expect_fault(
        read_from(read_file(REPORTS "/x-only-point/input-off-curve.x"), &format_tls_compact),
        "y-off-curve", "compact point", "off the curve");
    expect_fault(
        read_from(read_file(REPORTS "/x-only-point/input-equals-p.x"), &format_tls_compact),
        "element-size", "compact point", "X = P");
}

Test(compact, only_the_three_groups_are_held)
{
    static const char *const names[] = {"p256", "p384", "p521"};
    static const size_t lengths[] = {32, 48, 66};
    for (size_t i = 0; i < 3; i++) {
        cr_assert(read_from(read_file(VECTORS "/%s/key.pem", names[i]), NULL));
        written(&format_tls_compact);
        cr_expect_eq(out.length, lengths[i]);
        cr_expect(read_octets(out.data, out.length, &format_tls_compact));
        expect_fault(read_octets(out.data, out.length - 1, &format_tls_compact), "length",
                     "32, 48 or 66", names[i]);
    }
    cr_assert(set("curve", "P-256"));
    expect_fault(read_octets(out.data, 66, &format_tls_compact), "length", "66 octets where 32",
                 "");
    cr_assert(set("curve", "secp256k1"));
    expect_fault(read_octets(out.data, 32, &format_tls_compact), "setting", "secp256k1", "");
    cr_assert(read_from(read_file(VECTORS "/secp256k1/key.pem"), NULL));
    expect_fault(format_write(&format_tls_compact, &out, &key, KEY_PUBLIC, &options, &fault),
                 "cannot-hold", "secp256k1", "");
}
