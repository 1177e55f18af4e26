/* Our decoders among others: they leave foreign input as it was, and share nothing. */
#include "test/provider/decoder/order.h"
#include "test/support/files.h"

#include <openssl/async.h>
#include <openssl/core_dispatch.h>
#include <openssl/decoder.h>
#include <openssl/encoder.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/store.h>
#include <string.h>

PROVIDER_SUITE(manners);

static EVP_PKEY *make(const char *type)
{
    EVP_PKEY *key = strcmp(type, "EC") == 0 ? evp_generate_on(stock, "P-256")
                    : strcmp(type, "RSA") == 0
                        ? evp_generate(stock, type, PARAMS(NUMBER("bits", 512)))
                        : evp_generate(stock, type, NULL);
    cr_assert_not_null(key, "%s", type);
    return key;
}

static void put(BIO *out, const EVP_PKEY *key, int selection, const char *format)
{
    OSSL_ENCODER_CTX *encoder = OSSL_ENCODER_CTX_new_for_pkey(key, selection, format, NULL, NULL);
    cr_assert(OSSL_ENCODER_to_bio(encoder, out), "%s", format);
    OSSL_ENCODER_CTX_free(encoder);
}

static EVP_PKEY *get(BIO *in, const char *format, const char *structure, int selection)
{
    EVP_PKEY *key = NULL;
    OSSL_DECODER_CTX *decoder = OSSL_DECODER_CTX_new_for_pkey(&key, format, structure, NULL,
                                                              selection, library.context, NULL);
    OSSL_DECODER_from_bio(decoder, in);
    OSSL_DECODER_CTX_free(decoder);
    return key;
}

static OSSL_STORE_CTX *attach(BIO *in, const OSSL_PARAM *params)
{
    return OSSL_STORE_attach(in, "file", library.context, NULL, NULL, NULL, params, NULL, NULL);
}

static EVP_PKEY *next_in_store(OSSL_STORE_CTX *store)
{
    OSSL_STORE_INFO *info = OSSL_STORE_load(store);
    EVP_PKEY *key = info == NULL ? NULL
                    : OSSL_STORE_INFO_get_type(info) == OSSL_STORE_INFO_PKEY
                        ? OSSL_STORE_INFO_get1_PKEY(info)
                        : OSSL_STORE_INFO_get1_PUBKEY(info);
    OSSL_STORE_INFO_free(info);
    return key;
}

/* Frees the key that was read. */
static bool is(EVP_PKEY *read, const EVP_PKEY *key)
{
    const bool same = read != NULL && EVP_PKEY_eq(read, key) == 1;
    EVP_PKEY_free(read);
    return same;
}

/* A file behind BIO_f_buffer, with two keys after as many lines of comment. */
static BIO *buffered_file(EVP_PKEY *const keys[2], const char *format, int lines)
{
    BIO *file = BIO_new_fp(tmpfile(), BIO_CLOSE);
    for (int i = 0; i < lines; i++)
        BIO_puts(file, "; the buffer holds 4096 octets at a time\n");
    for (size_t i = 0; i < 2; i++)
        put(file, keys[i], strcmp(format, "PEM") == 0 ? EVP_PKEY_KEYPAIR : EVP_PKEY_PUBLIC_KEY,
            format);
    cr_assert_eq(BIO_seek(file, 0), 0);
    return BIO_push(BIO_new(BIO_f_buffer()), file);
}

Test(manners, keys_come_in_their_order_through_a_buffer)
{
    static const char *const cases[][2] = {
        {"RSA", "PEM"}, {"EC", "PEM"}, {"ED25519", "PEM"}, {"EC", "dnssec"}};
    for (size_t i = 0; i < 2 * COUNT(cases); i++) {
        const char *type = cases[i / 2][0], *format = cases[i / 2][1];
        const int lines = i % 2 == 0 ? 0 : 98;
        EVP_PKEY *const keys[2] = {make(type), make(type)};
        for (int named = 0; named < 2; named++) {
            BIO *in = buffered_file(keys, format, lines);
            cr_expect(is(get(in, named ? "PEM" : NULL, NULL, 0), keys[0]), "case %zu", i);
            BIO_free_all(in);
        }
        BIO *in = buffered_file(keys, format, lines);
        OSSL_STORE_CTX *store = attach(in, NULL);
        cr_expect(is(next_in_store(store), keys[0]) && is(next_in_store(store), keys[1]),
                  "case %zu", i);
        OSSL_STORE_close(store);
        BIO_free_all(in);
        EVP_PKEY_free(keys[0]);
        EVP_PKEY_free(keys[1]);
    }
}

