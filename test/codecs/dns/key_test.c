/* Algorithm 4 keys, against the vectors. */
#include "arith/point.h"
#include "codecs/dns/layout.h"
#include "codecs/dns/rdata.h"
#include "codecs/signature/formats.h"
#include "test/codecs/round_trip.h"
#include "test/codecs/support.h"

#include <glob.h>
#include <openssl/sha.h>
#include <stdio.h>
#include <unistd.h>

TestSuite(dns_key, .init = set_up, .fini = tear_down);

static void for_each_vector(void (*check)(const char *folder, const char *json))
{
    glob_t found;
    cr_assert_eq(glob(VECTORS "/*/case.json", 0, NULL, &found), 0);
    cr_assert_eq(found.gl_pathc, 68);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *folder = found.gl_pathv[i];
        const struct file json = read_file("%s", folder);
        *strrchr(folder, '/') = '\0';
        cr_assert(read_from(read_file("%s/key.zone", folder), NULL), "%s: %s", folder, fault.text);
        check(folder, (const char *)json.data);
        free(json.data);
    }
    globfree(&found);
}

/* The first member of a name. Names recur in case.json, so callers start at the right object. */
static const char *member(const char *json, const char *name)
{
    char pattern[32];
    const int length = snprintf(pattern, sizeof pattern, "\"%s\": ", name);
    const char *found = strstr(json, pattern);
    return found != NULL ? found + length : "null";
}

static void expect_number(const char *folder, const char *json, const char *name,
                          const struct nat *value)
{
    const char *text = member(json, name);
    struct nat expected = {0};
    if (*text == '"')
        cr_assert(nat_from_hex_vartime(&expected, text + 1, strcspn(text + 1, "\"")));
    cr_expect_eq(nat_compare_vartime(value, &expected), 0, "%s: %s", folder, name);
}

static void check_values(const char *folder, const char *json)
{
    static const char *const equations[] = {[EC_WEIERSTRASS] = "\"Z^2 = W^3 + A*W + B",
                                            [EC_TERNARY] = "\"Z^2 = W^3 + A*W^2 + B",
                                            [EC_BINARY] = "\"Z^2 + W*Z =",
                                            [EC_BINARY_ALTERNATE] = "\"Z^2 + C*Z ="};
    const struct ec_parameters *parameters = ec_domain_parameters(key.domain);
    const char *equation = equations[parameters->equation];
    cr_expect_eq(strncmp(member(json, "equation"), equation, strlen(equation)), 0, "%s", folder);
    expect_number(folder, json, "p", &parameters->p);
    expect_number(folder, json, "polynomial", &parameters->polynomial);
    expect_number(folder, json, "a", &parameters->a);
    expect_number(folder, json, "b", &parameters->b);
    expect_number(folder, json, "c", &parameters->c);
    expect_number(folder, json, "q", &parameters->order);

    const char *standard = member(json, "standard");
    const struct named_curve *named = ec_domain_facts(key.domain)->named;
    cr_assert_eq(named != NULL, *standard == '{', "%s", folder);
    if (named != NULL)
        cr_expect_eq(strncmp(member(standard, "oid") + 1, named->oid, strlen(named->oid)), 0);
    const char *points = named != NULL ? standard : json;
    expect_number(folder, member(points, "g"), "w", &parameters->generator.x);
    expect_number(folder, member(points, "g"), "z", &parameters->generator.y);
    expect_number(folder, member(points, "y"), "w", &key.point.x);
    expect_number(folder, member(points, "y"), "z", &key.point.y);
}

static void check_key_tag(const char *folder, const char *json)
{
    const long tag = strtol(member(json, "key_tag"), NULL, 10);
    cr_expect_eq(key.record.key_tag, tag, "%s", folder);
    cr_assert(read_from(read_file("%s/key.bin", folder), NULL), "%s: %s", folder, fault.text);
    buffer_free(&out);
    cr_assert(dns_rdata_published(&out, &key, &options, &fault));
    cr_expect_eq(dns_key_tag(out.data, out.length), tag, "%s", folder);
}

