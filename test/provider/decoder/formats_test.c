/* OSSL_DECODER and OSSL_ENCODER after a bare OSSL_PROVIDER_load, in either order of providers. */
#include "test/provider/decoder/order.h"
#include "test/support/files.h"

#include <openssl/decoder.h>
#include <openssl/encoder.h>
#include <openssl/err.h>
#include <openssl/provider.h>
#include <openssl/store.h>
#include <stdlib.h>
#include <string.h>

PROVIDER_SUITE(formats);

struct encoding {
    int selection;
    const char *format, *structure, *cipher;
    const OSSL_PARAM *params;
};

/* A length of 0 after a failure, which must have written nothing. */
static struct file encode(const EVP_PKEY *pkey, struct encoding how)
{
    BIO *bio = BIO_new(BIO_s_mem());
    OSSL_ENCODER_CTX *encoder =
        OSSL_ENCODER_CTX_new_for_pkey(pkey, how.selection, how.format, how.structure, NULL);
    const bool written = OSSL_ENCODER_CTX_set_cipher(encoder, how.cipher, NULL) &&
                         OSSL_ENCODER_CTX_set_passphrase(encoder, (const uint8_t *)"word", 4) &&
                         (how.params == NULL || OSSL_ENCODER_CTX_set_params(encoder, how.params)) &&
                         OSSL_ENCODER_to_bio(encoder, bio);
    const struct file file = {calloc(BIO_ctrl_pending(bio) + 1, 1), BIO_ctrl_pending(bio)};
    cr_assert_eq(written, file.length > 0);
    BIO_read(bio, file.data, (int)file.length);
    OSSL_ENCODER_CTX_free(encoder);
    BIO_free(bio);
    return file;
}

/* Frees the file. A success uses all of it, and leaves no error. */
static EVP_PKEY *decode(struct file file, struct encoding how)
{
    EVP_PKEY *pkey = NULL;
    const uint8_t *octets = file.data;
    ERR_clear_error();
    OSSL_DECODER_CTX *decoder = OSSL_DECODER_CTX_new_for_pkey(
        &pkey, how.format, how.structure, NULL, how.selection, library.context, NULL);
    cr_assert(OSSL_DECODER_CTX_set_passphrase(decoder, (const uint8_t *)"word", 4));
    cr_assert(how.params == NULL || OSSL_DECODER_CTX_set_params(decoder, how.params));
    if (OSSL_DECODER_from_data(decoder, &octets, &file.length))
        cr_expect(file.length == 0 && ERR_peek_error() == 0, "%s", how.format);
    OSSL_DECODER_CTX_free(decoder);
    free(file.data);
    return pkey;
}

static bool is_ours(const EVP_PKEY *pkey)
{
    return strcmp(OSSL_PROVIDER_get0_name(EVP_PKEY_get0_provider(pkey)), ECCWIRE_PROVIDER) == 0;
}

static void expect_refusal(bool succeeded, const char *rule)
{
    cr_expect(raised(rule) && !succeeded, "%s", rule);
}

/* The default provider's key, with an even and positive Y so that every format keeps it. */
static EVP_PKEY *stock_key(void)
{
    for (;;) {
        EVP_PKEY *pkey = evp_generate_on(stock, "P-256");
        uint8_t point[65];
        cr_assert(EVP_PKEY_get_octet_string_param(pkey, "pub", point, sizeof point, NULL));
        if (point[33] < 0x7f && point[64] % 2 == 0)
            return pkey;
        EVP_PKEY_free(pkey);
    }
}

static void expect_every_format(void)
{
    static const char *const formats[] = {"dns-ecc", "dns-ecc-rdata", "dns-ecc-key", "dnssec",
                                          "xml",     "xml11",         "tls-compact", "bind"};
    EVP_PKEY *pkey = stock_key();
    for (size_t i = 0; i < 4 * COUNT(formats); i++) {
        const char *name = formats[i / 4];
        const int selection = strcmp(name, "bind") == 0 ? EVP_PKEY_KEYPAIR : EVP_PKEY_PUBLIC_KEY;
        const bool named = i % 2 == 0, open = i % 4 >= 2;
        EVP_PKEY *again = decode(
            encode(pkey, (struct encoding){.selection = selection, .format = name}),
            (struct encoding){.selection = open ? 0 : selection, .format = named ? name : NULL});
        if (!named && strcmp(name, "tls-compact") == 0)
            cr_expect_null(again);
        else
            cr_expect(again != NULL && is_ours(again) && EVP_PKEY_eq(again, pkey) == 1, "%s", name);
        EVP_PKEY_free(again);
    }
    EVP_PKEY_free(pkey);
}

