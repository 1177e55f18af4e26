/* A key with another key's public half neither signs nor derives, however it came. */
#define OPENSSL_SUPPRESS_DEPRECATED /* EC_KEY is one of the ways */

#include "test/provider/compact.h"
#include "test/provider/fixture.h"

#include <openssl/ec.h>
#include <openssl/pem.h>

PROVIDER_SUITE(pair);

static struct octets point_of(EVP_PKEY *key)
{
    struct octets point;
    cr_assert(
        EVP_PKEY_get_octet_string_param(key, "pub", point.data, sizeof point.data, &point.length));
    return point;
}

/* Twice, as the first use must not settle the doubt. */
static void assert_unusable(EVP_PKEY *key, EVP_PKEY *peer)
{
    struct octets out;
    cr_assert_not_null(key);
    for (int use = 0; use < 2; use++) {
        cr_assert_not(evp_sign(ours, &out, key, "SHA256", NULL, &message));
        cr_assert(raised("mismatch"));
        cr_assert_not(evp_derive(ours, &out, key, peer, NULL));
        cr_assert(raised("mismatch"));
    }
}

static EVP_PKEY *import_halves(struct side side, const char *type, EVP_PKEY *point_from)
{
    const struct octets point = point_of(point_from);
    unsigned secret = 77;
    return evp_import(side, type, EVP_PKEY_KEYPAIR,
                      PARAMS(TEXT("group", "P-256"), OSSL_PARAM_construct_uint("priv", &secret),
                             OCTETS("pub", point.data, point.length)));
}

Test(pair, imported_copied_or_from_elsewhere)
{
    EVP_PKEY *other = evp_generate_on(ours, "P-256");
    EVP_PKEY *imported = import_halves(ours, "EC", other);
    EVP_PKEY *foreign = import_halves(stock, "EC", other);
    EVP_PKEY *legacy = EVP_PKEY_new();
    cr_assert(EVP_PKEY_assign_EC_KEY(legacy, EVP_PKEY_get1_EC_KEY(foreign)));
    EVP_PKEY *const keys[] = {EVP_PKEY_dup(imported), imported, foreign, legacy};
    for (size_t i = 0; i < COUNT(keys); i++) {
        assert_unusable(keys[i], other);
        EVP_PKEY_free(keys[i]);
    }

    struct octets signature;
    EVP_PKEY *typed = import_halves(ours, compact[0].scheme, other);
    cr_assert_not(evp_sign(ours, &signature, typed, NULL, NULL, &message));
    cr_assert(raised("mismatch"));
    EVP_PKEY_free(typed);
    EVP_PKEY_free(other);
}

/* K-163's point (0, 1) has the order 2. libcrypto's own reader takes it after our decoder. */
Test(pair, a_point_that_we_refused_is_refused_again_in_use)
{
    static const char pem[] = "-----BEGIN PUBLIC KEY-----\n"
                              "MEAwEAYHKoZIzj0CAQYFK4EEAAEDLAAEAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA\n"
                              "AAAAAAAAAAAAAAAAAAAAAAAB\n"
                              "-----END PUBLIC KEY-----\n";
    cr_assert(EVP_set_default_properties(library.context, ECCWIRE_PREFER));
    BIO *in = BIO_new_mem_buf(pem, -1);
    EVP_PKEY *key = PEM_read_bio_PUBKEY_ex(in, NULL, NULL, NULL, library.context, NULL);
    cr_assert_not_null(key);
    cr_assert_eq(
        evp_verify((struct side){library.context, NULL}, &message, key, "SHA256", NULL, &message),
        -2);
    EVP_PKEY_free(key);
    BIO_free(in);
}

Test(pair, a_point_that_is_set_later)
{
    struct octets signature;
    EVP_PKEY *key = evp_generate_on(ours, "P-256"), *other = evp_generate_on(ours, "P-256");
    const struct octets own = point_of(key), wrong = point_of(other);
    cr_assert(evp_sign(ours, &signature, key, "SHA256", NULL, &message));
    cr_assert(EVP_PKEY_set1_encoded_public_key(key, wrong.data, wrong.length));
    assert_unusable(key, other);
    cr_assert(EVP_PKEY_set1_encoded_public_key(key, own.data, own.length));
    cr_assert(evp_sign(ours, &signature, key, "SHA256", NULL, &message));
    cr_assert_eq(evp_verify(stock, &signature, key, "SHA256", NULL, &message), 1);
    EVP_PKEY_free(key);
    EVP_PKEY_free(other);
}

/* From 4.0 the import computes the point. */
Test(pair, a_private_half_alone_is_imported_as_by_the_default_provider)
{
    unsigned secret = 77;
    OSSL_PARAM *half = PARAMS(TEXT("group", "P-256"), OSSL_PARAM_construct_uint("priv", &secret));
    EVP_PKEY *mine = evp_import(ours, "EC", EVP_PKEY_KEYPAIR, half);
    EVP_PKEY *theirs = evp_import(stock, "EC", EVP_PKEY_KEYPAIR, half);
    struct octets points[2] = {0}, signature;
    cr_assert_eq(
        EVP_PKEY_get_octet_string_param(mine, "pub", points[0].data, 99, &points[0].length),
        OPENSSL_version_major() >= 4);
    EVP_PKEY_get_octet_string_param(theirs, "pub", points[1].data, 99, &points[1].length);
    cr_assert_arr_eq(points[0].data, points[1].data, 99);
    cr_assert(evp_sign(ours, &signature, mine, "SHA256", NULL, &message));
    EVP_PKEY_free(mine);
    EVP_PKEY_free(theirs);
}