/* What one decoder reads from such a BIO is lost to the next, so ours must keep out. */
Test(manners, pem_is_still_read_from_a_bio_that_cannot_seek)
{
    EVP_PKEY *pkey = EVP_PKEY_Q_keygen(library.context, NULL, "ED25519"), *again = NULL;
    BIO *near = NULL, *far = NULL, *lines = BIO_new(BIO_f_buffer());
    cr_assert(BIO_new_bio_pair(&near, 0, &far, 0) && PEM_write_bio_PUBKEY(far, pkey));
    OSSL_DECODER_CTX *decoder =
        OSSL_DECODER_CTX_new_for_pkey(&again, NULL, NULL, NULL, 0, library.context, NULL);
    cr_expect(OSSL_DECODER_from_bio(decoder, BIO_push(lines, near)));
    OSSL_DECODER_CTX_free(decoder);
    BIO_free_all(lines);
    BIO_free(far);
    EVP_PKEY_free(again);
    EVP_PKEY_free(pkey);
}

/* Such a filter cannot be rewound, so only the first decoder that reads has a chance. */
static bool is_read_through_base64(const EVP_PKEY *key, bool encrypted)
{
    char word[] = "word";
    EVP_PKEY *read = NULL;
    BIO *text = BIO_new(BIO_s_mem()), *base64 = BIO_push(BIO_new(BIO_f_base64()), text);
    cr_assert(encrypted
                  ? i2d_PKCS8PrivateKey_bio(base64, key, EVP_aes_128_cbc(), NULL, 0, NULL, word)
                  : i2d_PUBKEY_bio(base64, key));
    cr_assert_eq(BIO_flush(base64), 1);
    BIO_pop(base64);
    BIO_free(base64);
    base64 = BIO_push(BIO_new(BIO_f_base64()), text);
    OSSL_DECODER_CTX *decoder =
        OSSL_DECODER_CTX_new_for_pkey(&read, NULL, NULL, NULL, 0, library.context, NULL);
    OSSL_DECODER_CTX_set_passphrase(decoder, (const uint8_t *)word, strlen(word));
    OSSL_DECODER_from_bio(decoder, base64);
    OSSL_DECODER_CTX_free(decoder);
    BIO_free_all(base64);
    return is(read, key);
}

Test(manners, der_is_read_through_a_filter_that_decodes_as_without_us)
{
    EVP_PKEY *key = make("ED25519");
    const bool with_us[] = {is_read_through_base64(key, false), is_read_through_base64(key, true)};
    OSSL_PROVIDER_unload(library.ours);
    library.ours = NULL;
    cr_expect(with_us[0] || with_us[1]);
    cr_expect_eq(with_us[0], is_read_through_base64(key, false));
    cr_expect_eq(with_us[1], is_read_through_base64(key, true));
    EVP_PKEY_free(key);
}

Test(manners, a_named_format_is_read_through_such_a_filter_and_leaves_no_error)
{
    EVP_PKEY *key = make("EC");
    BIO *text = BIO_new(BIO_s_mem()), *base64 = BIO_push(BIO_new(BIO_f_base64()), text);
    put(base64, key, EVP_PKEY_PUBLIC_KEY, "xml");
    cr_assert_eq(BIO_flush(base64), 1);
    BIO_pop(base64);
    BIO_free(base64);
    base64 = BIO_push(BIO_new(BIO_f_base64()), text);
    cr_expect(is(get(base64, "xml", NULL, 0), key) && ERR_peek_error() == 0);
    BIO_free_all(base64);
    EVP_PKEY_free(key);
}

Test(manners, rsa_is_read_though_the_caller_names_another_structure)
{
    EVP_PKEY *key = make("RSA");
    BIO *pem = BIO_new(BIO_s_mem());
    cr_assert(PEM_write_bio_PrivateKey(pem, key, NULL, NULL, 0, NULL, NULL));
    const bool with_us = is(get(pem, NULL, "type-specific", EVP_PKEY_KEYPAIR), key);
    OSSL_PROVIDER_unload(library.ours);
    library.ours = NULL;
    cr_assert(BIO_reset(pem) && PEM_write_bio_PrivateKey(pem, key, NULL, NULL, 0, NULL, NULL));
    cr_expect_eq(with_us, is(get(pem, NULL, "type-specific", EVP_PKEY_KEYPAIR), key));
    BIO_free(pem);
    EVP_PKEY_free(key);
}

