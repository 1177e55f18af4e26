/* ECDSA and its compact form, crossed with the default provider. */
#include "test/provider/compact.h"
#include "test/provider/fixture.h"

#include <openssl/ec.h>
#include <openssl/err.h>
#include <openssl/provider.h>
#include <string.h>

PROVIDER_SUITE(signature);

static EVP_PKEY_CTX *signing_context(struct side side, EVP_PKEY *key, const OSSL_PARAM params[])
{
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(side.context, key, side.query);
    cr_assert_gt(EVP_PKEY_sign_init_ex(context, params), 0);
    return context;
}

static size_t signature_size(struct side side, EVP_PKEY *key)
{
    size_t size = 0;
    EVP_PKEY_CTX *context = signing_context(side, key, NULL);
    cr_assert_gt(EVP_PKEY_sign(context, NULL, &size, message.data, message.length), 0);
    EVP_PKEY_CTX_free(context);
    return size;
}

static void assert_signatures_cross(EVP_PKEY *mine, EVP_PKEY *theirs, const char *name)
{
    struct octets signature;
    cr_assert(evp_sign(ours, &signature, mine, "SHA256", NULL, &message), "%s", name);
    cr_assert_eq(evp_verify(stock, &signature, mine, "SHA256", NULL, &message), 1, "%s", name);
    cr_assert(evp_sign(stock, &signature, theirs, "SHA512", NULL, &message), "%s", name);
    cr_assert_eq(evp_verify(ours, &signature, theirs, "SHA512", NULL, &message), 1, "%s", name);
    cr_assert_eq(evp_verify(ours, &signature, mine, "SHA512", NULL, &message), 0, "%s", name);
    /* A buffer that is enough for the default provider is enough for us. */
    cr_assert_leq(signature_size(ours, mine), signature_size(stock, theirs), "%s", name);
}

Test(signature, every_named_curve_crosses_both_ways)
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
        struct octets signature;
        if (nid == NID_ipsec3 || nid == NID_ipsec4) {
            cr_assert_not(evp_sign(ours, &signature, mine, "SHA256", NULL, &message));
            cr_assert(raised("q-composite"));
        } else {
            assert_signatures_cross(mine, theirs, name);
        }
        EVP_PKEY_free(mine);
        EVP_PKEY_free(theirs);
    }
}

static struct octets algorithm_id(struct side side, EVP_PKEY *key, const OSSL_PARAM params[])
{
    struct octets id;
    OSSL_PARAM *query = PARAMS(OCTETS("algorithm-id", id.data, sizeof id.data));
    EVP_PKEY_CTX *context = signing_context(side, key, params);
    cr_assert(EVP_PKEY_CTX_get_params(context, query));
    EVP_PKEY_CTX_free(context);
    id.length = query->return_size;
    return id;
}

Test(signature, algorithm_identifiers)
{
    static const char *const digests[] = {"SHA1",     "SHA224",   "SHA256",   "SHA384",  "SHA512",
                                          "SHA3-224", "SHA3-256", "SHA3-384", "SHA3-512"};
    EVP_PKEY *key = evp_generate_on(ours, "P-256");
    for (size_t i = 0; i < COUNT(digests); i++) {
        const struct octets mine = algorithm_id(ours, key, PARAMS(TEXT("digest", digests[i])));
        const struct octets theirs = algorithm_id(stock, key, PARAMS(TEXT("digest", digests[i])));
        cr_assert(mine.length > 0 && octets_equal(&mine, &theirs), "%s", digests[i]);
    }
    /* A certificate must never call a raw signature ecdsa-with-SHA256. */
    const OSSL_PARAM *raw = PARAMS(TEXT("digest", "SHA256"), TEXT("format", "raw"));
    cr_assert_eq(algorithm_id(ours, key, raw).length, 0);
    EVP_PKEY_free(key);
}

Test(signature, streaming_goes_on_after_a_signature)
{
    EVP_PKEY *key = evp_generate_on(ours, "P-256");
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    for (size_t round = 0; round < 2; round++) {
        struct octets sent = {0};
        cr_assert_gt(EVP_DigestSignInit_ex(context, NULL, "SHA256", library.context, OURS,
                                           round == 0 ? key : NULL, NULL),
                     0);
        for (; sent.length < 3; sent.length++) {
            struct octets signature = {.length = sizeof signature.data};
            cr_assert(EVP_DigestSignFinal(context, signature.data, &signature.length));
            cr_assert_eq(evp_verify(stock, &signature, key, "SHA256", NULL, &sent), 1);
            cr_assert(EVP_DigestSignUpdate(context, "", 1));
        }
    }
    cr_assert_not(EVP_PKEY_CTX_set_params(EVP_MD_CTX_get_pkey_ctx(context),
                                          PARAMS(TEXT("digest", "SHA512"))));
    EVP_MD_CTX_free(context);
    EVP_PKEY_free(key);
}

Test(signature, nonces_differ_unless_asked_not_to)
{
    EVP_PKEY *key = evp_generate_on(ours, "P-256");
    for (int type = 0; type <= 1; type++) {
        struct octets first, second;
        const OSSL_PARAM *params = PARAMS(NUMBER("nonce-type", type));
        cr_assert(evp_sign(ours, &first, key, "SHA256", params, &message));
        cr_assert(evp_sign(ours, &second, key, "SHA256", params, &message));
        cr_assert_eq(octets_equal(&first, &second), type == 1);
    }
    EVP_PKEY_free(key);
}

