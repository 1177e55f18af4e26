#include "test/robustness/scenarios.h"

#include "test/provider/evp.h"

#include <openssl/encoder.h>
#include <openssl/err.h>
#include <openssl/store.h>
#include <stdio.h>
#include <string.h>

#define KDF                                                                                        \
    PARAMS(TEXT("kdf-type", "X963KDF"), TEXT("kdf-digest", "SHA256"), NUMBER("kdf-outlen", 16))

static const struct octets message = {6, "sample"};
static struct library library;
static struct side ours, stock;
static char path[128];
static struct octets file, result;
static uint8_t *encoded;
static size_t encoded_length;
static EVP_PKEY *given, *made; /* before the run, and by it */

static bool load(const struct scenario *scenario)
{
    (void)scenario;
    return library_load(&library);
}

static bool generate(const struct scenario *scenario)
{
    made = evp_generate_on(ours, scenario->input);
    return made != NULL;
}

static bool made_a_pair(const struct scenario *scenario)
{
    (void)scenario;
    return evp_sign(ours, &result, made, "SHA256", NULL, &message) &&
           evp_verify(stock, &result, made, "SHA256", NULL, &message) == 1;
}

static bool is_loaded(const struct scenario *scenario)
{
    return generate(scenario) && made_a_pair(scenario);
}

static EVP_PKEY *decode_file(const char *format)
{
    return evp_decode(ours, format, EVP_PKEY_PUBLIC_KEY, file.data, file.length);
}

static bool decode(const struct scenario *scenario)
{
    made = decode_file(scenario->format);
    return made != NULL;
}

/* The way of `openssl pkey`. */
static bool open_uri(const char *uri)
{
    OSSL_STORE_CTX *store =
        OSSL_STORE_open_ex(uri, library.context, ECCWIRE_PREFER, NULL, NULL, NULL, NULL, NULL);
    OSSL_STORE_INFO *found = store != NULL ? OSSL_STORE_load(store) : NULL;
    made = found != NULL ? OSSL_STORE_INFO_get1_PUBKEY(found) : NULL;
    OSSL_STORE_INFO_free(found);
    OSSL_STORE_close(store);
    return made != NULL;
}

static bool open_store(const struct scenario *scenario)
{
    (void)scenario;
    return open_uri(path);
}

static bool open_compact(const struct scenario *scenario)
{
    char uri[sizeof "compact:" + sizeof path];
    (void)scenario;
    snprintf(uri, sizeof uri, "compact:%s", path);
    return open_uri(uri);
}

static bool is_a_schemes_key(const struct scenario *scenario)
{
    (void)scenario;
    return EVP_PKEY_is_a(made, ECCWIRE_SCHEME_P256);
}

static bool is_the_files_key(const struct scenario *scenario)
{
    given = decode_file(scenario->format);
    return given != NULL && EVP_PKEY_eq(given, made) == 1;
}

static bool copy(const struct scenario *scenario)
{
    (void)scenario;
    EVP_PKEY *imported =
        evp_transfer(ours, EVP_PKEY_get0_type_name(given), given, EVP_PKEY_KEYPAIR);
    made = imported != NULL ? EVP_PKEY_dup(imported) : NULL;
    EVP_PKEY_free(imported);
    return made != NULL;
}

static bool is_the_given_key(const struct scenario *scenario)
{
    (void)scenario;
    return EVP_PKEY_eq(given, made) == 1;
}

static bool sign(const struct scenario *scenario)
{
    const OSSL_PARAM *params = PARAMS(TEXT("format", scenario->format),
                                      NUMBER("nonce-type", strcmp(scenario->format, "der") != 0));
    return evp_sign(ours, &result, given, "SHA1", params, &message) &&
           evp_verify(ours, &result, given, "SHA1", params, &message) == 1;
}

static bool verifies(const struct scenario *scenario)
{
    const OSSL_PARAM *params = PARAMS(TEXT("format", scenario->format));
    return evp_verify(ours, &result, given, "SHA1", params, &message) == 1;
}

static bool derive(const struct scenario *scenario)
{
    (void)scenario;
    return evp_derive(ours, &result, given, given, KDF);
}

static bool is_the_secret(const struct scenario *scenario)
{
    struct octets expected;
    (void)scenario;
    return evp_derive(stock, &expected, given, given, KDF) && octets_equal(&result, &expected);
}

static int selection_of(const struct scenario *scenario)
{
    const bool private =
        strcmp(scenario->format, "pem") == 0 || strcmp(scenario->format, "bind") == 0;
    return private ? EVP_PKEY_KEYPAIR : EVP_PKEY_PUBLIC_KEY;
}

static bool encode_to(uint8_t **out, size_t *length, const struct scenario *scenario)
{
    OSSL_ENCODER_CTX *encoder =
        OSSL_ENCODER_CTX_new_for_pkey(given, selection_of(scenario), scenario->format, NULL, OURS);
    const bool ok = encoder != NULL &&
                    OSSL_ENCODER_CTX_set_params(encoder, PARAMS(TEXT("owner", "example.org"))) &&
                    OSSL_ENCODER_to_data(encoder, out, length);
    OSSL_ENCODER_CTX_free(encoder);
    return ok;
}

