/* PEM and DER. The expected octets are libcrypto's, or frozen samples from a second writer. */
#include "codecs/asn1/armour.h"
#include "codecs/describe.h"
#include "codecs/text/source.h"
#include "test/codecs/support.h"

#include <openssl/decoder.h>
#include <openssl/encoder.h>
#include <openssl/err.h>
#include <openssl/pem.h>

#define SAMPLES "test/codecs/samples"
#define COUNT(array) (sizeof(array) / sizeof *(array))

TestSuite(asn1, .init = set_up, .fini = tear_down);

static const struct {
    const char *name;
    int selection;
} structures[] = {[DER_PARAMETERS] = {"type-specific", EVP_PKEY_KEY_PARAMETERS},
                  [DER_PUBLIC] = {"SubjectPublicKeyInfo", EVP_PKEY_PUBLIC_KEY},
                  [DER_SEC1] = {"type-specific", EVP_PKEY_KEYPAIR},
                  [DER_PKCS8] = {"PrivateKeyInfo", EVP_PKEY_KEYPAIR}};

/* Encrypted under "word" if there is a cipher. */
static void stock_write(struct buffer *to, const EVP_PKEY *pkey, const char *format,
                        enum der_structure structure, const char *cipher)
{
    uint8_t *octets = NULL;
    size_t length = 0;
    OSSL_ENCODER_CTX *encoder = OSSL_ENCODER_CTX_new_for_pkey(
        pkey, structures[structure].selection, format, structures[structure].name, NULL);
    cr_assert(OSSL_ENCODER_CTX_set_cipher(encoder, cipher, NULL) &&
              OSSL_ENCODER_CTX_set_passphrase(encoder, (const uint8_t *)"word", 4) &&
              OSSL_ENCODER_to_data(encoder, &octets, &length));
    buffer_append(to, octets, length);
    OPENSSL_free(octets);
    OSSL_ENCODER_CTX_free(encoder);
}

static EVP_PKEY *stock_read(const struct buffer *der, enum der_structure structure)
{
    EVP_PKEY *pkey = NULL;
    const uint8_t *octets = der->data;
    size_t length = der->length;
    OSSL_DECODER_CTX *decoder = OSSL_DECODER_CTX_new_for_pkey(
        &pkey, "DER", NULL, "EC", structures[structure].selection, NULL, NULL);
    cr_assert(OSSL_DECODER_from_data(decoder, &octets, &length));
    OSSL_DECODER_CTX_free(decoder);
    return pkey;
}

static bool out_is(const struct buffer *expected)
{
    return out.length == expected->length && memcmp(out.data, expected->data, out.length) == 0;
}

static void write_der(enum der_structure structure, enum params_choice params)
{
    buffer_free(&out);
    cr_assert(der_write(&out, &key, (struct der_kind){structure, NULL}, params, &fault));
}

static void expect_same_rewriting(const EVP_PKEY *pkey, enum der_structure structure,
                                  const char *curve)
{
    struct buffer first = {0}, second = {0};
    stock_write(&first, pkey, "DER", structure, NULL);
    EVP_PKEY *again = stock_read(&first, structure);
    stock_write(&second, again, "DER", structure, NULL);
    key_clear(&key);
    cr_assert_eq(der_identify(first.data, first.length).structure, structure, "%s", curve);
    cr_assert(der_read(&key, first.data, first.length, &options, &fault), "%s: %s", curve,
              fault.text);
    write_der(structure, PARAMS_DEFAULT);
    cr_expect(out_is(&second), "%s, structure %d", curve, structure);
    EVP_PKEY_free(again);
    buffer_free(&first);
    buffer_free(&second);
}