Test(formats, every_format_takes_the_default_providers_key_and_gives_it_back)
{
    expect_every_format();
    put_ours_first();
    expect_every_format();
}

Test(formats, a_guess_never_takes_other_octets_for_a_compact_point)
{
    for (uint8_t i = 0; i < 16; i++) {
        const uint8_t secret[32] = {i};
        EVP_PKEY *pkey =
            EVP_PKEY_new_raw_private_key_ex(library.context, "ED25519", NULL, secret, 32);
        const struct encoding der = {.selection = EVP_PKEY_KEYPAIR, .format = "DER"};
        const struct encoding guess = {0}, compact = {.format = "tls-compact"};
        EVP_PKEY *again = decode(encode(pkey, der), guess);
        cr_expect(again != NULL && EVP_PKEY_eq(again, pkey) == 1);
        EVP_PKEY_free(again);
        EVP_PKEY_free(pkey);

        /* Nor does the guess leave anything behind that would stop a caller who names it. */
        pkey = stock_key();
        again = decode(
            encode(pkey, (struct encoding){EVP_PKEY_PUBLIC_KEY, .format = "tls-compact"}), compact);
        cr_expect_not_null(again);
        EVP_PKEY_free(again);
        EVP_PKEY_free(pkey);
    }
}

Test(formats, every_structure_is_written_as_by_the_default_provider)
{
    static const char *const formats[] = {"DER", "PEM", "TEXT", "blob", NULL};
    static const char *const structures[] = {NULL,    "type-specific",  "EC",
                                             "X9.62", "PrivateKeyInfo", "SubjectPublicKeyInfo"};
    static const int selections[] = {EVP_PKEY_KEYPAIR, EVP_PKEY_PUBLIC_KEY,
                                     EVP_PKEY_KEY_PARAMETERS};
    const struct encoding pem = {.selection = EVP_PKEY_KEYPAIR, .format = "PEM"};
    EVP_PKEY *theirs = stock_key(), *mine = decode(encode(theirs, pem), pem);
    cr_assert(is_ours(mine) && !is_ours(theirs));
    for (size_t i = 0; i < COUNT(formats) * COUNT(structures) * COUNT(selections); i++) {
        const struct encoding how = {
            .format = formats[i % COUNT(formats)],
            .structure = structures[i / COUNT(formats) % COUNT(structures)],
            .selection = selections[i / COUNT(formats) / COUNT(structures)]};
        const struct file expected = encode(theirs, how), got = encode(mine, how);
        cr_expect(got.length == expected.length && memcmp(got.data, expected.data, got.length) == 0,
                  "case %zu", i);
        free(expected.data);
        free(got.data);
    }
    EVP_PKEY_free(mine);
    EVP_PKEY_free(theirs);
}

Test(formats, every_structure_is_read_into_a_key_of_ours)
{
    static const struct encoding cases[] = {
        {EVP_PKEY_KEYPAIR, "DER", "type-specific", NULL, NULL},
        {EVP_PKEY_KEYPAIR, "DER", "EC", NULL, NULL},
        {EVP_PKEY_KEYPAIR, "PEM", "type-specific", "AES-128-CBC", NULL},
        {EVP_PKEY_KEYPAIR, "DER", "PrivateKeyInfo", NULL, NULL},
        {EVP_PKEY_KEYPAIR, "DER", "EncryptedPrivateKeyInfo", "AES-128-CBC", NULL},
        {EVP_PKEY_KEYPAIR, "PEM", "EncryptedPrivateKeyInfo", "AES-128-CBC", NULL},
        {EVP_PKEY_PUBLIC_KEY, "DER", "SubjectPublicKeyInfo", NULL, NULL},
        {EVP_PKEY_KEY_PARAMETERS, "DER", "type-specific", NULL, NULL},
        {EVP_PKEY_KEY_PARAMETERS, "PEM", NULL, NULL, NULL}};
    EVP_PKEY *pkey = evp_generate_on(ours, "K-233");
    for (size_t i = 0; i < COUNT(cases); i++) {
        EVP_PKEY *again = decode(encode(pkey, cases[i]), cases[i]);
        cr_assert(again != NULL && is_ours(again), "case %zu", i);
        cr_expect_eq(cases[i].selection == EVP_PKEY_KEY_PARAMETERS
                         ? EVP_PKEY_parameters_eq(again, pkey)
                         : EVP_PKEY_eq(again, pkey),
                     1);
        EVP_PKEY_free(again);
    }
    EVP_PKEY_free(pkey);
}