static void check_layout(const char *folder, const char *json)
{
    struct dns_layout layout;
    cr_assert(dns_layout_parse(&layout, key.style.dns_key, key.style.dns_key_length, &fault));
    for (enum dns_parameter i = DNS_FLAGS; i < DNS_PARAMETER_COUNT; i++) {
        const char *wire = member(member(json, "wire"), dns_parameter_name(i));
        const size_t digits = *wire == '"' ? strcspn(wire + 1, "\"") : 0;
        cr_expect_eq(2 * layout.item[i].size, digits, "%s: %s", folder, dns_parameter_name(i));
    }
}

static bool verifies(const char *folder, const char *name)
{
    const struct file message = read_file("%s/msg", folder);
    const struct file octets = read_file("%s/%s", folder, name);
    uint8_t digest[SHA_DIGEST_LENGTH];
    struct ecdsa_signature signature;
    SHA1(message.data, message.length, digest);
    const bool verified = signature_read(signature_format_find("dns-ecc"), &signature, &key,
                                         octets.data, octets.length, &fault) &&
                          ecdsa_verify_vartime(key.domain, &signature, &key.point, NULL, digest,
                                               sizeof digest, &fault);
    free(message.data);
    free(octets.data);
    return verified;
}

/* Under the key as we write it, so that the writer keeps all that signatures depend on. */
static void check_verdicts(const char *folder, const char *json)
{
    (void)json;
    cr_assert(read_text(written(&format_dns_ecc)), "%s: %s", folder, fault.text);
    cr_expect(verifies(folder, "sig.bin"), "%s", folder);
    cr_expect_not(verifies(folder, "sig-high-s.bin"), "%s", folder);
    cr_expect_not(verifies(folder, "sig-wrong.bin"), "%s", folder);
    cr_expect_not(verifies(folder, "sig-wrong-sign.bin"), "%s", folder);
}

static void check_trips(const char *folder)
{
    char path[256];
    snprintf(path, sizeof path, "%s/key.xml", folder);
    const bool fits_xml = access(path, F_OK) == 0;
    const struct format *format;
    for (size_t i = 0; (format = format_at(i)) != NULL; i++) {
        if (format->scanner == NULL)
            continue;
        const bool must = strncmp(format->name, "dns-ecc", 7) == 0 || format == &format_pem ||
                          format == &format_der || (format == &format_xml && fits_xml);
        cr_expect(round_trip(format, &key, &options, &fault) ||
                      (!must && fault.rule == FAULT_CANNOT_HOLD),
                  "%s, %s: %s", folder, format->name, fault.text);
    }
}

/* No parameter may take more octets than in the vector, and the polynomial none in all. */
static void check_shortest(const char *folder)
{
    struct dns_layout theirs, ours;
    written(&format_dns_ecc_key);
    cr_assert(dns_layout_parse(&theirs, key.style.dns_key, key.style.dns_key_length, &fault));
    cr_assert(dns_layout_parse(&ours, out.data, out.length, &fault));
    cr_expect_leq(ours.item[DNS_Q].offset, theirs.item[DNS_Q].offset, "%s", folder);
    cr_expect_eq(ours.item[DNS_Q].size, theirs.item[DNS_Q].size, "%s", folder);
    cr_expect_leq(ours.item[DNS_A].size + ours.item[DNS_ALTA].size,
                  theirs.item[DNS_A].size + theirs.item[DNS_ALTA].size, "%s", folder);
    for (enum dns_parameter i = DNS_B; i <= DNS_Y; i++)
        cr_expect_leq(ours.item[i].size, theirs.item[i].size, "%s", folder);
    cr_expect_eq(ours.flags & 1, 0, "%s: the Z bit", folder);
}

/* One pass, so that each domain is validated once. */
static void check_vector(const char *folder, const char *json)
{
    check_values(folder, json);
    check_layout(folder, json);
    check_shortest(folder);
    check_trips(folder);
    check_key_tag(folder, json);
    check_verdicts(folder, json);
}

Test(dns_key, valid_vectors_give_their_values_and_verdicts)
{
    for_each_vector(check_vector);
}