/* The curves take turns at the structures and the forms, whose counts have no common factor. */
Test(asn1, every_named_curve_is_rewritten_as_openssl_does)
{
    static const char *const forms[] = {"uncompressed", "compressed", "hybrid"};
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        const struct named_curve *curve = named_curve_at(i);
        if (strcmp(curve->name, "SM2") == 0)
            continue; /* libcrypto has it as a type of its own */
        EVP_PKEY *pkey = EVP_PKEY_Q_keygen(NULL, NULL, "EC", curve->name);
        cr_assert(EVP_PKEY_set_utf8_string_param(pkey, "point-format", forms[i % 3]));
        expect_same_rewriting(pkey, DER_PARAMETERS + i % 4, curve->name);

        struct buffer spelled_out = {0};
        cr_assert(EVP_PKEY_set_utf8_string_param(pkey, "encoding", "explicit"));
        stock_write(&spelled_out, pkey, "DER", DER_PARAMETERS, NULL);
        key.style.generator_form = (enum point_form)(i % 3);
        write_der(DER_PARAMETERS, PARAMS_EXPLICIT);
        cr_expect(out_is(&spelled_out), "%s", curve->name);
        expect_same_rewriting(pkey, DER_PARAMETERS + (i + 1) % 4, curve->name);
        cr_expect(key.style.decoded_from_explicit);
        buffer_free(&spelled_out);
        EVP_PKEY_free(pkey);
    }
}

static size_t read_all(const struct buffer *text, struct key keys[], size_t size)
{
    struct memory_input memory = {text->data, text->length};
    struct key_reader *reader =
        key_reader_open(source_read_memory, &memory, NULL, &options, &fault);
    struct key_origin origin;
    size_t count = 0;
    enum scan_result result;
    cr_assert_not_null(reader, "%s", fault.text);
    while ((result = key_reader_next(reader, &origin, &fault)) == SCAN_KEY) {
        cr_assert_lt(count, size);
        cr_assert(key_reader_load(reader, &keys[count++], &fault), "%s", fault.text);
    }
    cr_assert_eq(result, SCAN_END, "%s", fault.text);
    key_reader_close(reader);
    return count;
}

/* Users have stored such files. These samples never change. */
Test(asn1, version_1_of_our_own_form_is_frozen)
{
    static const char *const names[] = {"p7-binomial", "p3-alt-eq", "bin-alt-eq",
                                        "bin-explicit-dense"};
    for (size_t i = 0; i < COUNT(names); i++) {
        struct file file = read_file(SAMPLES "/%s.v1.pem", names[i]);
        const struct buffer sample = {.data = file.data, .length = file.length};
        struct key keys[2] = {0};
        cr_assert_eq(read_all(&sample, keys, 2), 2);
        cr_assert(read_from(read_file(VECTORS "/%s/key.bin", names[i]), NULL));
        cr_expect(ec_domain_equal_vartime(key.domain, keys[0].domain));
        written(&format_pem);
        cr_assert(format_write(&format_pem, &out, &keys[1], KEY_PRIVATE, &options, &fault));
        cr_expect(out_is(&sample), "%s", names[i]);
        key_clear(&keys[0]);
        key_clear(&keys[1]);
        free(file.data);
    }
}

static bool give_passphrase(char *passphrase, size_t size, size_t *length, void *argument)
{
    *length = OPENSSL_strlcpy(passphrase, argument, size);
    return true;
}

static void add_certificate(struct buffer *text, EVP_PKEY *pkey)
{
    X509 *certificate = X509_new();
    struct buffer der = {0};
    cr_assert(X509_set_version(certificate, X509_VERSION_3) && X509_set_pubkey(certificate, pkey) &&
              X509_gmtime_adj(X509_getm_notBefore(certificate), 0) &&
              X509_gmtime_adj(X509_getm_notAfter(certificate), 0) &&
              X509_sign(certificate, pkey, NULL));
    uint8_t *octets = buffer_extend(&der, (size_t)i2d_X509(certificate, NULL));
    i2d_X509(certificate, &octets);
    armour_write(text, DER_CERTIFICATE, &der);
    buffer_free(&der);
    X509_free(certificate);
}

