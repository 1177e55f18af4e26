/* The named curves against libcrypto and NIST, and what a domain must refuse. */
#define OPENSSL_SUPPRESS_DEPRECATED

#include "arith/curve/public_products.h"
#include "arith/ecdsa.h"
#include "arith/point.h"
#include "arith/secret.h"
#include "arith/strength.h"
#include "test/arith/support.h"
#include "test/support/files.h"

#include <openssl/ec.h>
#include <openssl/evp.h>
#include <openssl/objects.h>

static struct ec_context *context;
static struct fault fault;

static void set_up(void)
{
    context = ec_context_new(EC_DEFAULT_FIELD_BITS, backend_best());
}

static void tear_down(void)
{
    ec_context_free(context);
}

TestSuite(named, .init = set_up, .fini = tear_down);
TestSuite(domain, .init = set_up, .fini = tear_down);

/* The context keeps it alive. */
static const struct ec_domain *named(const char *name)
{
    struct ec_domain *domain = ec_domain_named(context, named_curve_find(name), &fault);
    ec_domain_release(domain);
    return domain;
}

static struct ec_point their_multiple(const EC_GROUP *group, const struct nat *scalar)
{
    BIGNUM *k = bignum_of(scalar), *x = BN_new(), *y = BN_new();
    EC_POINT *product = EC_POINT_new(group);
    cr_assert(EC_POINT_mul(group, product, NULL, EC_GROUP_get0_generator(group), k, NULL));
    cr_assert(EC_POINT_get_affine_coordinates(group, product, x, y, NULL));
    const struct ec_point point = {nat_of(x), nat_of(y)};
    EC_POINT_free(product);
    BN_free(k);
    BN_free(x);
    BN_free(y);
    return point;
}

/* Near 0, near Q, where the last addition doubles, and with long runs. */
static struct nat edge_scalar(const struct ec_domain *domain, size_t round)
{
    static const uint64_t near[] = {1, 2, 34, 62};
    struct nat scalar = random_nat(domain->facts.order_bits - 1);
    scalar.limb[0] |= 4;
    if (round < 8)
        nat_set(&scalar, near[round / 2]);
    if (round % 2 == 1)
        nat_subtract(&scalar, &domain->parameters.order, &scalar);
    return scalar;
}

static void check_multiple(const struct ec_domain *domain, const struct nat *scalar,
                           const struct ec_point *expected)
{
    uint8_t secret[EC_MAX_OCTETS], shared[EC_MAX_OCTETS];
    struct ec_point point;
    nat_to_octets_vartime(secret, domain->facts.order_octets, scalar);
    cr_assert(ec_secret_to_point(domain, &point, secret, &fault));
    expect_equal(&point.x, &expected->x, domain->facts.named->name);
    expect_equal(&point.y, &expected->y, domain->facts.named->name);
    cr_assert(ecdh_derive(domain, shared, secret, &domain->parameters.generator, ECDH_PLAIN,
                          &(struct fault){0}));
    nat_from_octets_vartime(&point.x, shared, domain->facts.field_octets);
    expect_equal(&point.x, &expected->x, domain->facts.named->name);
}

