/* Baillie and Wagstaff, "Lucas pseudoprimes": a strong test to base 2, then a strong Lucas test. */
#include "arith/field/prime.h"

enum {
    TRIAL_LIMIT = 256
};

static bool is_strong_probable_prime(const struct field *ring)
{
    struct nat odd;
    nat_subtract_word(&odd, &ring->shape.p, 1);
    const size_t twos = nat_remove_twos_vartime(&odd);
    limb power[ring->words], minus_one[ring->words];
    field_negate(ring, minus_one, ring->one);
    field_add(ring, power, ring->one, ring->one);
    field_power(ring, power, power, &odd);
    if (field_equal_vartime(ring, power, ring->one))
        return true;
    for (size_t i = 0; i < twos; i++, field_square(ring, power, power))
        if (field_equal_vartime(ring, power, minus_one))
            return true;
    return false;
}

/* The Jacobi symbol (a/m) for odd m. */
static int jacobi(uint32_t a, uint32_t m)
{
    int sign = 1;
    while (a != 0) {
        for (; a % 2 == 0; a /= 2)
            if (m % 8 == 3 || m % 8 == 5)
                sign = -sign;
        if (a % 4 == 3 && m % 4 == 3)
            sign = -sign;
        const uint32_t rest = m % a;
        m = a;
        a = rest;
    }
    return m == 1 ? sign : 0;
}

/* V_2k = V_k^2 - 2 Q^k */
static void double_index(const struct field *ring, limb *v, const limb *q_power)
{
    field_square(ring, v, v);
    field_subtract(ring, v, v, q_power);
    field_subtract(ring, v, v, q_power);
}

/* For the sequences with P = 1 and this Q. */
static bool is_strong_lucas_probable_prime(const struct field *ring, const limb *q)
{
    const size_t n = ring->words;
    struct nat odd;
    nat_shift_right(&odd, &ring->shape.p, 1);
    nat_add_word(&odd, &odd, 1);
    const size_t twos = 1 + nat_remove_twos_vartime(&odd);

    /* A ladder on V_k and V_k+1, with Q^k and Q^(k+1). */
    limb v[2][n], q_power[2][n];
    field_add(ring, v[0], ring->one, ring->one);
    field_copy(ring, v[1], ring->one);
    field_copy(ring, q_power[0], ring->one);
    for (size_t i = nat_bits_vartime(&odd); i-- > 0;) {
        const size_t bit = nat_bit(&odd, i);
        field_multiply(ring, q_power[1], q_power[0], q);
        field_multiply(ring, v[1 - bit], v[0], v[1]);
        field_subtract(ring, v[1 - bit], v[1 - bit], q_power[0]);
        double_index(ring, v[bit], q_power[bit]);
        field_multiply(ring, q_power[0], q_power[0], q_power[bit]);
    }

    /* D U_k = 2 V_k+1 - V_k */
    field_add(ring, v[1], v[1], v[1]);
    if (field_equal_vartime(ring, v[0], v[1]))
        return true;
    for (size_t i = 0; i < twos; i++) {
        if (field_is_zero_vartime(ring, v[0]))
            return true;
        double_index(ring, v[0], q_power[0]);
        field_square(ring, q_power[0], q_power[0]);
    }
    return false;
}

/* Selfridge's choice: the first D of 5, -7, 9, -11, ... with (D/n) = -1, and Q = (1 - D)/4. */
static bool passes_lucas_test(const struct field *ring)
{
    const struct nat *n = &ring->shape.p;
    struct nat square;
    nat_root_vartime(&square, n, 2);
    nat_multiply_vartime(&square, &square, &square);
    if (nat_compare_vartime(&square, n) == 0)
        return false; /* no such D exists */

    /* As D = 1 mod 4, reciprocity gives (D/n) = (n/|D|). */
    uint32_t d = 5;
    while (jacobi(nat_remainder_vartime(n, d), d) != -1)
        d += 2;
    limb q[ring->words];
    field_from_nat_vartime(ring, q, &(const struct nat){{(d + 1) / 4}});
    if (d % 4 == 1)
        field_negate(ring, q, q);
    return is_strong_lucas_probable_prime(ring, q);
}

bool nat_is_prime_vartime(const struct nat *a)
{
    const size_t bits = nat_bits_vartime(a);
    if (bits < 2)
        return false;
    for (uint32_t divisor = 2; divisor < TRIAL_LIMIT; divisor += divisor == 2 ? 1 : 2)
        if (nat_remainder_vartime(a, divisor) == 0)
            return nat_equals_vartime(a, divisor);
    if (bits <= 16)
        return true;

    struct prime_field ring;
    prime_field_init(&ring, a, BACKEND_PORTABLE);
    return is_strong_probable_prime(&ring.field) && passes_lucas_test(&ring.field);
}