static bool encodes(const EVP_PKEY *pkey, struct encoding how, const char *words)
{
    const struct file file = encode(pkey, how);
    const bool found = file.length > 0 && strstr((const char *)file.data, words) != NULL;
    free(file.data);
    return found;
}

Test(formats, a_private_key_is_never_written_in_the_clear_by_mistake)
{
    EVP_PKEY *pkey = evp_generate_on(ours, "P-256");
    struct encoding how = {EVP_PKEY_KEYPAIR, "PEM", "EncryptedPrivateKeyInfo", NULL, NULL};
    expect_refusal(encodes(pkey, how, ""), "setting");
    how = (struct encoding){EVP_PKEY_KEYPAIR, "bind", .cipher = "AES-128-CBC"};
    expect_refusal(encodes(pkey, how, ""), "cannot-hold");
    how.format = "tls-scheme";
    cr_expect(encodes(pkey, how, "BEGIN ENCRYPTED PRIVATE KEY"));

    how = (struct encoding){EVP_PKEY_KEYPAIR, .format = "bind"};
    const struct encoding public = {EVP_PKEY_PUBLIC_KEY, .format = "bind"};
    EVP_PKEY *half = decode(encode(pkey, how), public);
    cr_assert_eq(EVP_PKEY_eq(half, pkey), 1);
    expect_refusal(encodes(half, how, ""), "no-key");
    EVP_PKEY_free(half);
    EVP_PKEY_free(pkey);
}

Test(formats, parameters_apply_to_one_call)
{
    const OSSL_PARAM record[] = {TEXT("owner", "example.org"), NUMBER("ttl", 77),
                                 TEXT("flags", "257"), OSSL_PARAM_END};
    const OSSL_PARAM spelled[] = {TEXT("params", "explicit"), TEXT("output", "xml"),
                                  OSSL_PARAM_END};
    const OSSL_PARAM compact[] = {TEXT("input", "tls-compact"), OSSL_PARAM_END};
    const OSSL_PARAM wrong[] = {TEXT("params", "both"), OSSL_PARAM_END};
    EVP_PKEY *pkey = evp_generate_on(ours, "P-256");
    struct encoding how = {EVP_PKEY_PUBLIC_KEY, "dnssec", .params = record};
    cr_expect(encodes(pkey, how, "example.org. 77 IN DNSKEY 257 3 13 "));
    how = (struct encoding){EVP_PKEY_PUBLIC_KEY, "PEM", .params = spelled};
    cr_expect(encodes(pkey, how, "ExplicitParams"));
    how = (struct encoding){EVP_PKEY_PUBLIC_KEY, .format = "xml"};
    cr_expect(encodes(pkey, how, "NamedCurve"));
    how = (struct encoding){EVP_PKEY_PUBLIC_KEY, "DER", .params = PARAMS(TEXT("encoding", "hex"))};
    cr_expect(encodes(pkey, how, "3059301306072a8648ce3d0201")); /* RFC 5480's algorithm */
    how.params = wrong;
    expect_refusal(encodes(pkey, how, ""), "setting");

    how = (struct encoding){EVP_PKEY_PUBLIC_KEY, .format = "tls-compact"};
    EVP_PKEY *again = decode(encode(pkey, how), (struct encoding){.params = compact});
    cr_expect(again != NULL && EVP_PKEY_parameters_eq(again, pkey) == 1);
    EVP_PKEY_free(again);
    EVP_PKEY_free(pkey);
}

Test(formats, the_parameter_input_names_the_formats_that_3_0_has_no_input_type_for)
{
    static const char *const formats[] = {ECCWIRE_KEY_JWK, ECCWIRE_KEY_POINT, ECCWIRE_KEY_SCALAR};
    const bool has_types = OPENSSL_version_major() > 3 || OPENSSL_version_minor() >= 2;
    EVP_PKEY *pkey = stock_key();
    for (size_t i = 0; i < 2 * COUNT(formats); i++) {
        const char *name = formats[i / 2];
        const bool as_type = i % 2 == 0;
        const OSSL_PARAM *params =
            PARAMS(TEXT("curve", "P-256"), TEXT("input", as_type ? "" : name));
        EVP_PKEY *again =
            decode(encode(pkey, (struct encoding){EVP_PKEY_KEYPAIR, .format = name}),
                   (struct encoding){.format = as_type ? name : NULL, .params = params});
        cr_expect_eq(again != NULL && EVP_PKEY_eq(again, pkey) == 1, has_types || !as_type, "%s",
                     name);
        EVP_PKEY_free(again);
    }
    EVP_PKEY_free(pkey);
}