Test(named, every_curve_multiplies_as_in_libcrypto_on_every_back_end)
{
    enum {
        ROUNDS = 10
    };
    EC_builtin_curve theirs[NAMED_CURVE_COUNT];
    cr_assert_eq(EC_get_builtin_curves(theirs, NAMED_CURVE_COUNT), NAMED_CURVE_COUNT);
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        const struct named_curve *curve = named_curve_find(OBJ_nid2sn(theirs[i].nid));
        EC_GROUP *group = EC_GROUP_new_by_curve_name(theirs[i].nid);
        cr_assert(curve->oid == NULL || OBJ_txt2nid(curve->oid) == theirs[i].nid);
        cr_assert(BN_is_word(EC_GROUP_get0_cofactor(group), curve->cofactor));
        const struct nat order = nat_of(EC_GROUP_get0_order(group));
        expect_equal(&named(curve->name)->parameters.order, &order, curve->name);
        cr_assert_eq(nat_is_prime_vartime(&order, test_work()), !curve->composite_order);

        struct nat scalars[ROUNDS];
        struct ec_point expected[ROUNDS];
        for (size_t round = 0; round < ROUNDS; round++) {
            scalars[round] = edge_scalar(named(curve->name), round);
            expected[round] = their_multiple(group, &scalars[round]);
        }
        EACH_BACKEND_FOR (backend, curve->binary) {
            struct ec_context *forced = ec_context_new(EC_DEFAULT_FIELD_BITS, backend);
            struct ec_domain *domain = ec_domain_named(forced, curve, &fault);
            for (size_t round = 0; round < ROUNDS; round++) {
                if (round == 1) /* from here on, the table */
                    atomic_store(&domain->state->uses, 1024);
                check_multiple(domain, &scalars[round], &expected[round]);
            }
            cr_assert(curve->composite_order ||
                      domain_generator_table(domain, test_work()) != NULL);
            cr_assert(
                ec_point_validate_vartime(domain, &expected[ROUNDS - 1], EC_ROOT_GIVEN, &fault));
            ec_domain_release(domain);
            ec_context_free(forced);
        }
        EC_GROUP_free(group);
    }
}

/* With the scalar 2^8 Q + 1, the sum is infinity for eight doublings and one addition. */
Test(named, every_law_passes_through_infinity)
{
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        const struct named_curve *curve = named_curve_at(i);
        if (curve->nist == NULL || curve->binary)
            continue;
        EACH_BACKEND_FOR (backend, curve->binary) {
            struct ec_domain *domain = domain_new_named(curve, backend, &fault);
            const size_t words = domain->field->words, bits = domain->facts.order_bits + 8;
            struct nat scalar = domain->parameters.order;
            for (size_t doublings = 0; doublings < 8; doublings++)
                nat_add(&scalar, &scalar, &scalar);
            nat_add_word(&scalar, &scalar, 1);
            ALIGNED limb point[domain->curve->point_words];
            limb base[2 * words], found[2 * words];
            limbs_copy(base, domain->generator, 2 * words);
            for (size_t round = 0; round < 8; round++) { /* zero has several forms in some laws */
                curve_multiply_vartime(domain->curve, point, base, base + words, scalar.limb, bits,
                                       test_work());
                curve_to_affine(domain->curve, found, found + words, point, test_work());
                cr_assert_arr_eq(found, base, sizeof base, "%s", curve->name);
                domain->curve->law.twice(domain->curve, point, 1, test_work());
                curve_to_affine(domain->curve, base, base + words, point, test_work());
            }
            ec_domain_release(domain);
        }
    }
}

/* A signature of libcrypto's, under a new key. */
static void their_signature(struct ecdsa_signature *signature, struct ec_point *point, int nid,
                            const uint8_t *digest)
{
    EC_KEY *key = EC_KEY_new_by_curve_name(nid);
    BIGNUM *x = BN_new(), *y = BN_new();
    cr_assert(EC_KEY_generate_key(key) &&
              EC_POINT_get_affine_coordinates(EC_KEY_get0_group(key), EC_KEY_get0_public_key(key),
                                              x, y, NULL));
    ECDSA_SIG *made = ECDSA_do_sign(digest, 32, key);
    cr_assert_not_null(made);
    *signature =
        (struct ecdsa_signature){nat_of(ECDSA_SIG_get0_r(made)), nat_of(ECDSA_SIG_get0_s(made))};
    *point = (struct ec_point){nat_of(x), nat_of(y)};
    ECDSA_SIG_free(made);
    EC_KEY_free(key);
    BN_free(x);
    BN_free(y);
}

