/* ECDH and its compact form, crossed with the default provider. */
#include "test/provider/compact.h"
#include "test/provider/fixture.h"

#include <openssl/ec.h>

PROVIDER_SUITE(exchange);

static void assert_secrets_cross(EVP_PKEY *mine, EVP_PKEY *theirs, const OSSL_PARAM params[],
                                 const char *name)
{
    struct octets first, second;
    cr_assert(evp_derive(ours, &first, mine, theirs, params), "%s", name);
    cr_assert(evp_derive(stock, &second, theirs, mine, params), "%s", name);
    cr_assert(octets_equal(&first, &second), "%s", name);
}

Test(exchange, every_named_curve_crosses_both_ways)
{
    EC_builtin_curve curves[100];
    const size_t count = EC_get_builtin_curves(curves, COUNT(curves));
    cr_assert_eq(count, 82);
    for (size_t i = 0; i < count; i++) {
        const int nid = curves[i].nid;
        const char *name = OSSL_EC_curve_nid2name(nid);
        if (nid == NID_sm2) /* another key type */
            continue;
        EVP_PKEY *mine = evp_generate_on(ours, name), *theirs = evp_generate_on(stock, name);
        assert_secrets_cross(mine, theirs, NULL, name);
        assert_secrets_cross(mine, theirs, PARAMS(NUMBER("ecdh-cofactor-mode", 1)), name);
        EVP_PKEY_free(mine);
        EVP_PKEY_free(theirs);
    }
}

Test(exchange, ecdh_options)
{
    const OSSL_PARAM *options = PARAMS(TEXT("group", "K-233"), NUMBER("use-cofactor-flag", 1));
    EVP_PKEY *mine = evp_generate(ours, "EC", options),
             *theirs = evp_generate(stock, "EC", options);
    const OSSL_PARAM kdf = TEXT("kdf-type", "X963KDF"), digest = TEXT("kdf-digest", "SHA1");
    assert_secrets_cross(mine, theirs, NULL, "the key's mode");
    assert_secrets_cross(mine, theirs, PARAMS(NUMBER("ecdh-cofactor-mode", 0)), "mode 0");
    assert_secrets_cross(mine, theirs, PARAMS(kdf, digest, NUMBER("kdf-outlen", 7)), "short");
    assert_secrets_cross(mine, theirs,
                         PARAMS(kdf, digest, NUMBER("kdf-outlen", 99), OCTETS("kdf-ukm", "ukm", 3)),
                         "long");

    struct octets secret;
    cr_assert_not(evp_derive(ours, &secret, mine, theirs, PARAMS(kdf, NUMBER("kdf-outlen", 7))));
    cr_assert(raised("setting"));
    EVP_PKEY *stranger = evp_generate_on(ours, "B-233");
    cr_assert_not(evp_derive(ours, &secret, mine, stranger, NULL));
    cr_assert(raised("mismatch"));
    EVP_PKEY *public = evp_transfer(ours, "EC", mine, EVP_PKEY_PUBLIC_KEY);
    cr_assert_not(evp_derive(ours, &secret, public, theirs, NULL));
    cr_assert(raised("no-key"));
    EVP_PKEY_free(public);
    EVP_PKEY_free(stranger);
    EVP_PKEY_free(mine);
    EVP_PKEY_free(theirs);
}

Test(exchange, a_copied_exchange_keeps_its_peer_and_its_parameters)
{
    const OSSL_PARAM *params = PARAMS(TEXT("kdf-type", "X963KDF"), TEXT("kdf-digest", "SHA256"),
                                      NUMBER("kdf-outlen", 16), OCTETS("kdf-ukm", "ukm", 3));
    EVP_PKEY *own = evp_generate_on(ours, "P-256"), *peer = evp_generate_on(stock, "P-256");
    EVP_PKEY_CTX *first = EVP_PKEY_CTX_new_from_pkey(library.context, own, OURS);
    cr_assert(EVP_PKEY_derive_init_ex(first, params) > 0 && EVP_PKEY_derive_set_peer(first, peer));
    EVP_PKEY_CTX *copy = EVP_PKEY_CTX_dup(first);
    EVP_PKEY_CTX_free(first);

    struct octets secret = {.length = 15}, expected;
    uint8_t *ukm = NULL;
    cr_assert(EVP_PKEY_CTX_get_params(
        copy, PARAMS(OSSL_PARAM_construct_octet_ptr("kdf-ukm", (void **)&ukm, 0))));
    cr_assert_arr_eq(ukm, "ukm", 3);
    cr_assert_eq(EVP_PKEY_CTX_get_ecdh_kdf_type(copy), EVP_PKEY_ECDH_KDF_X9_63);
    cr_assert_leq(EVP_PKEY_derive(copy, secret.data, &secret.length), 0);
    secret.length = sizeof secret.data;
    cr_assert_gt(EVP_PKEY_derive(copy, secret.data, &secret.length), 0);
    cr_assert(evp_derive(stock, &expected, peer, own, params) && octets_equal(&secret, &expected));
    EVP_PKEY_CTX_free(copy);
    EVP_PKEY_free(own);
    EVP_PKEY_free(peer);
}

/* TLS draft section 5: X alone gives the secret that the whole point gives. */
Test(exchange, a_compact_share_is_the_x_of_an_ordinary_one)
{
    for (size_t i = 0; i < COUNT(compact); i++) {
        const size_t width = compact[i].width;
        EVP_PKEY *own = evp_generate(ours, compact[i].group, NULL);
        EVP_PKEY *own_whole = evp_transfer(stock, "EC", own, EVP_PKEY_PUBLIC_KEY);
        EVP_PKEY *peer_whole = evp_generate_on(stock, compact[i].curve);
        EVP_PKEY *peer = EVP_PKEY_new();
        uint8_t *share = NULL, *own_point = NULL, *peer_point = NULL;
        cr_assert_eq(EVP_PKEY_get1_encoded_public_key(own, &share), width);
        cr_assert(EVP_PKEY_get1_encoded_public_key(own_whole, &own_point));
        cr_assert_arr_eq(share, own_point + 1, width);

        struct octets first, second;
        cr_assert(EVP_PKEY_get1_encoded_public_key(peer_whole, &peer_point));
        cr_assert(EVP_PKEY_copy_parameters(peer, own));
        cr_assert_not(EVP_PKEY_set1_encoded_public_key(peer, peer_point, 1 + 2 * width));
        cr_assert(EVP_PKEY_set1_encoded_public_key(peer, peer_point + 1, width));
        cr_assert(evp_derive(ours, &first, own, peer, NULL));
        cr_assert(evp_derive(stock, &second, peer_whole, own_whole, NULL));
        cr_assert(octets_equal(&first, &second));
        OPENSSL_free(share);
        OPENSSL_free(own_point);
        OPENSSL_free(peer_point);
        EVP_PKEY *const keys[] = {own, own_whole, peer, peer_whole};
        for (size_t j = 0; j < COUNT(keys); j++)
            EVP_PKEY_free(keys[j]);
    }
}