Test(asn1, a_pem_file_gives_its_ec_keys_and_nothing_else)
{
    static char word[] = "word";
    EVP_PKEY *ec = EVP_PKEY_Q_keygen(NULL, NULL, "EC", "P-384");
    EVP_PKEY *other = EVP_PKEY_Q_keygen(NULL, NULL, "ED25519");
    struct buffer text = {0}, expected = {0};
    buffer_append_text(&text, "Bag Attributes (\n# -----BEGIN PUBLIC KEY-----\n");
    stock_write(&text, ec, "PEM", DER_PARAMETERS, NULL);
    stock_write(&text, other, "PEM", DER_PUBLIC, NULL);
    stock_write(&text, other, "PEM", DER_PKCS8, "AES-128-CBC");
    add_certificate(&text, other);
    add_certificate(&text, ec);
    buffer_append_text(&text, "-----BEGIN X509 CRL-----\n!\n-----END X509 CRL-----\n----------\n");
    stock_write(&text, ec, "PEM", DER_PUBLIC, NULL);
    stock_write(&text, ec, "PEM", DER_SEC1, NULL);
    stock_write(&text, ec, "PEM", DER_SEC1, "AES-256-CBC");
    stock_write(&text, ec, "PEM", DER_PKCS8, "DES-EDE3-CBC");
    options.passphrase = give_passphrase;
    options.passphrase_argument = word;

    struct key keys[5] = {0};
    cr_assert_eq(read_all(&text, keys, COUNT(keys)), COUNT(keys));
    for (size_t i = 0; i < COUNT(keys); i++) {
        const bool private = i >= 2;
        cr_assert_eq(keys[i].secret != NULL, private);
        stock_write(&expected, ec, "PEM", private ? DER_PKCS8 : DER_PUBLIC, NULL);
        cr_assert(format_write(&format_pem, &out, &keys[i], private ? KEY_PRIVATE : KEY_PUBLIC,
                               &options, &fault));
        key_clear(&keys[i]);
    }
    cr_expect(out_is(&expected));
    cr_expect_eq(ERR_peek_error(), 0);
    buffer_free(&text);
    buffer_free(&expected);
    EVP_PKEY_free(ec);
    EVP_PKEY_free(other);
}

Test(asn1, an_encrypted_key_needs_its_passphrase)
{
    static char right[] = "word", wrong[] = "other";
    static const struct {
        const char *format;
        enum der_structure structure;
    } cases[] = {{"PEM", DER_PKCS8}, {"DER", DER_PKCS8}, {"PEM", DER_SEC1}};
    EVP_PKEY *pkey = EVP_PKEY_Q_keygen(NULL, NULL, "EC", "P-256");
    for (size_t i = 0; i < COUNT(cases); i++) {
        buffer_free(&out);
        stock_write(&out, pkey, cases[i].format, cases[i].structure, "AES-128-CBC");
        options.passphrase = NULL;
        expect_fault(read_octets(out.data, out.length, NULL), "passphrase", "needs", "none");
        options.passphrase = give_passphrase;
        options.passphrase_argument = wrong;
        expect_fault(read_octets(out.data, out.length, NULL), "passphrase", "wrong", "wrong");
        options.passphrase_argument = right;
        cr_expect(read_octets(out.data, out.length, NULL) && key.secret != NULL, "%s", fault.text);
    }
    cr_expect_eq(ERR_peek_error(), 0);
    EVP_PKEY_free(pkey);
}

static void load_vector(const char *name, enum der_structure structure)
{
    cr_assert(read_from(read_file(VECTORS "/%s/key.bin", name), NULL), "%s", fault.text);
    write_der(structure, PARAMS_EXPLICIT);
    key_clear(&key);
}