Test(manners, a_store_of_pem_gets_past_unknown_blocks_in_either_order_of_providers)
{
    for (int order = 0; order < 2; order++) {
        EVP_PKEY *key = make("ED25519");
        BIO *file = BIO_new_fp(tmpfile(), BIO_CLOSE);
        BIO_puts(file, "-----BEGIN OTHER-----\nAAAA\n-----END OTHER-----\n");
        put(file, key, EVP_PKEY_KEYPAIR, "PEM");
        BIO_puts(file, "the end\n");
        cr_assert_eq(BIO_seek(file, 0), 0);
        OSSL_STORE_CTX *store = attach(file, PARAMS(TEXT("input-type", "PEM")));
        int found = 0;
        for (int calls = 0; calls < 4 && !OSSL_STORE_eof(store); calls++)
            found += is(next_in_store(store), key);
        cr_expect(found == 1 && OSSL_STORE_eof(store), "order %d", order);
        OSSL_STORE_close(store);
        BIO_free(file);
        EVP_PKEY_free(key);
        put_ours_first();
    }
}

static void put_certificate(BIO *out, EVP_PKEY *key)
{
    X509 *certificate = X509_new_ex(library.context, NULL);
    cr_assert(X509_gmtime_adj(X509_getm_notBefore(certificate), 0) &&
              X509_gmtime_adj(X509_getm_notAfter(certificate), 0) &&
              X509_set_pubkey(certificate, key) && X509_sign(certificate, key, EVP_sha256()) &&
              PEM_write_bio_X509(out, certificate));
    X509_free(certificate);
}

/* Frees the BIO. One letter for each certificate, and for each key that equals `key`. */
static void list_store(BIO *in, const EVP_PKEY *key, char letters[16])
{
    OSSL_STORE_CTX *store = attach(in, PARAMS(TEXT("input-type", "PEM")));
    for (int calls = 0; calls < 15 && !OSSL_STORE_eof(store); calls++) {
        OSSL_STORE_INFO *info = OSSL_STORE_load(store);
        const int type = info != NULL ? OSSL_STORE_INFO_get_type(info) : 0;
        if (type == OSSL_STORE_INFO_CERT)
            *letters++ = 'c';
        else if (type == OSSL_STORE_INFO_PKEY && is(OSSL_STORE_INFO_get1_PKEY(info), key))
            *letters++ = 'k';
        else if (type == OSSL_STORE_INFO_PUBKEY && is(OSSL_STORE_INFO_get1_PUBKEY(info), key))
            *letters++ = 'p';
        OSSL_STORE_INFO_free(info);
    }
    *letters = '\0';
    cr_expect(OSSL_STORE_eof(store));
    OSSL_STORE_close(store);
    BIO_free_all(in);
}

Test(manners, a_store_gives_a_bundle_whole_and_gets_past_broken_certificates)
{
    static const char broken[] = "-----BEGIN CERTIFICATE-----\n0!\n-----END CERTIFICATE-----\n";
    static const char *const types[] = {"RSA", "EC"};
    for (size_t i = 0; i < 8; i++) {
        if (i == 4)
            put_ours_first();
        EVP_PKEY *key = make(types[i % 2]);
        FILE *stream = tmpfile();
        BIO *file = BIO_new_fp(stream, BIO_CLOSE);
        /* The first ends with the buffer, as we read nothing through one that holds octets. */
        BIO *first = BIO_new(BIO_s_mem());
        char *text = NULL;
        put_certificate(first, key);
        const int length = (int)BIO_get_mem_data(first, &text);
        cr_assert_eq(fprintf(stream, "%*s\n%.*s", 4095 - length, "", length, text), 4096);
        BIO_free(first);
        put_certificate(file, key);
        BIO_puts(file, broken);
        put(file, key, EVP_PKEY_KEYPAIR, "PEM");
        put_certificate(file, key);
        for (int line = 0; line < 120; line++)
            BIO_puts(file, "; the buffer holds 4096 octets at a time\n");
        put(file, key, EVP_PKEY_PUBLIC_KEY, "PEM");
        BIO_puts(file, broken);
        cr_assert_eq(BIO_seek(file, 0), 0);
        char letters[16];
        list_store(i / 2 % 2 == 0 ? file : BIO_push(BIO_new(BIO_f_buffer()), file), key, letters);
        cr_expect_str_eq(letters, "cckcp", "case %zu: %s", i, letters);
        EVP_PKEY_free(key);
    }
}

/* A provider whose decoders only note how much input they are offered. */
static OSSL_FUNC_BIO_read_ex_fn *mock_read;
static size_t offered;

static void *mock_new(void *provider)
{
    return provider;
}

static void mock_free(void *context)
{
    (void)context;
}

