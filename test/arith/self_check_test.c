/* A fault in a kernel or a table must give an error, and nothing that depends on the secret. */
#include "arith/ecdsa.h"
#include "arith/secret.h"
#include "test/arith/support.h"

static struct fault fault;
static const uint8_t secret[EC_MAX_OCTETS] = {0, 0x5e, 0xc2, 0xe7},
                     nonce[EC_MAX_OCTETS] = {0, 0x40, 0x4c, 0xe1};

static struct ec_domain *named(const char *name, enum backend backend)
{
    struct ec_domain *domain = domain_new_named(named_curve_find(name), backend, &fault);
    cr_assert_not_null(domain, "%s", fault.text);
    return domain;
}

static void expect_refusal(bool done, const void *output, size_t size)
{
    static const struct ec_point untouched;
    cr_assert_not(done);
    cr_assert_eq(fault.rule, FAULT_SELF_CHECK, "%s", fault.text);
    cr_assert_arr_eq(output, &untouched, size);
}

static void expect_no_product_of_the_generator(const struct ec_domain *domain)
{
    struct ec_point point = {{{0}}, {{0}}};
    struct ecdsa_signature signature = {{{0}}, {{0}}};
    expect_refusal(ec_secret_to_point(domain, &point, secret, &fault), &point, sizeof point);
    expect_refusal(ecdsa_sign(domain, &signature, secret, nonce, secret, 20, &fault), &signature,
                   sizeof signature);
}

Test(self_check, a_flipped_bit_in_a_table_gives_an_error)
{
    static const char *const curves[] = {"brainpoolP256r1", "sect163k1"};
    for (size_t i = 0; i < sizeof curves / sizeof *curves; i++)
        EACH_BACKEND (backend) {
            struct ec_domain *domain = named(curves[i], backend);
            atomic_store(&domain->state->uses, 1024);
            const struct table *table = domain_generator_table(domain, test_work());
            const size_t window = table_window_words(domain->curve, table->width);
            /* In each row of one window, since the secret picks the row. */
            for (size_t at = 3 * window; at < 4 * window; at += 2 * domain->field->words)
                ((limb *)table->entries)[at] ^= 1 << 17;
            expect_no_product_of_the_generator(domain);
            ec_domain_release(domain);
        }
}

static twice_fn *sound_twice;

static void spoilt_twice(const struct curve *curve, limb *point, size_t times, struct work work)
{
    sound_twice(curve, point, times, work);
    point[0] ^= times > 1;
}

Test(self_check, a_bad_kernel_gives_an_error)
{
    EACH_BACKEND (backend) {
        struct ec_domain *domain = named("P-224", backend);
        sound_twice = domain->curve->law.twice;
        domain->curve->law.twice = spoilt_twice;
        expect_no_product_of_the_generator(domain);
        uint8_t shared[28] = {0};
        expect_refusal(
            ecdh_derive(domain, shared, secret, &domain->parameters.generator, ECDH_PLAIN, &fault),
            shared, sizeof shared);
        ec_domain_release(domain);
    }
}

/* To the trial, a wrong constant looks just as a wrong kernel does. */
Test(self_check, a_back_end_must_give_the_known_answer)
{
    struct named_curve wrong_order = *named_curve_find("P-224"),
                       wrong_table = *named_curve_find("secp256k1");
    wrong_order.order = named_curve_find("brainpoolP224r1")->order;
    wrong_table.y = "B7C52588D95C3B9AA25B0403F1EEF75702E84BB7597AABE663B82F6F04EF2777"; /* of -G */
    EACH_BACKEND (backend) {
        if (backend == BACKEND_PORTABLE)
            continue;
        cr_assert_null(domain_new_named(&wrong_order, backend, &fault));
        cr_assert_eq(fault.rule, FAULT_SELF_CHECK);
        fault.rule = FAULT_NONE;
        cr_assert_null(domain_new_named(&wrong_table, backend, &fault));
        cr_assert_eq(fault.rule, FAULT_SELF_CHECK);
    }
}
