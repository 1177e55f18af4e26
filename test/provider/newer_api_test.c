/* What OpenSSL added after 3.0. `make test-openssl35` compiles this file against 3.5's headers. */
#include <openssl/opensslv.h>
#include <string.h>

#if OPENSSL_VERSION_PREREQ(3, 4)

#include "test/provider/fixture.h"

#include <openssl/ec.h>
#include <openssl/hpke.h>

PROVIDER_SUITE(newer_api);

static const char *const curves[] = {"P-256", "P-384", "P-521"};

/* Signs in pieces with one provider, and verifies whole and in pieces with the other. */
static struct octets cross_messages(struct side signer, struct side verifier, const char *name,
                                    EVP_PKEY *key)
{
    struct octets signature = {.length = sizeof signature.data};
    EVP_SIGNATURE *algorithm = EVP_SIGNATURE_fetch(library.context, name, signer.query);
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(library.context, key, NULL);
    cr_assert_gt(EVP_PKEY_sign_message_init(context, algorithm, NULL), 0, "%s", name);
    cr_assert_gt(EVP_PKEY_sign_message_update(context, message.data, 2), 0);
    cr_assert_gt(EVP_PKEY_sign_message_update(context, message.data + 2, message.length - 2), 0);
    cr_assert_gt(EVP_PKEY_sign_message_final(context, signature.data, &signature.length), 0);
    EVP_SIGNATURE_free(algorithm);

    algorithm = EVP_SIGNATURE_fetch(library.context, name, verifier.query);
    for (size_t length = message.length - 1; length <= message.length; length++) {
        const int valid = length == message.length;
        cr_assert_gt(EVP_PKEY_verify_message_init(context, algorithm, NULL), 0);
        cr_assert_eq(
            EVP_PKEY_verify(context, signature.data, signature.length, message.data, length),
            valid);
        cr_assert_gt(EVP_PKEY_verify_message_init(context, algorithm, NULL), 0);
        cr_assert_gt(EVP_PKEY_CTX_set_signature(context, signature.data, signature.length), 0);
        cr_assert_gt(EVP_PKEY_verify_message_update(context, message.data, length), 0);
        cr_assert_eq(EVP_PKEY_verify_message_final(context), valid, "%s", name);
    }
    EVP_SIGNATURE_free(algorithm);
    EVP_PKEY_CTX_free(context);
    return signature;
}

Test(newer_api, composite_names)
{
    static const char *const names[] = {
        "ECDSA-SHA1",          "ECDSA-SHA2-224",         "ECDSA-SHA256",
        "ecdsa-with-SHA384",   "1.2.840.10045.4.3.4",    "ECDSA-SHA3-224",
        "ecdsa_with_SHA3-256", "id-ecdsa-with-sha3-384", "2.16.840.1.101.3.4.3.12"};
    EVP_PKEY *key = evp_generate_on(ours, "P-256");
    for (size_t i = 0; i < COUNT(names); i++) {
        cross_messages(ours, stock, names[i], key);
        cross_messages(stock, ours, names[i], key);
    }
    EVP_PKEY_free(key);
}

Test(newer_api, a_fetched_scheme_signs_with_the_default_providers_key)
{
    static const char *const schemes[] = {ECCWIRE_SCHEME_P256, ECCWIRE_SCHEME_P384,
                                          ECCWIRE_SCHEME_P521};
    static const char *const digests[] = {"SHA256", "SHA384", "SHA512"};
    for (size_t i = 0; i < COUNT(curves); i++) {
        EVP_PKEY *key = evp_generate_on(stock, curves[i]);
        const struct octets signature = cross_messages(ours, ours, schemes[i], key);
        cr_assert_eq(
            evp_verify(ours, &signature, key, digests[i], PARAMS(TEXT("format", "raw")), &message),
            1);

        EVP_SIGNATURE *other = EVP_SIGNATURE_fetch(library.context, schemes[(i + 1) % 3], NULL);
        EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(library.context, key, NULL);
        cr_assert_leq(EVP_PKEY_sign_init_ex2(context, other, NULL), 0);
        cr_assert(raised("mismatch"));
        EVP_PKEY_CTX_free(context);
        EVP_SIGNATURE_free(other);
        EVP_PKEY_free(key);
    }
}