Test(asn1, a_changed_octet_is_refused_by_rule_and_place)
{
    /* The offsets are those of `openssl asn1parse`. */
    static const struct {
        const char *vector;
        size_t offset;
        uint8_t value;
        const char *rule, *words;
    } cases[] = {
        {"p256", 22, 4, "format", "offset 17, the parameters: version 4"},
        {"p256", 68, 0xfd, "p-composite", "offset 34, the field"},
        {"p256", 36, 0x80, "syntax", "offset 34, the field: the integer is empty or negative"},
        {"p256", 141, 1, "syntax", "offset 139, the seed"},
        {"p256", 164, 6, "syntax", "offset 162, the base point"},
        {"p256", 164, 2, "length", "65 octets where 33 are needed"},
        {"p256", 170, 0, "g-off-curve", "offset 162, the base point"},
        {"p256", 266, 9, "cofactor", "offset 264, the cofactor"},
        {"p256", 270, 5, "syntax", "offset 267, the public key: no form"},
        {"p256", 280, 0, "y-off-curve", "offset 267, the public key"},
        {"sect163k1", 48, 1, "format", "neither a trinomial nor a pentanomial"},
        {"sect163k1", 53, 6, "degree-order", "the exponents do not ascend"},
        {"sect163k1", 53, 4, "reducible", "offset 32, the polynomial"},
        {"sect163k1", 36, 0x7f, "limit", "offset 32, the polynomial"},
        {"bin-alt-eq", 34, 2, "format", "version 2 is not known"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        load_vector(cases[i].vector, DER_PUBLIC);
        out.data[cases[i].offset] = cases[i].value;
        expect_fault(read_octets(out.data, out.length, NULL), cases[i].rule, cases[i].words,
                     cases[i].vector);
    }
}

Test(asn1, der_must_be_whole_and_alone)
{
    load_vector("p7-binomial", DER_PUBLIC);
    for (size_t length = 5; length < out.length; length++)
        expect_fault(read_octets(out.data, length, &format_der), "truncated", "offset 0", "cut");
    buffer_append_octet(&out, 0);
    expect_fault(read_octets(out.data, out.length, NULL), "trailing", "1 octet", "longer");
}

Test(asn1, broken_armour_names_its_line)
{
    static const struct {
        const char *text, *rule, *words;
    } cases[] = {
        {"\n-----BEGIN PUBLIC KEY-----\nMAA=\n", "truncated", "line 2: the PUBLIC KEY has no END"},
        {"-----BEGIN PUBLIC KEY-----\nMAA=\n-----END PRIVATE KEY-----\n", "syntax", "line 3"},
        {"-----BEGIN PUBLIC KEY-----\nMA!=\n-----END PUBLIC KEY-----\n", "syntax", "line 1"},
        {"-----BEGIN PUBLIC KEY-----\n-----END PUBLIC KEY-----\n", "truncated", "is empty"},
        {"-----BEGIN PUBLIC KEY-----\nMFkw\n-----END PUBLIC KEY-----\n", "truncated",
         "1 of its 89"},
        {"-----BEGIN RSA PUBLIC KEY-----\nMAA=\n-----END RSA PUBLIC KEY-----\n", "no-key", "pem"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        expect_fault(read_text(cases[i].text), cases[i].rule, cases[i].words, cases[i].text);

    buffer_append_text(&out, "-----BEGIN PRIVATE KEY-----\n");
    while (out.length < 3 * (size_t)DER_KEY_LIMIT)
        buffer_append_text(&out, "AAAAAAAAAAAAAAAA");
    expect_fault(read_text((const char *)out.data), "limit", "64 KiB", "endless");
}

Test(asn1, a_sec1_key_without_a_curve_takes_the_setting)
{
    static const uint8_t one[] = {0x30, 0x06, 0x02, 0x01, 0x01, 0x04, 0x01, 0x01};
    expect_fault(read_octets(one, sizeof one, &format_der), "setting", "curve", "no curve");
    cr_assert(set("curve", "K-163") && read_octets(one, sizeof one, &format_der));
    cr_expect_eq(nat_compare_vartime(&key.point.x, &ec_domain_parameters(key.domain)->generator.x),
                 0);
}

Test(asn1, a_scheme_key_reads_as_the_plain_key)
{
    struct file plain = read_file(VECTORS "/p384/key.pem");
    cr_assert(read_octets(plain.data, plain.length, NULL));
    cr_expect_str_neq(written(&format_tls_scheme), (const char *)plain.data);
    cr_assert(read_text((const char *)out.data), "%s", fault.text);
    cr_expect_str_eq(written(&format_pem), (const char *)plain.data);
    free(plain.data);
    cr_assert(read_from(read_file(VECTORS "/p224/key.pem"), NULL));
    expect_fault(format_write(&format_tls_scheme, &out, &key, KEY_PUBLIC, &options, &fault),
                 "cannot-hold", "P-256", "P-224");
}

Test(asn1, a_domain_is_put_in_words)
{
    static const char *const cases[][2] = {
        {"p256", "GF(P), P of 256 bits; y^2 = x^3 + A*x + B"},
        {"sect163k1", "GF(2^163); y^2 + x*y = x^3 + A*x^2 + B; X^163 + X^7 + X^6 + X^3 + 1"},
        {"p7-binomial", "GF(7^81); y^2 = x^3 + A*x + B; X^81 + 2"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        cr_assert(read_from(read_file(VECTORS "/%s/key.bin", cases[i][0]), NULL));
        buffer_free(&out);
        describe_field(&out, key.domain);
        buffer_printf(&out, "; %s", describe_equation(key.domain));
        if (ec_domain_facts(key.domain)->degree > 1) {
            buffer_append_text(&out, "; ");
            describe_polynomial(&out, key.domain);
        }
        cr_expect_str_eq((const char *)out.data, cases[i][1]);
    }
}
