/* Fields and curves of every kind, on every back end, against PARI/GP. */
#include "arith/curve/equation.h"
#include "arith/curve/odd_multiples.h"
#include "arith/curve/public_products.h"
#include "arith/field/irreducible.h"
#include "arith/field/roots.h"
#include "test/arith/support.h"

static void expect_element(const struct field *field, const limb *actual,
                           const struct nat *expected, const char *what)
{
    struct nat value;
    field_to_nat(field, &value, actual, test_work());
    expect_equal(&value, expected, what);
}

static void expect_next(const struct field *field, const limb *actual, struct reference *reference,
                        const char *what)
{
    const struct nat expected = reference_nat(reference);
    expect_element(field, actual, &expected, what);
}

static bool is_irreducible(const struct field *ring)
{
    struct fault fault;
    limit_test_work(ring->work_limbs);
    return field_check_irreducible_vartime(ring, NULL, test_work(), &fault);
}

static void check_operations(const struct field *field, struct reference *reference)
{
    const struct nat first = reference_nat(reference), second = reference_nat(reference);
    limb a[field->words], b[field->words], r[field->words];
    limit_test_work(field->work_limbs);
    field_from_nat_vartime(field, a, &first, test_work());
    field_from_nat_vartime(field, b, &second, test_work());
    field_add(field, r, a, b);
    expect_next(field, r, reference, "sum");
    field_subtract(field, r, a, b);
    expect_next(field, r, reference, "difference");
    field_multiply(field, r, a, b, test_work());
    expect_next(field, r, reference, "product");
    field_square(field, r, a, test_work());
    expect_next(field, r, reference, "square");
    field->invert(field, r, a, test_work());
    expect_next(field, r, reference, "inverse");

    const bool binary = nat_equals_vartime(&field->shape.p, 2);
    if (!binary) {
        field->halve(field, r, a);
        field_add(field, r, r, r);
        expect_element(field, r, &first, "twice the half");
    }
    const bool solved = (binary ? field_solve_quadratic_vartime
                                : field_square_root_vartime)(field, r, a, test_work());
    cr_assert_eq(solved, reference_nat(reference).limb[0]);
    if (solved) {
        field_square(field, b, r, test_work());
        if (binary)
            field_add(field, b, b, r);
        expect_element(field, b, &first, "root");
    }
}

Test(pari, field_operations)
{
    const char *form = getenv("FORM"); /* the short one is for emulators and sanitizers */
    const size_t stride = form != NULL && strcmp(form, "short") == 0 ? 3 : 1;
    size_t cases = 0;
    for (struct reference reference = reference_open(); reference_find(&reference, "field");) {
        const struct field_shape shape = reference_shape(&reference);
        EACH_BACKEND (backend) {
            struct field *field = field_new(&shape, backend);
            cr_assert(shape.degree == 1 || is_irreducible(field));
            size_t seen = 0;
            for (struct reference line = reference; reference_follows(&line, "operations");)
                if (seen++ % stride == 0) {
                    check_operations(field, &line);
                    cases++;
                } else {
                    line.at = strchr(line.at, '\n');
                }
            free(field);
        }
    }
    cr_assert_gt(cases, 1000);
}

/* Values that fill the limbs, and the chains of products that follow from them. */
Test(backends, agree_with_the_portable_one_on_long_chains)
{
    size_t fields = 0;
    for (struct reference reference = reference_open(); reference_find(&reference, "field");
         fields++) {
        const struct field_shape shape = reference_shape(&reference);
        struct nat start = random_nat(nat_bits_vartime(&shape.size)), expected;
        nat_divide_vartime(NULL, &start, &start, &shape.size);
        EACH_BACKEND (backend) {
            struct field *field = field_new(&shape, backend);
            limb a[field->words], b[field->words];
            field_from_nat_vartime(field, a, &start, test_work());
            field_negate(field, b, field->one);
            for (size_t i = 0; i < 100; i++) {
                field_subtract(field, b, b, a);
                field_square(field, a, a, test_work());
                field_add(field, a, a, field->one);
                field_multiply(field, b, b, a, test_work());
            }
            if (backend == BACKEND_PORTABLE)
                field_to_nat(field, &expected, b, test_work());
            expect_element(field, b, &expected, backend_name(backend));
            free(field);
        }
    }
    cr_assert_gt(fields, 100);
}

static void expect_point(const struct curve *curve, const limb *point, struct reference *reference,
                         const char *what)
{
    limb x[curve->field->words], y[curve->field->words];
    cr_assert_eq(curve_to_affine(curve, x, y, point, test_work()), 0);
    expect_next(curve->field, x, reference, what);
    expect_next(curve->field, y, reference, what);
}