static void assert_refused(EVP_PKEY *key, const char *digest, const OSSL_PARAM params[],
                           const char *reason)
{
    struct octets signature;
    cr_assert_not(evp_sign(ours, &signature, key, digest, params, &message));
    cr_assert(raised(reason), "%s", reason);
}

Test(signature, signing_refuses_what_does_not_go_together)
{
    EVP_PKEY *key = evp_generate_on(ours, "P-521");
    EVP_PKEY *public = evp_transfer(ours, "EC", key, EVP_PKEY_PUBLIC_KEY);
    assert_refused(key, "SHA256", PARAMS(TEXT("format", "dns-ecc")), "setting");
    assert_refused(key, "SHA256", PARAMS(TEXT("format", "tls-compact")), "setting");
    assert_refused(key, "SHA512", PARAMS(TEXT("format", "dnssec")), "cannot-hold");
    assert_refused(key, "SHA256", PARAMS(TEXT("format", ECCWIRE_SCHEME_P256)), "mismatch");
    assert_refused(key, "SHA256", PARAMS(TEXT("format", "p1363")), "setting");
    assert_refused(key, "SHA256", PARAMS(NUMBER("nonce-type", 2)), "setting");
    assert_refused(key, "SHAKE256", NULL, "setting");
    assert_refused(public, "SHA256", NULL, "no-key");

    struct octets signature = {.length = 131}, digest = {0};
    EVP_PKEY_CTX *context =
        signing_context(ours, key, PARAMS(TEXT("digest", "SHA1"), TEXT("format", "raw")));
    cr_assert_leq(EVP_PKEY_sign(context, signature.data, &signature.length, digest.data, 20), 0);
    cr_assert(raised("length"));
    signature.length = 132;
    cr_assert_leq(EVP_PKEY_sign(context, signature.data, &signature.length, digest.data, 21), 0);
    cr_assert(raised("length"));
    cr_assert_gt(EVP_PKEY_sign(context, signature.data, &signature.length, digest.data, 20), 0);
    EVP_PKEY_CTX_free(context);
    EVP_PKEY_free(public);
    EVP_PKEY_free(key);
}

Test(signature, bad_der_gets_the_default_providers_verdict)
{
    const struct octets cases[] = {
        {8, "\x30\x06\x02\x01\x01\x02\x01\x01"},     {8, "\x30\x06\x02\x01\x00\x02\x01\x01"},
        {9, "\x30\x06\x02\x01\x01\x02\x01\x01\x00"}, {9, "\x30\x07\x02\x02\x00\x01\x02\x01\x01"},
        {7, "\x30\x06\x02\x01\x01\x02\x01"},         {3, "abc"},
    };
    EVP_PKEY *key = evp_generate_on(ours, "P-256");
    for (size_t i = 0; i < COUNT(cases); i++)
        cr_assert_eq(evp_verify(ours, &cases[i], key, "SHA256", NULL, &message),
                     evp_verify(stock, &cases[i], key, "SHA256", NULL, &message), "case %zu", i);
    EVP_PKEY_free(key);
}

static struct octets der_from_halves(const struct octets *raw)
{
    const int width = (int)raw->length / 2;
    struct octets der;
    uint8_t *end = der.data;
    ECDSA_SIG *signature = ECDSA_SIG_new();
    cr_assert(ECDSA_SIG_set0(signature, BN_bin2bn(raw->data, width, NULL),
                             BN_bin2bn(raw->data + width, width, NULL)));
    der.length = (size_t)i2d_ECDSA_SIG(signature, &end);
    ECDSA_SIG_free(signature);
    return der;
}

Test(signature, compact_schemes_take_ordinary_keys)
{
    for (size_t i = 0; i < COUNT(compact); i++) {
        const OSSL_PARAM *by_name = PARAMS(TEXT("format", compact[i].scheme));
        EVP_SIGNATURE *fetched = EVP_SIGNATURE_fetch(library.context, compact[i].scheme, NULL);
        cr_assert_eq(EVP_SIGNATURE_get0_provider(fetched), library.ours);
        EVP_SIGNATURE_free(fetched);

        struct octets signature;
        EVP_PKEY *key = evp_generate_on(stock, compact[i].curve);
        EVP_PKEY *typed = evp_transfer(ours, compact[i].scheme, key, EVP_PKEY_KEYPAIR);
        cr_assert(evp_sign(ours, &signature, typed, NULL, NULL, &message));
        cr_assert_eq(signature.length, 2 * compact[i].width);
        const struct octets der = der_from_halves(&signature);
        cr_assert_eq(evp_verify(stock, &der, key, compact[i].digest, NULL, &message), 1);
        cr_assert_eq(evp_verify(ours, &signature, key, compact[i].digest, by_name, &message), 1);
        cr_assert_eq(evp_verify(ours, &der, typed, NULL, NULL, &message), 0);

        cr_assert(evp_sign(ours, &signature, key, compact[i].digest, by_name, &message));
        cr_assert_eq(evp_verify(ours, &signature, typed, compact[i].digest, NULL, &message), 1);
        assert_refused(typed, "SHA1", NULL, "setting");
        assert_refused(typed, NULL, PARAMS(TEXT("format", "der")), "setting");
        cr_assert_null(evp_transfer(ours, compact[(i + 1) % 3].scheme, key, EVP_PKEY_KEYPAIR));
        cr_assert(raised("mismatch"));
        EVP_PKEY_free(typed);
        EVP_PKEY_free(key);
    }
}
