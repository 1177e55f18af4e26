/* Prime fields, against libcrypto. */
#include "arith/field/prime.h"
#include "test/arith/support.h"

/* Operands are chosen as the kernels see them, so that their runs of ones stay runs. */
static void compare_modular(const struct field *field, const BIGNUM *p, BN_CTX *context)
{
    const size_t n = field->words;
    BIGNUM *z = BN_new(), *r = BN_new(), *r_inverse = BN_new();
    BN_set_bit(r, as_prime(field)->folds ? 0 : (int)(n * LIMB_BITS));
    BN_mod_inverse(r_inverse, r, p, context);
    for (size_t round = 0; round < 120; round++) {
        struct nat a = random_nat(as_prime(field)->bits), b = random_nat(as_prime(field)->bits);
        struct nat result = {{0}};
        if (round < 9) {
            nat_subtract_word(&a, &field->shape.p, round % 3);
            nat_subtract_word(&b, &field->shape.p, round / 3);
        } else if (round < 16 && n > 1) { /* a product just above R - P, where a fold carries */
            nat_subtract_word(&a, &field->shape.p, (limb)1 << (2 * round));
            b = a;
        }
        nat_divide_vartime(NULL, &a, &a, &field->shape.p);
        nat_divide_vartime(NULL, &b, &b, &field->shape.p);
        BIGNUM *x = bignum_of(&a), *y = bignum_of(&b);

        field_add(field, result.limb, a.limb, b.limb);
        expect_result(BN_mod_add(z, x, y, p, context), &result, z, "sum");
        field_subtract(field, result.limb, a.limb, b.limb);
        expect_result(BN_mod_sub(z, x, y, p, context), &result, z, "difference");
        field_multiply(field, result.limb, a.limb, b.limb, test_work());
        BN_mod_mul(z, x, y, p, context);
        expect_result(BN_mod_mul(z, z, r_inverse, p, context), &result, z, "product");
        field_square(field, result.limb, a.limb, test_work());
        BN_mod_sqr(z, x, p, context);
        expect_result(BN_mod_mul(z, z, r_inverse, p, context), &result, z, "square");
        if (round % 4 == 1 && BN_mod_inverse(z, x, p, context) != NULL) {
            field->invert(field, result.limb, a.limb, test_work());
            BN_mod_mul(z, z, r, p, context);
            expect_result(BN_mod_mul(z, z, r, p, context), &result, z, "inverse");
        }

        const size_t length = 1 + round % (3 * n);
        const struct nat wide = random_nat(length * LIMB_BITS);
        BIGNUM *w = bignum_of(&wide);
        prime_field_reduce(field, result.limb, wide.limb, length, test_work());
        expect_result(BN_mod_mul(z, w, r, p, context), &result, z, "reduction");
        BN_free(w);
        BN_free(x);
        BN_free(y);
    }
    BN_free(z);
    BN_free(r);
    BN_free(r_inverse);
}

Test(prime_field, agrees_with_libcrypto_on_edges_and_carry_chains)
{
    BN_CTX *context = BN_CTX_new();
    size_t fields = 0;
    for (struct reference reference = reference_open(); reference_find(&reference, "field");) {
        const struct field_shape shape = reference_shape(&reference);
        if (shape.degree > 1)
            continue;
        BIGNUM *p = bignum_of(&shape.p);
        EACH_BACKEND (backend) {
            struct field *field = field_new(&shape, backend);
            compare_modular(field, p, context);
            free(field);
        }
        BN_free(p);
        fields++;
    }
    cr_assert_gt(fields, 40);
    BN_CTX_free(context);
}

/* The rare carries of these primes' own reductions come from such halves of limbs. */
Test(prime_field, reduces_edge_halves_as_libcrypto_does)
{
    static const char *const curves[] = {"P-224", "P-256", "P-384", "P-521"};
    static const limb halves[] = {0, 0, 1, 2, 0x80000000, 0xfffffffe, 0xffffffff, 0xffffffff};
    BN_CTX *context = BN_CTX_new();
    for (size_t i = 0; i < sizeof curves / sizeof *curves; i++) {
        const char *hex = named_curve_find(curves[i])->modulus;
        struct nat prime;
        cr_assert(nat_from_hex_vartime(&prime, hex, strlen(hex)));
        BIGNUM *p = bignum_of(&prime), *z = BN_new(), *r_inverse = BN_new();
        EACH_BACKEND (backend) {
            struct field *field = prime_field_new(&prime, backend);
            const size_t n = field->words;
            BN_zero(z);
            BN_set_bit(z, (int)(n * LIMB_BITS));
            BN_mod_inverse(r_inverse, z, p, context);
            for (size_t round = 0; round < 400; round++) {
                struct nat a = {{0}}, b = {{1}}, result = {{0}};
                for (size_t j = 0; j < n; j++) {
                    a.limb[j] = halves[random_word() % 8] << 32 | halves[random_word() % 8];
                    if (round % 2 == 1)
                        b.limb[j] = halves[random_word() % 8] << 32 | halves[random_word() % 8];
                }
                nat_divide_vartime(NULL, &a, &a, &prime);
                nat_divide_vartime(NULL, &b, &b, &prime);
                BIGNUM *x = bignum_of(&a), *y = bignum_of(&b);
                field_multiply(field, result.limb, a.limb, b.limb, test_work());
                BN_mod_mul(z, x, y, p, context);
                expect_result(BN_mod_mul(z, z, r_inverse, p, context), &result, z, curves[i]);
                BN_free(x);
                BN_free(y);
            }
            free(field);
        }
        BN_free(p);
        BN_free(z);
        BN_free(r_inverse);
    }
    BN_CTX_free(context);
}
