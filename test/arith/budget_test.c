/* The budget of work on domains without a name. */
#include "arith/ecdsa.h"
#include "arith/point.h"
#include "arith/secret.h"
#include "test/arith/support.h"

static struct fault fault;

Test(budget, stops_each_kind_of_work_but_none_on_a_named_curve)
{
    struct ec_context *context = ec_context_new(EC_DEFAULT_FIELD_BITS, backend_best());
    struct ec_domain *named = ec_domain_named(context, named_curve_find("secp112r2"), &fault);
    struct ec_parameters parameters = named->parameters;
    ec_point_negate_vartime(named, &parameters.generator);
    struct ec_domain *unnamed =
        ec_domain_explicit_vartime(context, &parameters, EC_ROOT_GIVEN, &fault);
    cr_assert_not_null(unnamed);
    ec_context_limit_work(context, 0);

    struct ec_point point = parameters.generator;
    const struct ecdsa_signature signature = {{{1}}, {{1}}};
    const uint8_t digest[1] = {0};
    cr_assert(ec_point_validate_vartime(named, &point, EC_ROOT_POSITIVE, &fault));
    cr_assert_not(ecdsa_verify_vartime(named, &signature, &point, NULL, digest, 1, &fault));
    cr_assert_eq(fault.rule, FAULT_MISMATCH);

#define EXPECT_STOPPED(call)                                                                       \
    (fault.rule = FAULT_NONE, stopped += !(call) && fault.rule == FAULT_BUDGET)
    size_t stopped = 0;
    struct nat polynomial;
    EXPECT_STOPPED(ec_point_validate_vartime(unnamed, &point, EC_ROOT_GIVEN, &fault));
    EXPECT_STOPPED(ecdsa_verify_vartime(unnamed, &signature, &point, NULL, digest, 1, &fault));
    EXPECT_STOPPED(
        ec_implicit_polynomial_vartime(context, &polynomial, &(struct nat){{3}}, 97, &fault));
    EXPECT_STOPPED(ec_domain_choose_generator_vartime(context, &parameters, &fault));
    EXPECT_STOPPED(ec_secret_to_point(unnamed, &point, (const uint8_t[14]){1}, &fault));
    nat_set(&parameters.cofactor, 0); /* which makes it a new question */
    EXPECT_STOPPED(ec_domain_explicit_vartime(context, &parameters, EC_ROOT_GIVEN, &fault));
    cr_assert_eq(stopped, 6);

    ec_domain_release(unnamed);
    ec_domain_release(named);
    ec_context_free(context);
}
