/* Natural numbers and primality, against libcrypto. */
#include "test/arith/support.h"

Test(nat, agrees_with_libcrypto)
{
    BN_CTX *context = BN_CTX_new();
    BIGNUM *z = BN_new(), *rest = BN_new();
    for (size_t round = 0; round < 2000; round++) {
        const size_t limit = round % 4 == 0 ? NAT_BITS + 1 : 300, shift = random_word() % limit;
        const struct nat a = random_nat(round % 40 == 0 ? NAT_BITS : random_word() % limit),
                         b = random_nat(round % 80 == 0 ? NAT_BITS : random_word() % limit);
        BIGNUM *x = bignum_of(&a), *y = bignum_of(&b);
        struct nat r, s;
        cr_assert_eq(nat_bits_vartime(&a), (size_t)BN_num_bits(x));
        cr_assert_eq(nat_compare_vartime(&a, &b), BN_cmp(x, y));
        BN_add(z, x, y);
        expect_result(nat_add(&r, &a, &b), &r, z, "sum");
        BN_sub(z, x, y);
        expect_result(nat_subtract(&r, &a, &b), &r, z, "difference");
        BN_mul(z, x, y, context);
        expect_result(nat_multiply_vartime(&r, &a, &b), &r, z, "product");
        BN_lshift(z, x, (int)shift);
        expect_result(nat_shift_left_vartime(&r, &a, shift), &r, z, "left shift");
        BN_rshift(z, x, (int)shift);
        nat_shift_right(&r, &a, shift);
        expect_result(true, &r, z, "right shift");
        if (!BN_is_zero(y)) {
            BN_div(z, rest, x, y, context);
            nat_divide_vartime(&r, &s, &a, &b);
            expect_result(true, &r, z, "quotient");
            expect_result(true, &s, rest, "remainder");
        }

        char ours[NAT_DECIMAL_SIZE], *theirs = BN_bn2dec(x);
        nat_to_decimal_vartime(ours, &a);
        cr_assert_str_eq(ours, theirs);
        expect_result(nat_from_decimal_vartime(&r, theirs, strlen(theirs)), &r, x, "decimal");
        OPENSSL_free(theirs);
        BN_free(x);
        BN_free(y);
    }
    BN_free(z);
    BN_free(rest);
    BN_CTX_free(context);
}

Test(nat, roots_step_at_exact_powers)
{
    for (size_t degree = 1; degree < 40; degree++) {
        struct nat base = random_nat(100), power, root;
        nat_add_word(&base, &base, 2);
        cr_assert(nat_power_vartime(&power, &base, degree));
        nat_root_vartime(&root, &power, degree);
        expect_equal(&root, &base, "root of a power");
        nat_subtract_word(&power, &power, 1);
        nat_subtract_word(&base, &base, 1);
        nat_root_vartime(&root, &power, degree);
        expect_equal(&root, &base, "root just below a power");
    }
}

Test(nat, refuses_what_is_no_number)
{
    struct nat value;
    char nines[NAT_DECIMAL_SIZE];
    memset(nines, '9', sizeof nines);
    cr_assert_not(nat_from_decimal_vartime(&value, nines, sizeof nines));
    cr_assert_not(nat_from_decimal_vartime(&value, "", 0));
    cr_assert_not(nat_from_decimal_vartime(&value, "1a", 2));
    cr_assert_not(nat_from_hex_vartime(&value, "1g", 2));
    cr_assert_not(nat_from_hex_vartime(&value, "-1", 2));
}

Test(primality, agrees_with_libcrypto)
{
    size_t primes = 0;
    for (size_t round = 0; round < 9000; round++) {
        /* From 0, across the end of trial division, and then large. */
        struct nat n = {{round < 300 ? round : 65000 + round}};
        if (round > 4000)
            n = random_nat(20 + round % 150);
        BIGNUM *x = bignum_of(&n);
        const bool prime = BN_check_prime(x, NULL, NULL) == 1;
        if (nat_is_prime_vartime(&n, test_work()) != prime)
            cr_assert_fail("%s", BN_bn2dec(x));
        primes += prime;
        BN_free(x);
    }
    cr_assert_gt(primes, 400);
}

Test(primality, refuses_numbers_chosen_to_pass)
{
    static const char *const composites[] = {
        /* Strong pseudoprimes to base 2, among them the squares of the two Wieferich primes. */
        "1194649", "12327121", "1373653", "25326001", "4294967297",
        /* To the first 9, 12 and 13 primes (Jaeschke; Sorenson and Webster). */
        "3825123056546413051", "318665857834031151167461", "3317044064679887385961981",
        /* Strong Lucas pseudoprimes without a small factor. */
        "161027", "176399", "189419", "192509", "231703", "288919", "324899"};
    for (size_t i = 0; i < sizeof composites / sizeof *composites; i++) {
        struct nat n;
        cr_assert(nat_from_decimal_vartime(&n, composites[i], strlen(composites[i])));
        cr_assert_not(nat_is_prime_vartime(&n, test_work()), "%s", composites[i]);
    }
}
