/* Baillie and Wagstaff, "Lucas pseudoprimes": a strong test to base 2, then a strong Lucas test. */
#include "arith/integer/primality.h"

#include "arith/integer/montgomery.h"

enum {
    TRIAL_LIMIT = 256
};

/* The integers modulo the candidate, in Montgomery's form. */
struct ring {
    const limb *modulus;
    size_t n;
    limb factor;
    limb *one, *sum;
};

static void multiply(const struct ring *ring, limb *r, const limb *a, const limb *b)
{
    montgomery_multiply(r, a, b, ring->modulus, ring->factor, ring->sum, ring->n);
}

static void add(const struct ring *ring, limb *r, const limb *a, const limb *b)
{
    limbs_add_modulo(r, a, b, ring->modulus, ring->n);
}

static void subtract(const struct ring *ring, limb *r, const limb *a, const limb *b)
{
    limbs_subtract_modulo(r, a, b, ring->modulus, ring->n);
}

static bool equal(const struct ring *ring, const limb *a, const limb *b)
{
    return memcmp(a, b, ring->n * sizeof *a) == 0;
}

static bool is_strong_probable_prime(const struct ring *ring, struct work work)
{
    const size_t n = ring->n;
    limb *odd = work_take(&work, n), *power = work_take(&work, n), *minus_one = work_take(&work, n);
    limbs_copy(odd, ring->modulus, n);
    odd[0]--;
    const size_t twos = limbs_remove_twos_vartime(odd, n);
    limbs_subtract(minus_one, ring->modulus, ring->one, n);
    limbs_copy(power, ring->one, n);
    for (size_t i = limbs_bits_vartime(odd, n); i-- > 0;) {
        multiply(ring, power, power, power);
        if (limbs_bits_at(odd, n, i) % 2 != 0)
            add(ring, power, power, power);
    }
    if (equal(ring, power, ring->one))
        return true;
    for (size_t i = 0; i < twos; i++, multiply(ring, power, power, power))
        if (equal(ring, power, minus_one))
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
static void double_index(const struct ring *ring, limb *v, const limb *q_power)
{
    multiply(ring, v, v, v);
    subtract(ring, v, v, q_power);
    subtract(ring, v, v, q_power);
}

/* For the sequences with P = 1 and this Q. */
static bool is_strong_lucas_probable_prime(const struct ring *ring, const limb *q, struct work work)
{
    const size_t n = ring->n;
    limb *odd = work_take(&work, n), carry = 1;
    limbs_shift_right(odd, ring->modulus, 1, n);
    for (size_t i = 0; i < n; i++)
        odd[i] = add_carry(odd[i], 0, &carry);
    const size_t twos = 1 + limbs_remove_twos_vartime(odd, n);

    /* A ladder on V_k and V_k+1, with Q^k and Q^(k+1). */
    limb *v[2], *q_power[2];
    for (size_t i = 0; i < 2; i++) {
        v[i] = work_take(&work, n);
        q_power[i] = work_take(&work, n);
    }
    add(ring, v[0], ring->one, ring->one);
    limbs_copy(v[1], ring->one, n);
    limbs_copy(q_power[0], ring->one, n);
    for (size_t i = limbs_bits_vartime(odd, n); i-- > 0;) {
        const size_t bit = limbs_bits_at(odd, n, i) % 2;
        multiply(ring, q_power[1], q_power[0], q);
        multiply(ring, v[1 - bit], v[0], v[1]);
        subtract(ring, v[1 - bit], v[1 - bit], q_power[0]);
        double_index(ring, v[bit], q_power[bit]);
        multiply(ring, q_power[0], q_power[0], q_power[bit]);
    }

    /* D U_k = 2 V_k+1 - V_k */
    add(ring, v[1], v[1], v[1]);
    if (equal(ring, v[0], v[1]))
        return true;
    for (size_t i = 0; i < twos; i++) {
        if (limbs_zero_mask(v[0], n) != 0)
            return true;
        double_index(ring, v[0], q_power[0]);
        multiply(ring, q_power[0], q_power[0], q_power[0]);
    }
    return false;
}

static bool is_square(const struct nat *a, struct work work)
{
    struct nat *square = (struct nat *)work_take(&work, NAT_LIMBS);
    nat_root_vartime(square, a, 2);
    nat_multiply_vartime(square, square, square);
    return nat_compare_vartime(square, a) == 0;
}

/* Selfridge's choice: the first D of 5, -7, 9, -11, ... with (D/n) = -1, and Q = (1 - D)/4. */
static bool passes_lucas_test(const struct ring *ring, const struct nat *n, struct work work)
{
    /* As D = 1 mod 4, reciprocity gives (D/n) = (n/|D|). Only a square has no such D. */
    uint32_t d = 5;
    for (; jacobi(nat_remainder_vartime(n, d), d) != -1; d += 2)
        if (d == TRIAL_LIMIT + 1 && is_square(n, work))
            return false;
    limb *q = work_take_zeros(&work, ring->n);
    for (uint32_t i = 0; i < (d + 1) / 4; i++)
        (d % 4 == 1 ? subtract : add)(ring, q, q, ring->one);
    return is_strong_lucas_probable_prime(ring, q, work);
}

size_t primality_work_limbs(const struct nat *a)
{
    return 8 * work_span(nat_limbs_vartime(a)) + work_span(NAT_LIMBS);
}

bool nat_is_prime_vartime(const struct nat *a, struct work work)
{
    const size_t bits = nat_bits_vartime(a), n = nat_limbs_vartime(a);
    if (bits < 2)
        return false;
    for (uint32_t divisor = 2; divisor < TRIAL_LIMIT; divisor += divisor == 2 ? 1 : 2)
        if (nat_remainder_vartime(a, divisor) == 0)
            return nat_equals_vartime(a, divisor);
    if (bits <= 16)
        return true;

    struct ring ring = {.modulus = a->limb, .n = n, .factor = negated_inverse(a->limb[0])};
    ring.one = work_take(&work, n);
    ring.sum = work_take(&work, n);
    power_of_two_modulo(ring.one, n * LIMB_BITS, a->limb, n);
    return is_strong_probable_prime(&ring, work) && passes_lucas_test(&ring, a, work);
}