Test(dns_key, standard_keys_are_written_as_in_the_vectors)
{
    static const char *const names[] = {"p224", "p256", "p521", "secp256k1", "sect233k1"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const struct file zone = read_file(VECTORS "/%s/key.zone", names[i]);
        cr_assert(read_from(read_file(VECTORS "/%s/key.pem", names[i]), NULL));
        cr_expect_not(format_dns_ecc.negates(&key));
        cr_expect_str_eq(written(&format_dns_ecc), (const char *)zone.data);
        ec_point_negate_vartime(key.domain, &key.point);
        cr_expect(format_dns_ecc.negates(&key));
        cr_expect_str_eq(written(&format_dns_ecc), (const char *)zone.data);
        free(zone.data);
    }
}

static void check_refusal(const char *name, const char *rule)
{
    const struct file octets = read_file(VECTORS "/invalid/%s.bin", name);
    expect_fault(read_from(read_file(VECTORS "/invalid/%s.zone", name), NULL), rule,
                 "line 1: ", name);
    expect_fault(read_octets(octets.data, octets.length, &format_dns_ecc_key), rule, "key octet ",
                 name);
    expect_fault(read_octets(octets.data, octets.length, NULL), octets.length > 0 ? rule : "no-key",
                 "", name);
    buffer_free(&out);
    dns_rdata_write_header(&out, 257, 3, 4);
    buffer_append(&out, octets.data, octets.length);
    expect_fault(read_octets(out.data, out.length, NULL), rule, "key octet ", name);
    free(octets.data);
}

Test(dns_key, invalid_vectors_are_refused_for_their_rule)
{
    const struct file reasons = read_file(VECTORS "/invalid/REASONS.tsv");
    size_t count = 0;
    char name[64], rule[32];
    for (const char *line = (const char *)reasons.data; sscanf(line, "%63s %31s", name, rule) == 2;
         line = strchr(line, '\n') + 1, count++)
        check_refusal(name, rule);
    cr_expect_eq(count, 62);
    free(reasons.data);
}

