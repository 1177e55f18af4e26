#include "test/trust/session.h"

#include "codecs/reader.h"
#include "test/trust/verdict.h"

#include <openssl/core_names.h>
#include <openssl/decoder.h>
#include <openssl/encoder.h>
#include <openssl/provider.h>
#include <string.h>

#define OURS "provider=" ECCWIRE_PROVIDER

static EVP_PKEY_CTX *context_of(const struct session *session, EVP_PKEY *key)
{
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(session->libctx, key, OURS);
    REQUIRE(context != NULL);
    return context;
}

static void generate(struct session *session, const struct step *step)
{
    (void)step;
    EVP_PKEY_CTX *context = context_of(session, session->peer);
    REQUIRE(EVP_PKEY_keygen_init(context) == 1 && EVP_PKEY_keygen(context, &session->key) == 1);
    EVP_PKEY_CTX_free(context);
}

static void check_pair(struct session *session, const struct step *step)
{
    (void)step;
    EVP_PKEY *copy = EVP_PKEY_dup(session->key);
    EVP_PKEY_CTX *context = context_of(session, copy);
    REQUIRE(EVP_PKEY_pairwise_check(context) == 1 && EVP_PKEY_eq(copy, session->key) == 1);
    EVP_PKEY_CTX_free(context);
    EVP_PKEY_free(copy);
}

static void sign(struct session *session, const struct step *step)
{
    const bool dns = strcmp(step->format, ECCWIRE_SIGNATURE_DNS_ECC) == 0;
    EVP_PKEY_CTX *context = context_of(session, session->key);
    REQUIRE(EVP_PKEY_sign_init(context) == 1 &&
            EVP_PKEY_CTX_ctrl_str(context, "digest", dns ? "SHA1" : "SHA256") == 1 &&
            EVP_PKEY_CTX_ctrl_str(context, ECCWIRE_PARAM_FORMAT, step->format) == 1 &&
            EVP_PKEY_CTX_ctrl_str(context, ECCWIRE_PARAM_NONCE_TYPE, step->variant) == 1);
    size_t length = sizeof session->signature;
    REQUIRE(EVP_PKEY_sign(context, session->signature, &length, session->digest,
                          dns ? 20 : sizeof session->digest) == 1);
    session->signature_length = dns ? 0 : length;
    EVP_PKEY_CTX_free(context);
}

static void derive(struct session *session, const struct step *step)
{
    size_t length = 40;
    const OSSL_PARAM with_kdf[] = {
        OSSL_PARAM_construct_utf8_string(OSSL_EXCHANGE_PARAM_KDF_TYPE, (char *)"X963KDF", 0),
        OSSL_PARAM_construct_utf8_string(OSSL_EXCHANGE_PARAM_KDF_DIGEST, (char *)"SHA256", 0),
        OSSL_PARAM_construct_size_t(OSSL_EXCHANGE_PARAM_KDF_OUTLEN, &length),
        OSSL_PARAM_construct_int(OSSL_EXCHANGE_PARAM_EC_ECDH_COFACTOR_MODE, &(int){1}),
        OSSL_PARAM_END};
    uint8_t derived[40];
    EVP_PKEY_CTX *context = context_of(session, session->key);
    REQUIRE(EVP_PKEY_derive_init_ex(context, step->variant != NULL ? with_kdf : NULL) == 1 &&
            EVP_PKEY_derive_set_peer(context, session->peer) == 1);
    if (step->variant != NULL) {
        REQUIRE(EVP_PKEY_derive(context, derived, &length) == 1);
    } else {
        session->shared_length = sizeof session->shared;
        REQUIRE(EVP_PKEY_derive(context, session->shared, &session->shared_length) == 1);
    }
    EVP_PKEY_CTX_free(context);
}

static void export_params(struct session *session, const struct step *step)
{
    (void)step;
    REQUIRE(EVP_PKEY_todata(session->key, EVP_PKEY_KEYPAIR, &session->exported) == 1);
}

static void import_params(struct session *session, const struct step *step)
{
    (void)step;
    EVP_PKEY *key = NULL;
    EVP_PKEY_CTX *context =
        EVP_PKEY_CTX_new_from_name(session->libctx, EVP_PKEY_get0_type_name(session->key), OURS);
    REQUIRE(context != NULL && EVP_PKEY_fromdata_init(context) == 1 &&
            EVP_PKEY_fromdata(context, &key, EVP_PKEY_KEYPAIR, session->exported) == 1);
    EVP_PKEY_free(key);
    EVP_PKEY_CTX_free(context);
}

