#include "arith/field/irreducible.h"

#include "arith/field/extension.h"

#include <stdlib.h>

/*
 * Ben-Or: X^(P^i) - X is the product of the irreducible polynomials of degrees that divide i.
 * Most polynomials have a small factor, so gcds come early at first and then ever more seldom.
 */
bool field_is_irreducible_vartime(const struct field *ring)
{
    const size_t last = ring->shape.degree / 2;
    limb x[ring->words], power[ring->words], factor[ring->words], product[ring->words];
    field_from_nat_vartime(ring, x, &ring->shape.p);
    field_copy(ring, power, x);
    field_copy(ring, product, ring->one);
    for (size_t i = 1, next_gcd = 1; i <= last; i++) {
        if (ring->frobenius_vartime != NULL)
            ring->frobenius_vartime(ring, power, power);
        else
            field_power(ring, power, power, &ring->shape.p);
        field_subtract(ring, factor, power, x);
        field_multiply(ring, product, product, factor);
        if (i < least(next_gcd, last))
            continue;
        if (!ring->coprime_vartime(ring, product))
            return false;
        next_gcd = i + divide_up(i, 2);
    }
    return true;
}

/*
 * Lidl and Niederreiter, theorem 3.75: some X^D + K is irreducible just if each prime factor of D
 * divides P - 1, and 4 does so if it divides D.
 */
static bool some_binomial_is_irreducible(const struct field_shape *shape)
{
    uint32_t rest = (uint32_t)shape->degree;
    if (rest % 4 == 0 && shape->p.limb[0] % 4 != 1)
        return false;
    for (uint32_t factor = 2; rest > 1; factor++) {
        if (rest % factor == 0 && nat_remainder_vartime(&shape->p, factor) != 1)
            return false;
        while (rest % factor == 0)
            rest /= factor;
    }
    return true;
}

/* The rank's radix-P digits 0, 1, 2, 3, 4, ... stand for the coefficients 0, 1, -1, 2, -2, ... */
static void tail_of_rank(struct nat *tail, const struct nat *rank, const struct nat *p)
{
    struct nat rest = *rank, place = {{1}}, digit;
    nat_set(tail, 0);
    while (!nat_equals_vartime(&rest, 0)) {
        nat_divide_vartime(&rest, &digit, &rest, p);
        const bool negative = !nat_bit(&digit, 0) && !nat_equals_vartime(&digit, 0);
        nat_add_word(&digit, &digit, 1);
        nat_shift_right(&digit, &digit, 1);
        if (negative)
            nat_subtract(&digit, p, &digit);
        nat_multiply_vartime(&digit, &digit, &place);
        nat_add(tail, tail, &digit);
        nat_multiply_vartime(&place, &place, p);
    }
}

/*
 * f(X/c) c^D factors as f does. If it comes earlier for some c, f is known to be reducible. That
 * spares nearly all of a family that has no irreducible member, which only a small P can exhaust.
 */
static bool repeats_earlier_rank(const struct field_shape *shape, const struct nat *rank)
{
    enum {
        MAX_TERMS = 64,
        MAX_P_BITS = 12
    };
    if (nat_bits_vartime(&shape->p) > MAX_P_BITS || nat_bits_vartime(rank) > MAX_TERMS)
        return false;
    const uint32_t p = (uint32_t)shape->p.limb[0];
    uint32_t digits[MAX_TERMS];
    size_t terms = 0;
    for (limb rest = rank->limb[0]; rest > 0; rest /= p)
        digits[terms++] = (uint32_t)(rest % p);

    for (uint32_t c = 2; c < p; c++) {
        uint32_t scale = small_power_vartime(c, shape->degree - terms, p);
        for (size_t i = terms; i-- > 0;) {
            scale = scale * c % p;
            const uint32_t magnitude = (digits[i] + 1) / 2;
            const uint32_t value = (digits[i] % 2 == 1 ? magnitude : p - magnitude) * scale % p;
            const uint32_t digit = value > p / 2 ? 2 * (p - value) : 2 * value - (value > 0);
            if (digit < digits[i])
                return true;
            if (digit > digits[i])
                break;
        }
    }
    return false;
}

/* Every degree has an irreducible polynomial, and about one in D is. */
bool find_first_irreducible_vartime(struct field_shape *shape, enum backend backend,
                                    struct fault *fault)
{
    struct nat rank = {{0}}, constant;
    if (!some_binomial_is_irreducible(shape))
        rank = shape->p;
    for (;; nat_add_word(&rank, &rank, 1)) {
        nat_divide_vartime(NULL, &constant, &rank, &shape->p);
        if (nat_equals_vartime(&constant, 0) || repeats_earlier_rank(shape, &rank))
            continue;
        tail_of_rank(&shape->tail, &rank, &shape->p);
        struct field *ring = field_new(shape, backend);
        if (ring == NULL)
            return fault_out_of_memory(fault);
        const bool irreducible = field_is_irreducible_vartime(ring);
        free(ring);
        if (irreducible)
            return true;
    }
}
