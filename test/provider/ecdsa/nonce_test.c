/* Hedged nonces when the randomness is stuck. */
#define OPENSSL_SUPPRESS_DEPRECATED /* RAND_set_rand_method is the one way to break randomness */

#include "test/provider/fixture.h"

#include <openssl/ec.h>
#include <openssl/param_build.h>
#include <openssl/rand.h>
#include <string.h>

PROVIDER_SUITE(nonce);

static int give_zeros(unsigned char *out, int length)
{
    memset(out, 0, (size_t)length);
    return 1;
}

/* The secret 7 on secp256k1, with this multiple of G as the generator. */
static EVP_PKEY *key_under(const EC_GROUP *group, const BIGNUM *multiple)
{
    uint8_t generator[65];
    EC_POINT *point = EC_POINT_new(group);
    OSSL_PARAM_BLD *builder = OSSL_PARAM_BLD_new();
    cr_assert(EC_POINT_mul(group, point, multiple, NULL, NULL, NULL) &&
              EC_POINT_point2oct(group, point, POINT_CONVERSION_UNCOMPRESSED, generator,
                                 sizeof generator, NULL) &&
              OSSL_PARAM_BLD_push_utf8_string(builder, "field-type", "prime-field", 0) &&
              OSSL_PARAM_BLD_push_BN(builder, "p", EC_GROUP_get0_field(group)) &&
              OSSL_PARAM_BLD_push_uint(builder, "a", 0) &&
              OSSL_PARAM_BLD_push_uint(builder, "b", 7) &&
              OSSL_PARAM_BLD_push_BN(builder, "order", EC_GROUP_get0_order(group)) &&
              OSSL_PARAM_BLD_push_octet_string(builder, "generator", generator, sizeof generator) &&
              OSSL_PARAM_BLD_push_uint(builder, "priv", 7));
    OSSL_PARAM *params = OSSL_PARAM_BLD_to_param(builder);
    EVP_PKEY *key = evp_import(ours, "EC", EVP_PKEY_KEYPAIR, params);
    cr_assert_not_null(key);
    OSSL_PARAM_free(params);
    OSSL_PARAM_BLD_free(builder);
    EC_POINT_free(point);
    return key;
}

/* k = (e + 7r)/s */
static BIGNUM *nonce_of(EVP_PKEY *key, const BIGNUM *order, BN_CTX *context)
{
    struct octets signature;
    uint8_t digest[32];
    cr_assert(evp_sign(ours, &signature, key, "SHA256", PARAMS(TEXT("format", "raw")), &message));
    cr_assert(
        EVP_Q_digest(stock.context, "SHA256", NULL, message.data, message.length, digest, NULL));
    BIGNUM *k = BN_bin2bn(signature.data, 32, NULL), *s = BN_bin2bn(signature.data + 32, 32, NULL);
    BIGNUM *e = BN_bin2bn(digest, sizeof digest, NULL);
    cr_assert(BN_mul_word(k, 7) && BN_add(k, k, e) && BN_mod_inverse(s, s, order, context) &&
              BN_mod_mul(k, k, s, order, context));
    BN_free(s);
    BN_free(e);
    return k;
}

/* G, lambda G and lambda^2 G have one y, as lambda^3 = 1. */
Test(nonce, differs_between_generators_with_the_same_y)
{
    static const RAND_METHOD stuck = {.bytes = give_zeros};
    EC_GROUP *group = EC_GROUP_new_by_curve_name(NID_secp256k1);
    const BIGNUM *order = EC_GROUP_get0_order(group);
    BN_CTX *context = BN_CTX_new();
    BIGNUM *lambda = NULL, *multiple = BN_dup(BN_value_one()), *nonces[3];
    EVP_PKEY *keys[3];
    cr_assert(
        BN_hex2bn(&lambda, "5363AD4CC05C30E0A5261C028812645A122E22EA20816678DF02967C1B23BD72"));
    for (size_t i = 0; i < COUNT(keys); i++) {
        keys[i] = key_under(group, multiple);
        cr_assert(BN_mod_mul(multiple, multiple, lambda, order, context));
    }
    cr_assert(BN_is_one(multiple));

    cr_assert(RAND_set_rand_method(&stuck));
    for (size_t i = 0; i < COUNT(keys); i++) {
        nonces[i] = nonce_of(keys[i], order, context);
        BIGNUM *again = nonce_of(keys[i], order, context);
        cr_assert_eq(BN_cmp(again, nonces[i]), 0, "the randomness is not stuck");
        BN_free(again);
        EVP_PKEY_free(keys[i]);
    }
    for (size_t i = 0; i < COUNT(keys); i++)
        cr_assert_neq(BN_cmp(nonces[i], nonces[(i + 1) % COUNT(keys)]), 0);
    for (size_t i = 0; i < COUNT(keys); i++)
        BN_free(nonces[i]);
    BN_free(lambda);
    BN_free(multiple);
    BN_CTX_free(context);
    EC_GROUP_free(group);
}