void step_encode(struct session *session, const struct step *step)
{
    OPENSSL_clear_free(session->encoded, session->encoded_length);
    session->encoded = NULL;
    OSSL_ENCODER_CTX *context = OSSL_ENCODER_CTX_new_for_pkey(session->key, EVP_PKEY_KEYPAIR,
                                                              step->format, step->variant, OURS);
    const OSSL_PARAM wrapping[] = {
        OSSL_PARAM_construct_utf8_string("encoding", (char *)step->encoding, 0), OSSL_PARAM_END};
    REQUIRE(step->encoding == NULL || OSSL_ENCODER_CTX_set_params(context, wrapping) == 1);
    REQUIRE(OSSL_ENCODER_to_data(context, &session->encoded, &session->encoded_length) == 1);
    session->encoded_as_text = step->encoding != NULL || (strcmp(step->format, "DER") != 0 &&
                                                          strcmp(step->format, "scalar") != 0);
    OSSL_ENCODER_CTX_free(context);
}

static EVP_PKEY *decode_octets(const struct session *session, const uint8_t *octets, size_t length,
                               const char *format, int selection)
{
    EVP_PKEY *key = NULL;
    OSSL_DECODER_CTX *context =
        OSSL_DECODER_CTX_new_for_pkey(&key, format, NULL, "EC", selection, session->libctx, OURS);
    REQUIRE(OSSL_DECODER_from_data(context, &octets, &length) == 1);
    OSSL_DECODER_CTX_free(context);
    return key;
}

void step_decode(struct session *session, const struct step *step)
{
    EVP_PKEY_free(decode_octets(session, session->encoded, session->encoded_length, step->format,
                                EVP_PKEY_KEYPAIR));
}

/* As the command does. Through libcrypto, PEM is the default provider's to take off. */
static void read_octets(const struct session *session, const char *format, const uint8_t *octets,
                        size_t length)
{
    struct key key = {0};
    struct fault fault;
    REQUIRE(key_read(&key, octets, length, format != NULL ? format_find(format) : NULL,
                     &session->options, &fault) &&
            key.secret != NULL);
    key_clear(&key);
}

static void read_any(struct session *session, const struct step *step)
{
    read_octets(session, step->format, session->encoded, session->encoded_length);
}

/* The encoding in lines of at most `width`, between two texts. */
static void read_between(const struct session *session, const char *format, const char *before,
                         size_t width, const char *after)
{
    struct buffer text = {0};
    const size_t length = session->encoded_length - 1; /* without its line end */
    buffer_append_text(&text, before);
    for (size_t at = 0; at < length; at += width) {
        buffer_append_text(&text, at == 0 ? "" : width % 2 == 0 ? "\n" : " \n");
        buffer_append(&text, session->encoded + at, length - at < width ? length - at : width);
    }
    buffer_append_text(&text, after);
    REQUIRE(!text.failed);
    read_octets(session, format, text.data, text.length);
    buffer_free(&text);
}

/* The zone reader sees these first. Several put the key where a record has one of its fields. */
static void read_in_prose(struct session *session, const struct step *step)
{
    static const char *const texts[][2] = {
        {"Here it is:\n\n", "\n\nRegards\n"},
        {"me@host:~$ cat key\r\n", "\r\nme@host:~$ "},
        {"Hello,\n> > ", " is the one\n"},
        {"Secret: ", ", of 256 bits\n"},
        {"Private key ", "\n"},
        {"Private key 1 is ", "\n"},
        {"Sizes: 256 3 ", "\n"},
        {"key (\n", "\n)\n"},
        {"It says \"", "\" there\n"},
    };
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        read_between(session, step->format, texts[i][0], session->encoded_length, texts[i][1]);
}

/* Some of the widths leave a last line that is as short as a word of DNS. */
static void read_folded(struct session *session, const struct step *step)
{
    for (size_t width = 32; width < 48; width++)
        read_between(session, step->format, "Here it is:\n", width, "\nThanks\n");
}

static const struct step steps[] = {
    {"generate", generate, NULL, NULL, NULL},
    {"copy and check", check_pair, NULL, NULL, NULL},
    {"sign, hedged", sign, ECCWIRE_SIGNATURE_RAW, "0", NULL},
    {"sign by RFC 6979", sign, ECCWIRE_SIGNATURE_RAW, "1", NULL},
    {"sign for dns-ecc", sign, ECCWIRE_SIGNATURE_DNS_ECC, "0", NULL},
    {"derive", derive, NULL, NULL, NULL},
    {"derive with the cofactor and a KDF", derive, NULL, "X963KDF", NULL},
    {"export parameters", export_params, NULL, NULL, NULL},
    {"import parameters", import_params, NULL, NULL, NULL},
    {"print", step_encode, "TEXT", NULL, NULL},
    {"encode PKCS#8", step_encode, "DER", "PrivateKeyInfo", NULL},
    {"decode PKCS#8", step_decode, "DER", NULL, NULL},
    {"read PKCS#8", read_any, NULL, NULL, NULL},
    {"encode SEC 1", step_encode, "DER", "type-specific", NULL},
    {"decode SEC 1", step_decode, "DER", NULL, NULL},
    {"encode PKCS#8 as PEM", step_encode, "PEM", "PrivateKeyInfo", NULL},
    {"read PKCS#8 as PEM", read_any, NULL, NULL, NULL},
    {"encode SEC 1 as PEM", step_encode, "PEM", "type-specific", NULL},
    {"read SEC 1 as PEM", read_any, NULL, NULL, NULL},
};