static int mock_decode(void *context, OSSL_CORE_BIO *in, int selection, OSSL_CALLBACK *callback,
                       void *argument, OSSL_PASSPHRASE_CALLBACK *ask, void *ask_argument)
{
    (void)context, (void)selection, (void)callback, (void)argument, (void)ask, (void)ask_argument;
    uint8_t octets[256];
    (void)mock_read(in, octets, sizeof octets, &offered);
    return 1;
}

static const OSSL_ALGORITHM *mock_query(void *provider, int operation, int *no_store)
{
    static const OSSL_DISPATCH functions[] = {
        {OSSL_FUNC_DECODER_NEWCTX, (void (*)(void))mock_new},
        {OSSL_FUNC_DECODER_FREECTX, (void (*)(void))mock_free},
        {OSSL_FUNC_DECODER_DECODE, (void (*)(void))mock_decode},
        {0, NULL}};
    static const OSSL_ALGORITHM decoders[] = {{"RSA", "provider=mock,input=xml", functions, NULL},
                                              {NULL, NULL, NULL, NULL}};
    (void)provider;
    *no_store = 0;
    return operation == OSSL_OP_DECODER ? decoders : NULL;
}

static int mock_init(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *in,
                     const OSSL_DISPATCH **out, void **provider)
{
    static const OSSL_DISPATCH functions[] = {
        {OSSL_FUNC_PROVIDER_QUERY_OPERATION, (void (*)(void))mock_query}, {0, NULL}};
    (void)handle;
    for (; in->function_id != 0; in++)
        if (in->function_id == OSSL_FUNC_BIO_READ_EX)
            mock_read = OSSL_FUNC_BIO_read_ex(in);
    *out = functions;
    *provider = &offered;
    return 1;
}

static bool reaches_the_mock(OSSL_DECODER_CTX *decoder, const void *input, size_t length)
{
    const uint8_t *octets = input;
    size_t left = length;
    offered = 0;
    OSSL_DECODER_from_data(decoder, &octets, &left);
    ERR_clear_error();
    return offered == length;
}

Test(manners, input_without_a_key_of_ours_reaches_another_providers_decoder_whole)
{
    static const char *const texts[] = {
        "<RSAKeyValue><Modulus>AQAB</Modulus></RSAKeyValue>",
        "<broken><xml>",
        "example. IN DNSKEY 256 3 8 AwEAAQ==\n",
        "{\"kty\":\"RSA\",\"n\":\"AQAB\",\"e\":\"AQAB\"}",
        "Private-key-format: v1.3\nAlgorithm: 8 (RSASHA256)\nModulus: AQAB\n",
        "ssh-rsa AAAAB3Nz\n"};
    cr_assert(OSSL_PROVIDER_add_builtin(library.context, "mock", mock_init));
    OSSL_PROVIDER *mock = OSSL_PROVIDER_load(library.context, "mock");
    EVP_PKEY *key = NULL;
    OSSL_DECODER_CTX *named =
        OSSL_DECODER_CTX_new_for_pkey(&key, "xml", NULL, NULL, 0, library.context, NULL);
    OSSL_DECODER_CTX *guess =
        OSSL_DECODER_CTX_new_for_pkey(&key, NULL, NULL, "RSA", 0, library.context, NULL);
    cr_expect(reaches_the_mock(named, texts[0], strlen(texts[0])));
    for (size_t i = 0; i < COUNT(texts); i++)
        cr_expect(reaches_the_mock(guess, texts[i], strlen(texts[i])), "%s", texts[i]);

    uint32_t state = 1;
    for (size_t i = 0; i < 2000; i++) {
        uint8_t raw[64];
        for (size_t j = 0; j < sizeof raw; j++)
            raw[j] = (uint8_t)((state = state * 1664525 + 1013904223) >> 24);
        cr_assert(reaches_the_mock(guess, raw, 32 + i % 33), "input %zu", i);
    }
    OSSL_DECODER_CTX_free(named);
    OSSL_DECODER_CTX_free(guess);
    OSSL_PROVIDER_unload(mock);
}

static bool reads(OSSL_DECODER_CTX *decoder, EVP_PKEY **key, const void *input, size_t length)
{
    const uint8_t *octets = input;
    const bool read = OSSL_DECODER_from_data(decoder, &octets, &length);
    EVP_PKEY_free(*key);
    *key = NULL;
    return read;
}