Test(formats, a_refusal_has_its_rule_as_the_reason)
{
    const struct encoding guess = {0}, key = {.format = "dns-ecc-key"}, xml = {.format = "xml"};
    expect_refusal(decode(read_file(VECTORS "/invalid/trailing.bin"), key), "trailing");
    expect_refusal(decode(read_file(VECTORS "/invalid/trailing.zone"), guess), "trailing");
    expect_refusal(decode(read_file(VECTORS "/p256/key.zone"), xml), "no-key");
    expect_refusal(decode(read_file(VECTORS "/p256/key.xml"),
                          (struct encoding){.selection = EVP_PKEY_KEYPAIR}),
                   "no-key");
}

Test(formats, a_caller_who_asks_for_pem_gets_any_format_unless_input_is_pem)
{
    struct encoding pem = {.format = "PEM"};
    EVP_PKEY *pkey = decode(read_file(VECTORS "/p256/key.xml"), pem);
    cr_expect_eq(EVP_PKEY_get_bits(pkey), 256);
    pem.params = PARAMS(TEXT("input", "pem"));
    cr_expect_null(decode(read_file(VECTORS "/p256/key.xml"), pem));
    EVP_PKEY_free(pkey);
}

Test(formats, one_context_reads_one_input_after_another)
{
    static const char *const files[] = {"p256/key.zone", "invalid/trailing.zone", "p384/key.pem",
                                        "p521/key.xml", "p224/key.bin"};
    static const int bits[] = {256, 0, 384, 521, 224};
    EVP_PKEY *pkey = NULL;
    OSSL_DECODER_CTX *decoder =
        OSSL_DECODER_CTX_new_for_pkey(&pkey, NULL, NULL, NULL, 0, library.context, NULL);
    for (size_t i = 0; i < COUNT(files); i++) {
        struct file file = read_file(VECTORS "/%s", files[i]);
        const uint8_t *octets = file.data;
        cr_expect_eq(OSSL_DECODER_from_data(decoder, &octets, &file.length), bits[i] > 0);
        cr_expect_eq(EVP_PKEY_get_bits(pkey), bits[i], "%s", files[i]);
        EVP_PKEY_free(pkey);
        pkey = NULL;
        free(file.data);
    }
    OSSL_DECODER_CTX_free(decoder);
}

static void expect_all_keys(void)
{
    struct file zone = read_file(VECTORS "/bin-alt-eq/key.zone");
    BIO *bio = BIO_new(BIO_s_mem());
    for (int i = 0; i < 100; i++)
        BIO_printf(bio, "host%d.%s", i, (const char *)zone.data);
    OSSL_STORE_CTX *store =
        OSSL_STORE_attach(bio, "file", library.context, NULL, NULL, NULL, NULL, NULL, NULL);
    size_t count = 0;
    for (OSSL_STORE_INFO *info; (info = OSSL_STORE_load(store)) != NULL; count++)
        OSSL_STORE_INFO_free(info);
    cr_expect(count == 100 && OSSL_STORE_eof(store), "%zu keys", count);
    OSSL_STORE_close(store);
    BIO_free(bio);
    free(zone.data);
}

Test(formats, the_store_lists_all_keys_in_either_order_of_providers)
{
    expect_all_keys();
    put_ours_first();
    expect_all_keys();
}

Test(formats, a_failed_write_is_an_error)
{
    EVP_PKEY *pkey = stock_key();
    BIO *full = BIO_new_mem_buf("", 0);
    OSSL_ENCODER_CTX *encoder =
        OSSL_ENCODER_CTX_new_for_pkey(pkey, EVP_PKEY_PUBLIC_KEY, "xml", NULL, NULL);
    expect_refusal(OSSL_ENCODER_to_bio(encoder, full), "io");
    OSSL_ENCODER_CTX_free(encoder);
    BIO_free(full);
    EVP_PKEY_free(pkey);
}