Test(newer_api, rfc6979_agrees_on_every_named_curve)
{
    static const char *const digests[] = {"SHA1", "SHA512", "SHA3-256"};
    const OSSL_PARAM *params = PARAMS(NUMBER("nonce-type", 1));
    EC_builtin_curve all[100];
    const size_t count = EC_get_builtin_curves(all, COUNT(all));
    for (size_t i = 0; i < count; i++) {
        if (all[i].nid == NID_sm2 || all[i].nid == NID_ipsec3 || all[i].nid == NID_ipsec4)
            continue;
        struct octets mine, theirs;
        const char *name = OSSL_EC_curve_nid2name(all[i].nid);
        EVP_PKEY *key = evp_generate_on(ours, name);
        cr_assert(evp_sign(ours, &mine, key, digests[i % 3], params, &message), "%s", name);
        cr_assert(evp_sign(stock, &theirs, key, digests[i % 3], params, &message), "%s", name);
        cr_assert(octets_equal(&mine, &theirs), "%s", name);
        EVP_PKEY_free(key);
    }
}

Test(newer_api, dhkem_derives_the_same_keys)
{
    uint8_t ikm[70];
    memset(ikm, 0x5A, sizeof ikm);
    for (size_t i = 0; i < COUNT(curves); i++) {
        OSSL_PARAM *params = PARAMS(TEXT("group", curves[i]), OCTETS("dhkem-ikm", ikm, sizeof ikm));
        EVP_PKEY *mine = evp_generate(ours, "EC", params);
        EVP_PKEY *theirs = evp_generate(stock, "EC", params);
        cr_assert(mine != NULL && EVP_PKEY_eq(mine, theirs) == 1, "%s", curves[i]);
        EVP_PKEY_free(mine);
        EVP_PKEY_free(theirs);
        params[1].data_size = 31;
        cr_assert_null(evp_generate(ours, "EC", params));
        cr_assert(raised("length"));
    }
}

Test(newer_api, hpke_works_while_we_own_ec)
{
    const OSSL_HPKE_SUITE suite = {OSSL_HPKE_KEM_ID_P256, OSSL_HPKE_KDF_ID_HKDF_SHA256,
                                   OSSL_HPKE_AEAD_ID_AES_GCM_128};
    struct octets points[2], capsule = {.length = 200}, sealed = capsule, opened = capsule;
    EVP_PKEY *keys[2];
    OSSL_HPKE_CTX *parties[2];
    cr_assert(EVP_set_default_properties(library.context, ECCWIRE_PREFER));
    for (int i = 0; i < 2; i++) {
        points[i].length = sizeof points[i].data;
        cr_assert(OSSL_HPKE_keygen(suite, points[i].data, &points[i].length, &keys[i], NULL, 0,
                                   library.context, NULL));
        cr_assert_eq(EVP_PKEY_get0_provider(keys[i]), library.ours);
        parties[i] = OSSL_HPKE_CTX_new(OSSL_HPKE_MODE_AUTH, suite,
                                       i ? OSSL_HPKE_ROLE_RECEIVER : OSSL_HPKE_ROLE_SENDER,
                                       library.context, NULL);
    }
    cr_assert(OSSL_HPKE_CTX_set1_authpriv(parties[0], keys[0]));
    cr_assert(OSSL_HPKE_encap(parties[0], capsule.data, &capsule.length, points[1].data,
                              points[1].length, NULL, 0));
    cr_assert(OSSL_HPKE_seal(parties[0], sealed.data, &sealed.length, NULL, 0, message.data,
                             message.length));
    cr_assert(OSSL_HPKE_CTX_set1_authpub(parties[1], points[0].data, points[0].length));
    cr_assert(OSSL_HPKE_decap(parties[1], capsule.data, capsule.length, keys[1], NULL, 0));
    cr_assert(OSSL_HPKE_open(parties[1], opened.data, &opened.length, NULL, 0, sealed.data,
                             sealed.length));
    cr_assert(octets_equal(&opened, &message));
    for (int i = 0; i < 2; i++) {
        OSSL_HPKE_CTX_free(parties[i]);
        EVP_PKEY_free(keys[i]);
    }
}

#endif