static const struct step dnssec_and_jose_steps[] = {
    {"encode as a JWK", step_encode, "jwk", NULL, NULL},
    {"read a JWK", read_any, NULL, NULL, NULL},
    {"read a JWK in prose", read_in_prose, NULL, NULL, NULL},
    {"read a JWK in prose, by name", read_in_prose, "jwk", NULL, NULL},
    {"decode a JWK", step_decode, NULL, NULL, NULL},
    {"encode SEC 1 in hex", step_encode, "DER", "type-specific", "hex"},
    {"read hex in prose", read_in_prose, NULL, NULL, NULL},
    {"read lines of hex in prose", read_folded, NULL, NULL, NULL},
    {"encode PKCS#8 in base64url", step_encode, "DER", "PrivateKeyInfo", "base64url"},
    {"read base64url in prose", read_in_prose, NULL, NULL, NULL},
    {"read lines of base64url in prose", read_folded, NULL, NULL, NULL},
    {"encode the scalar", step_encode, "scalar", NULL, NULL},
    {"read the scalar", read_any, "scalar", NULL, NULL},
    {"encode the scalar in hex", step_encode, "scalar", NULL, "hex"},
    {"read the scalar in hex", read_any, "scalar", NULL, NULL},
    {"encode the scalar in base64", step_encode, "scalar", NULL, "base64"},
    {"read the scalar in base64", read_any, "scalar", NULL, NULL},
    {"encode for BIND", step_encode, ECCWIRE_KEY_BIND, NULL, NULL},
    {"decode BIND's file", step_decode, ECCWIRE_KEY_BIND, NULL, NULL},
    {"read BIND's file", read_any, NULL, NULL, NULL},
};

static EVP_PKEY *load_vector(const struct session *session)
{
    char path[128];
    uint8_t octets[4096];
    snprintf(path, sizeof path, "test/vectors/%s/key.bin", session->vector);
    FILE *file = fopen(path, "rb");
    REQUIRE(file != NULL);
    const size_t length = fread(octets, 1, sizeof octets, file);
    fclose(file);
    return decode_octets(session, octets, length, ECCWIRE_KEY_DNS_ECC_KEY, EVP_PKEY_PUBLIC_KEY);
}

void each_step(enum session_domains which,
               void (*visit)(struct session *session, const struct step *step))
{
    /* The steps differ between domains only in lengths and in the form of the DER. */
    static const struct {
        const char *vector;
        const char *curve; /* if DNSSEC and JOSE have it */
    } domains[] = {{"p256", "P-256"}, {"sect163k1", NULL}, {"m61-explicit", NULL},
                   {"p384", "P-384"}, {"p521", NULL},      {"p3-alt-eq", NULL}};
    static struct session session;
    OSSL_LIB_CTX *libctx = OSSL_LIB_CTX_new();
    REQUIRE(OSSL_PROVIDER_add_builtin(libctx, ECCWIRE_PROVIDER, OSSL_provider_init) == 1 &&
            OSSL_PROVIDER_load(libctx, "default") != NULL &&
            OSSL_PROVIDER_load(libctx, ECCWIRE_PROVIDER) != NULL);
    struct ec_context *context = ec_context_new(EC_DEFAULT_FIELD_BITS, backend_best());

    for (size_t i = 0; i < (which == SOME_DOMAINS ? 3 : sizeof domains / sizeof *domains); i++) {
        session = (struct session){.vector = domains[i].vector,
                                   .libctx = libctx,
                                   .options = {.context = context, .libctx = libctx},
                                   .digest = {0x5e, 0xc2, 0xe7}};
        session.peer = load_vector(&session);
        for (size_t j = 0; j < sizeof steps / sizeof *steps; j++)
            visit(&session, &steps[j]);
        if (domains[i].curve != NULL) {
            session.options.curve = named_curve_find(domains[i].curve);
            for (size_t j = 0; j < sizeof dnssec_and_jose_steps / sizeof *dnssec_and_jose_steps;
                 j++)
                visit(&session, &dnssec_and_jose_steps[j]);
        }
        OPENSSL_clear_free(session.encoded, session.encoded_length);
        OSSL_PARAM_free(session.exported);
        EVP_PKEY_free(session.key);
        EVP_PKEY_free(session.peer);
    }
}