Test(manners, a_failed_guess_spoils_no_later_read)
{
    const struct file xml = read_file(VECTORS "/p256/key.xml");
    EVP_PKEY *key = NULL;
    OSSL_DECODER_CTX *named = OSSL_DECODER_CTX_new_for_pkey(
        &key, "xml", NULL, "EC", EVP_PKEY_PUBLIC_KEY, library.context, NULL);
    for (int i = 0; i < 4; i++) {
        const int selections[] = {EVP_PKEY_KEYPAIR, EVP_PKEY_PUBLIC_KEY};
        OSSL_DECODER_CTX *guess = OSSL_DECODER_CTX_new_for_pkey(
            &key, NULL, NULL, "EC", selections[i / 2], library.context, NULL);
        OSSL_DECODER_CTX_set_selection(guess, selections[i % 2]);
        cr_expect_not(reads(guess, &key, "no key\n", 7));
        cr_expect(reads(named, &key, xml.data, xml.length), "case %d", i);
        OSSL_DECODER_CTX_set_input_type(guess, "xml");
        cr_expect(i != 3 || reads(guess, &key, xml.data, xml.length)); /* which has that decoder */
        OSSL_DECODER_CTX_free(guess);
    }
    OSSL_DECODER_CTX_free(named);
    free(xml.data);
}

/* AddressSanitizer cannot follow libcrypto's fibres, and its frames do not fit them. */
#ifndef __SANITIZE_ADDRESS__
struct task {
    EVP_PKEY *made, *read;
    BIO *xml;
    ASYNC_JOB *job;
    bool done;
};

static OSSL_DECODER_CONSTRUCT *usual_construct;

static int construct_after_a_pause(OSSL_DECODER_INSTANCE *instance, const OSSL_PARAM *params,
                                   void *argument)
{
    ASYNC_pause_job();
    return usual_construct(instance, params, argument);
}

static int read_with_pauses(void *argument)
{
    struct task *task = *(struct task **)argument;
    OSSL_DECODER_CTX *decoder = OSSL_DECODER_CTX_new_for_pkey(
        &task->read, NULL, NULL, "EC", EVP_PKEY_PUBLIC_KEY, library.context, NULL);
    usual_construct = OSSL_DECODER_CTX_get_construct(decoder);
    OSSL_DECODER_CTX_set_construct(decoder, construct_after_a_pause);
    const int result = OSSL_DECODER_from_bio(decoder, task->xml);
    OSSL_DECODER_CTX_free(decoder);
    return result;
}

Test(manners, two_fibres_get_their_own_keys)
{
    struct task tasks[2] = {{.made = make("EC")}, {.made = make("EC")}};
    ASYNC_WAIT_CTX *wait = ASYNC_WAIT_CTX_new();
    int result = 0;
    for (size_t i = 0; i < COUNT(tasks); i++)
        put(tasks[i].xml = BIO_new(BIO_s_mem()), tasks[i].made, EVP_PKEY_PUBLIC_KEY, "xml");
    while (!tasks[0].done || !tasks[1].done)
        for (struct task *task = tasks; task < tasks + COUNT(tasks); task++)
            task->done = task->done || ASYNC_start_job(&task->job, wait, &result, read_with_pauses,
                                                       &task, sizeof(struct task *)) != ASYNC_PAUSE;
    for (size_t i = 0; i < COUNT(tasks); i++) {
        cr_expect(is(tasks[i].read, tasks[i].made), "fibre %zu", i);
        EVP_PKEY_free(tasks[i].made);
        BIO_free(tasks[i].xml);
    }
    ASYNC_WAIT_CTX_free(wait);
}
#endif

Test(manners, a_default_query_that_excludes_us_gives_us_no_key)
{
    static const int selections[] = {EVP_PKEY_KEYPAIR, EVP_PKEY_PUBLIC_KEY,
                                     EVP_PKEY_KEY_PARAMETERS};
    EVP_PKEY *key = make("EC");
    BIO *text = BIO_new(BIO_s_mem()), *xml = BIO_new(BIO_s_mem());
    put(xml, key, EVP_PKEY_PUBLIC_KEY, "xml");
    cr_assert(EVP_set_default_properties(library.context, STOCK));
    for (size_t i = 0; i < 2 * COUNT(selections); i++) {
        put(text, key, selections[i / 2], "PEM");
        EVP_PKEY *read = get(text, "PEM", NULL, i % 2 == 0 ? selections[i / 2] : 0);
        cr_assert_not_null(read, "case %zu", i);
        cr_expect_eq(EVP_PKEY_get0_provider(read), library.stock, "case %zu", i);
        EVP_PKEY_free(read);
    }
    cr_expect_null(get(xml, NULL, NULL, 0));
    BIO_free(text);
    BIO_free(xml);
    EVP_PKEY_free(key);
}