Test(named, a_key_verifies_the_same_with_and_without_either_table)
{
    static const uint8_t digest[32] = {0xd1, 0x6e, 0x57}, other[32] = {0xd1, 0x6e, 0x56};
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        const struct named_curve *curve = named_curve_at(i);
        if (curve->composite_order || (curve->binary && strlen(curve->order) > 60))
            continue;
        struct ecdsa_signature signature;
        struct ec_point key;
        their_signature(&signature, &key, OBJ_sn2nid(curve->name), digest);
        EACH_BACKEND_FOR (backend, curve->binary) {
            struct ec_domain *domain = domain_new_named(curve, backend, &fault);
            struct ecdsa_key_memo memo = {0};
            cr_assert(ecdsa_verify_vartime(domain, &signature, &key, &memo, digest, 32, &fault),
                      "%s", curve->name);
            cr_assert_null(atomic_load(&memo.table), "one use does not pay for a table");
            atomic_store(&memo.uses, 1024);
            cr_assert(ecdsa_verify_vartime(domain, &signature, &key, &memo, digest, 32, &fault),
                      "%s", curve->name);
            cr_assert_not_null(atomic_load(&memo.table));
            atomic_store(&domain->state->uses, 1024);
            cr_assert(ecdsa_verify_vartime(domain, &signature, &key, &memo, digest, 32, &fault),
                      "%s", curve->name);
            cr_assert(ecdsa_verify_vartime(domain, &signature, &key, NULL, digest, 32, &fault),
                      "%s", curve->name);
            cr_assert_not(ecdsa_verify_vartime(domain, &signature, &key, &memo, other, 32, &fault));
            cr_assert_not(ecdsa_verify_vartime(domain, &signature, &domain->parameters.generator,
                                               &memo, digest, 32, &fault),
                          "the table serves its own point only");
            ecdsa_key_memo_clear(&memo);
            ec_domain_release(domain);
        }
    }
}

static struct nat value_after(const char **at, const char *label)
{
    struct nat value;
    *at = strstr(*at, label) + strlen(label);
    cr_assert(nat_from_hex_vartime(&value, *at, strcspn(*at, "\r\n")));
    return value;
}

Test(named, nist_signatures_come_from_their_nonces)
{
    require_corpus();
    const struct file file = read_file(CORPUS "/nist/FIPS_186-3/SigGen.txt");
    char curve[8] = "", digest_name[8] = "";
    size_t cases = 0;
    for (const char *at = (const char *)file.data; (at = strchr(at, '\n')) != NULL;) {
        if (*++at == '[')
            cr_assert_eq(sscanf(at, "[%7[^,],%7[^]]", curve, digest_name), 2);
        if (strncmp(at, "Msg = ", 6) != 0)
            continue;
        const struct ec_domain *domain = named(curve);
        const struct nat text = value_after(&at, "Msg = "), d = value_after(&at, "\nd = ");
        const struct nat k = value_after(&at, "\nk = "), r = value_after(&at, "\nR = ");
        const struct nat s = value_after(&at, "\nS = ");
        uint8_t message[128], digest[EVP_MAX_MD_SIZE], secret[EC_MAX_OCTETS], nonce[EC_MAX_OCTETS];
        size_t length;
        nat_to_octets_vartime(message, sizeof message, &text);
        nat_to_octets_vartime(secret, domain->facts.order_octets, &d);
        nat_to_octets_vartime(nonce, domain->facts.order_octets, &k);
        cr_assert(EVP_Q_digest(NULL, digest_name, NULL, message, sizeof message, digest, &length));
        struct ecdsa_signature signature;
        cr_assert(ecdsa_sign(domain, &signature, secret, nonce, digest, length, &fault));
        expect_equal(&signature.r, &r, curve);
        expect_equal(&signature.s, &s, curve);
        cases++;
    }
    cr_assert_eq(cases, 1125, "15 curves, 5 digests, 15 cases of each");
    free(file.data);
}

/* The name that the parameters get, "explicit", or the rule that refuses them. */
static const char *verdict(const struct ec_parameters *parameters, enum ec_root root)
{
    struct ec_domain *domain = ec_domain_explicit_vartime(context, parameters, root, &fault);
    if (domain == NULL)
        return fault_rule_name(fault.rule);
    const struct named_curve *curve = domain->facts.named;
    ec_domain_release(domain);
    return curve != NULL ? curve->name : "explicit";
}