Test(dns_key, a_fault_names_its_parameter_and_octet)
{
    /* The offsets follow from the draft's figure: in P-256, P, Q, B and G take 33 octets each. */
    static const char *const cases[][3] = {
        {"truncated", "truncated", "Y at key octet 135: the key ends after 31 of its 32"},
        {"trailing", "trailing", "key octet 168"},
        {"q-zero", "q-small", "Q at key octet 34"},
        {"length-160", "length", "P at key octet 1: LP=160"},
        {"pentanomial-order-ij", "degree-order", "DEGJ at key octet 7"},
        {"trdv-zero", "quotient", "TRDV at key octet 5"},
        {"reducible-binary", "reducible", "F at key octet 1"},
        {"p-composite", "p-composite", "P at key octet 1"},
        {"q-composite", "q-composite", "Q at key octet 26"},
        {"g-order-binary", "g-order", "G at key octet 38"},
        {"y-order-two-binary", "y-order", "Y at key octet 69"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        expect_fault(read_from(read_file(VECTORS "/invalid/%s.bin", cases[i][0]), NULL),
                     cases[i][1], cases[i][2], cases[i][0]);
}

Test(dns_key, every_prefix_of_a_key_is_truncated)
{
    const struct file whole = read_file(VECTORS "/p7-trinomial-neg-all/key.bin");
    for (size_t length = 0; length < whole.length; length++)
        expect_fault(read_octets(whole.data, length, &format_dns_ecc_key), "truncated", "", "");
    free(whole.data);
}

Test(dns_key, the_limit_comes_before_the_search_for_a_polynomial)
{
    static const uint8_t huge[] = {0x10, 0xff, 0xff, 0, 0, 0, 0, 0};
    expect_fault(read_octets(huge, sizeof huge, NULL), "limit", "DEG at key octet 1", "2^65535");
    ec_context_free(options.context);
    options.context = codec_context_new("255", NULL, &fault);
    expect_fault(read_from(read_file(VECTORS "/p256/key.bin"), NULL), "limit", "P at key octet 1",
                 "P-256");
}

Test(dns_key, an_extension_of_degree_one_is_the_prime_field)
{
    const struct file prime = read_file(VECTORS "/p256/key.bin");
    const size_t after_p = 34;
    buffer_append(&out, prime.data, after_p);
    buffer_append(&out, "\0\1", 2);
    buffer_append(&out, prime.data + after_p, prime.length - after_p);
    out.data[0] |= DNS_FMT_IMPLICIT << DNS_FMT_SHIFT;
    cr_assert(read_octets(out.data, out.length, NULL), "%s", fault.text);
    cr_expect_eq(ec_domain_facts(key.domain)->named, named_curve_find("P-256"));
    free(prime.data);
}

Test(dns_key, a_setting_binds_a_predefined_set)
{
    cr_assert(read_from(read_file(VECTORS "/p224/key.pem"), NULL));
    const struct ec_point point = key.point; /* P-224's generator is negative */
    cr_assert(set("predefined", "3=K-163, 127 = P-224"));
    written(&format_dns_ecc_key);
    cr_assert_eq(out.length, 30);
    cr_expect_arr_eq(out.data, "\xff\x1c\xfb\x71", 4);
    cr_assert(read_octets(out.data, out.length, NULL), "%s", fault.text);
    cr_expect(ec_point_equal_vartime(&key.point, &point));
    cr_expect(verifies(VECTORS "/p224", "sig.bin"));

    cr_assert(set("predefined", "127=secp128r1"));
    expect_fault(read_octets(out.data, out.length, NULL), "q-small", "", "a small curve");
    cr_assert(set("predefined", ""));
    expect_fault(read_octets(out.data, out.length, NULL), "predefined", "set 127", "unbound");
}

/* RFC 2409 section 6.4, spelled out with G as the key: GF(2)[X] / (X^185 + X^69 + 1), B = 0x1ee9.
 */
Test(dns_key, a_named_curve_of_even_order_is_refused)
{
    static const char rdata[] =
        ". DNSKEY \\# 42 01000304 2000b90045"
        " 18 00ffffffffffffffffffffffedf97c44db9f2420bafca75e 00 021ee9 0118 0118";
    expect_fault(read_text(rdata), "q-composite", "Q at key octet 5", "Oakley group 4");
}

Test(dns_key, formats_say_why_they_cannot_hold_a_key)
{
    key.domain = ec_domain_named(options.context, named_curve_find("secp128r1"), &fault);
    cr_assert(key_set_secret(&key, (const uint8_t *)"\2", 1, &fault));
    cr_assert(key_derive_point(&key, &fault));
    expect_fault(format_write(&format_dns_ecc, &out, &key, KEY_PUBLIC, &options, &fault),
                 "cannot-hold", "2^159", "dns-ecc");
    expect_fault(format_write(&format_ds, &out, &key, KEY_PUBLIC, &options, &fault), "cannot-hold",
                 "2^159", "ds");
    expect_fault(format_write(&format_dnssec, &out, &key, KEY_PUBLIC, &options, &fault),
                 "cannot-hold", "secp128r1", "dnssec");
    expect_fault(format_write(&format_bind, &out, &key, KEY_PRIVATE, &options, &fault),
                 "cannot-hold", "secp128r1", "bind");
    expect_fault(format_write(&format_dns_ecc, &out, &key, KEY_PRIVATE, &options, &fault),
                 "cannot-hold", "only public", "a secret");
    cr_expect_eq(out.length, 0);
}

Test(dns_key, every_named_curve_that_is_large_enough_survives_the_trip)
{
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        const struct named_curve *curve = named_curve_at(i);
        key_clear(&key);
        key.domain = ec_domain_named(options.context, curve, &fault);
        key.point = ec_domain_parameters(key.domain)->generator;
        key.has_point = true;
        const bool fits = ec_domain_facts(key.domain)->order_bits > 159 && !curve->composite_order;
        const bool survived = round_trip(&format_dns_ecc_rdata, &key, &options, &fault);
        cr_expect(fits ? survived : !survived && fault.rule == FAULT_CANNOT_HOLD, "%s: %s",
                  curve->name, fault.text);
    }
}