static bool encode(const struct scenario *scenario)
{
    return encode_to(&encoded, &encoded_length, scenario);
}

static bool is_the_encoding(const struct scenario *scenario)
{
    uint8_t *expected = NULL;
    size_t length = 0;
    const bool same = encode_to(&expected, &length, scenario) && length == encoded_length &&
                      memcmp(expected, encoded, length) == 0;
    OPENSSL_free(expected);
    return same;
}

static bool read_back(const struct scenario *scenario)
{
    made = evp_decode(ours, scenario->format, selection_of(scenario), encoded, encoded_length);
    return made != NULL;
}

const struct scenario scenarios[] = {
    {"load", "P-256", NULL, load, is_loaded},
    {"generate", "P-256", NULL, generate, made_a_pair},
    {"generate", "B-163", NULL, generate, made_a_pair},
    {"decode", "p256/key.pem", "pem", decode, is_the_files_key},
    {"decode", "p256/key-named.xml", "xml", decode, is_the_files_key},
    {"decode", "m31-binomial/key.xml", "xml", decode, is_the_files_key},
    {"decode", "bin-implicit/key.zone", "dns-ecc", decode, is_the_files_key},
    {"decode", "m31-implicit/key.bin", "dns-ecc-key", decode, is_the_files_key},
    {"store", "prime-cofactor/key.zone", "dns-ecc", open_store, is_the_files_key},
    {"store", "p256/key.pem", "pem", open_store, is_the_files_key},
    {"store", "p256/key-named.xml", "xml", open_store, is_the_files_key},
    {"compact", "p256/key.zone", NULL, open_compact, is_a_schemes_key},
    {"read back", "P-256", "pem", read_back, is_the_given_key},
    {"read back", "P-384", "bind", read_back, is_the_given_key},
    {"read back", "m31-binomial/key.zone", "pem", read_back, is_the_given_key},
    {"copy", "bin-alt-eq/key.zone", NULL, copy, is_the_given_key},
    {"sign", "P-256", "der", sign, verifies},
    {"sign", "K-163", "xml", sign, verifies},
    {"sign", "m31-binomial/key.zone", "dns-ecc", sign, verifies},
    {"derive", "P-256", NULL, derive, is_the_secret},
    {"encode", "P-256", "pem", encode, is_the_encoding},
    {"encode", "P-256", "text", encode, is_the_encoding},
    {"encode", "P-256", "ds", encode, is_the_encoding},
    {"encode", "P-256", "xml11", encode, is_the_encoding},
    {"encode", "m31-binomial/key.zone", "xml", encode, is_the_encoding},
    {"encode", "bin-implicit/key.zone", "dns-ecc", encode, is_the_encoding},
    {NULL, NULL, NULL, NULL, NULL},
};

/* A key on the scenario's curve, or on the domain of its file. */
static EVP_PKEY *make_given(const struct scenario *scenario)
{
    if (strchr(scenario->input, '/') == NULL)
        return evp_generate_on(ours, scenario->input);
    EVP_PKEY *template = decode_file("dns-ecc");
    EVP_PKEY *key = template != NULL ? evp_generate_like(ours, template) : NULL;
    EVP_PKEY_free(template);
    return key;
}

/* libcrypto builds its tables of algorithms at first use, with thousands of its own allocations. */
static bool warm_libcrypto(void)
{
    EVP_PKEY *key = evp_generate_on(stock, "P-256");
    const bool ok = key != NULL && evp_sign(stock, &result, key, "SHA1", NULL, &message) &&
                    evp_derive(stock, &result, key, key, KDF);
    EVP_PKEY_free(key);
    EVP_MAC_free(EVP_MAC_fetch(library.context, "HMAC", NULL));
    return ok;
}

bool scenario_prepare(const struct scenario *scenario)
{
    snprintf(path, sizeof path, "test/vectors/%s", scenario->input);
    if ((strchr(scenario->input, '/') != NULL && !octets_read(&file, path)) ||
        !library_open_stock(&library))
        return false;
    ours = (struct side){library.context, OURS};
    stock = (struct side){library.context, STOCK};
    if (!warm_libcrypto() || (scenario->run != load && !library_load(&library)))
        return false;
    if (scenario->run == load || scenario->run == generate ||
        scenario->is_right == is_the_files_key)
        return true;
    given = make_given(scenario);
    return given != NULL && (scenario->run != read_back || encode(scenario));
}

void scenario_clean_up(void)
{
    OPENSSL_free(encoded);
    EVP_PKEY_free(given);
    EVP_PKEY_free(made);
    encoded = NULL;
    given = made = NULL;
    ERR_clear_error();
    library_close(&library);
}