Test(domain, a_name_needs_the_standard_generator)
{
    struct ec_parameters parameters = named("P-224")->parameters;
    cr_assert_str_eq(verdict(&parameters, EC_ROOT_GIVEN), "secp224r1");
    ec_point_negate_vartime(named("P-224"), &parameters.generator);
    cr_assert_str_eq(verdict(&parameters, EC_ROOT_GIVEN), "explicit");
    cr_assert_str_eq(verdict(&parameters, EC_ROOT_BIT_1), "explicit");
    cr_assert_str_eq(verdict(&parameters, EC_ROOT_BIT_0), "secp224r1");
    cr_assert_str_eq(verdict(&parameters, EC_ROOT_POSITIVE), "secp224r1");
    ec_secret_to_point(named("P-224"), &parameters.generator, (const uint8_t[28]){7},
                       &(struct fault){0});
    cr_assert_str_eq(verdict(&parameters, EC_ROOT_POSITIVE), "explicit");
    cr_assert_str_eq(verdict(&named("wap-wsg-idm-ecid-wtls12")->parameters, EC_ROOT_GIVEN),
                     "secp224r1");
}

Test(domain, every_named_curve_passes_as_a_stranger)
{
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        const struct ec_domain *known = named(named_curve_at(i)->name);
        struct ec_parameters parameters = known->parameters;
        ec_point_negate_vartime(known, &parameters.generator);
        nat_set(&parameters.cofactor, 0);
        struct ec_domain *domain =
            ec_domain_explicit_vartime(context, &parameters, EC_ROOT_GIVEN, &fault);
        cr_assert_eq(domain != NULL, ecdsa_possible(known), "%s", known->facts.named->name);
        if (domain == NULL)
            continue;
        expect_equal(&domain->parameters.cofactor, &known->parameters.cofactor, "cofactor");
        cr_assert_not(ec_domain_equal_vartime(domain, known));
        cr_assert_eq(ec_domain_strength_vartime(domain).security_bits, known->facts.order_bits / 2);
        ec_domain_release(domain);
    }
}

Test(domain, a_remembered_domain_vouches_for_no_other)
{
    struct ec_parameters sound = named("secp112r2")->parameters;
    ec_point_negate_vartime(named("secp112r2"), &sound.generator);
    cr_assert_str_eq(verdict(&sound, EC_ROOT_GIVEN), "explicit");

    struct ec_parameters changed = sound;
    nat_set(&changed.cofactor, 1);
    cr_assert_str_eq(verdict(&changed, EC_ROOT_GIVEN), "cofactor");
    changed = sound;
    nat_add_word(&changed.generator.y, &changed.generator.y, 1);
    cr_assert_str_eq(verdict(&changed, EC_ROOT_GIVEN), "g-off-curve");
    changed = sound;
    changed.order = named("secp128r1")->parameters.order;
    cr_assert_str_eq(verdict(&changed, EC_ROOT_GIVEN), "g-order");
    nat_add_word(&changed.order, &changed.order, 1);
    cr_assert_str_eq(verdict(&changed, EC_ROOT_GIVEN), "q-composite");
    changed = sound;
    changed.a = changed.p;
    cr_assert_str_eq(verdict(&changed, EC_ROOT_GIVEN), "element-size");
    changed = named("secp112r2")->parameters;
    nat_set(&changed.cofactor, 2);
    cr_assert_str_eq(verdict(&changed, EC_ROOT_GIVEN), "cofactor");
}

Test(domain, the_limit_comes_before_all_else)
{
    struct ec_parameters parameters = {.p = {{1}}, .order = {{7}}};
    nat_flip_bit(&parameters.p, EC_DEFAULT_FIELD_BITS);
    cr_assert_str_eq(verdict(&parameters, EC_ROOT_GIVEN), "limit");
    parameters.order = parameters.p;
    nat_set(&parameters.p, 9);
    cr_assert_str_eq(verdict(&parameters, EC_ROOT_GIVEN), "limit");

    const struct nat two = {{2}}, three = {{3}};
    cr_assert(ec_field_within_limit_vartime(context, &two, 1024, &fault));
    cr_assert_not(ec_field_within_limit_vartime(context, &two, 1025, &fault));
    cr_assert(ec_field_within_limit_vartime(context, &three, 646, &fault));
    cr_assert_not(ec_field_within_limit_vartime(context, &three, 647, &fault));
    cr_assert_not(ec_field_within_limit_vartime(context, &three, 65535, &fault));
}