/* As a table adds: `addend` becomes an entry, which goes into the sum and out again. */
static void check_entry(const struct curve *curve, const limb *point, const limb *addend,
                        struct reference of_point)
{
    ALIGNED limb entries[4 * curve->field->words], sum[curve->point_words];
    struct reference of_sum = of_point;
    (void)reference_point(&of_sum);
    limit_test_work(odd_entries_work_limbs(curve, 2));
    odd_entries_vartime(curve, entries, addend, 2, test_work());
    limit_test_work(curve_work_limbs(curve));
    limbs_copy(sum, point, curve->point_words);
    curve->law.add_entry(curve, sum, entries, 0, test_work());
    expect_point(curve, sum, &of_sum, "kP + the entry for lP");
    curve->law.add_entry(curve, sum, entries, ~(limb)0, test_work());
    expect_point(curve, sum, &of_point, "that less the entry");
}

static void check_multiples(const struct curve *curve, const struct ec_point *base,
                            struct reference reference)
{
    const struct field *field = curve->field;
    const struct nat k = reference_nat(&reference), l = reference_nat(&reference);
    limb x[field->words], y[field->words], found[field->words];
    ALIGNED limb first[curve->point_words], second[curve->point_words];
    field_from_nat_vartime(field, x, &base->x, test_work());
    field_from_nat_vartime(field, y, &base->y, test_work());
    cr_assert(curve_contains_mask(curve, x, y, test_work()));
    cr_assert(curve_find_y_vartime(curve, found, x, test_work()));
    if (!field_equal_vartime(field, found, y, test_work()))
        curve_negate_y(curve, found, x);
    expect_element(field, found, &base->y, "y");

    curve_multiply_vartime(curve, first, x, y, k.limb, nat_bits_vartime(&k), test_work());
    curve_multiply_vartime(curve, second, x, y, l.limb, nat_bits_vartime(&l), test_work());
    check_entry(curve, first, second, reference);
    expect_point(curve, first, &reference, "kP");
    curve_add(curve, second, first, test_work());
    expect_point(curve, second, &reference, "kP + lP");
    limbs_copy(second, first, curve->point_words);
    curve_add(curve, second, first, test_work());
    expect_point(curve, second, &reference, "kP + kP");
}

Test(pari, multiples_of_points)
{
    size_t curves = 0;
    for (struct reference reference = reference_open(); reference_find(&reference, "multiples");
         curves++) {
        struct reference again = reference;
        const struct field_shape shape = reference_shape(&again);
        struct ec_parameters parameters;
        reference_curve(&reference, &parameters);
        nat_set(&parameters.order, 1); /* unknown, but arrays are as long as it is */
        EACH_BACKEND_FOR (backend, nat_equals_vartime(&shape.p, 2)) {
            struct field *field = field_new(&shape, backend);
            struct curve *curve = curve_new(field, &parameters, backend);
            limit_test_work(curve_work_limbs(curve));
            cr_assert_not(curve_is_singular_vartime(curve, test_work()));
            check_multiples(curve, &parameters.generator, reference);
            curve_free(curve);
            free(field);
        }
    }
    cr_assert_gt(curves, 200);
}

Test(pari, irreducibility)
{
    size_t verdicts[2] = {0, 0};
    for (struct reference reference = reference_open();
         reference_find(&reference, "irreducible");) {
        const struct field_shape shape = reference_shape(&reference);
        const bool expected = reference_nat(&reference).limb[0] != 0;
        struct field *ring = field_new(&shape, backend_best());
        cr_assert_eq(is_irreducible(ring), expected);
        verdicts[expected]++;
        free(ring);
    }
    cr_assert(verdicts[false] > 100 && verdicts[true] > 10);
}

Test(pari, implicit_polynomials)
{
    struct ec_context *context = ec_context_new(EC_DEFAULT_FIELD_BITS, backend_best());
    size_t cases = 0;
    for (struct reference reference = reference_open(); reference_find(&reference, "implicit");
         cases++) {
        const struct nat p = reference_nat(&reference);
        const size_t degree = (size_t)reference_nat(&reference).limb[0];
        const struct nat expected = reference_nat(&reference);
        for (size_t remembered = 0; remembered < 2; remembered++) {
            struct nat polynomial;
            struct fault fault;
            cr_assert(ec_implicit_polynomial_vartime(context, &polynomial, &p, degree, &fault));
            expect_equal(&polynomial, &expected, "polynomial");
        }
    }
    cr_assert_gt(cases, 10);
    ec_context_free(context);
}
