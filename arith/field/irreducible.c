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
 * f(X/c) c^D factors as f does. Where P is small beside D^2, a long stretch of the order may hold
 * only a few polynomials and their rescalings, all reducible, so the search must skip those.
 */
enum {
    RESCALING_P_BITS = 16,
    MAX_TERMS = 64
};

/* The two ways between a digit of a rank and its coefficient, for a small P. */
static uint32_t coefficient_of(uint32_t digit, uint32_t p)
{
    return digit % 2 == 1 ? (digit + 1) / 2 : (p - digit / 2) % p;
}

static uint32_t digit_of(uint32_t coefficient, uint32_t p)
{
    return coefficient > p / 2 ? 2 * (p - coefficient) : 2 * coefficient - (coefficient > 0);
}

/* Whether some rescaling of the polynomial with this tail comes earlier. */
static bool has_earlier_rescaling(const uint32_t *tail, size_t terms, size_t degree, uint32_t p)
{
    for (uint32_t c = 2; c < p; c++) {
        uint32_t scale = small_power_vartime(c, degree - terms, p);
        for (size_t i = terms; i-- > 0;) {
            scale = scale * c % p;
            const uint32_t scaled = tail[i] * scale % p;
            if (scaled == tail[i])
                continue;
            if (digit_of(scaled, p) < digit_of(tail[i], p))
                return true;
            break;
        }
    }
    return false;
}

/*
 * `seen` has a bit for each value of K^(D-1) / H^D, which the rescalings of X^D + HX + K share.
 * That is quicker than trying each c, and a longer tail is reached only with a far smaller P.
 */
static bool repeats_earlier_rank(const struct field_shape *shape, const struct nat *rank,
                                 uint8_t *seen)
{
    if (nat_bits_vartime(&shape->p) > RESCALING_P_BITS || nat_bits_vartime(rank) > MAX_TERMS)
        return false;
    const uint32_t p = (uint32_t)shape->p.limb[0];
    uint32_t tail[MAX_TERMS];
    size_t terms = 0;
    for (limb rest = rank->limb[0]; rest > 0; rest /= p)
        tail[terms++] = coefficient_of((uint32_t)(rest % p), p);
    if (terms != 2)
        return terms > 2 && has_earlier_rescaling(tail, terms, shape->degree, p);

    const uint32_t invariant = small_power_vartime(tail[0], shape->degree - 1, p) *
                               small_power_vartime(tail[1], shape->degree * (p - 2), p) % p;
    const bool repeats = (seen[invariant / 8] >> (invariant % 8) & 1) != 0;
    seen[invariant / 8] |= (uint8_t)(1U << (invariant % 8));
    return repeats;
}

/* Every degree has an irreducible polynomial, and about one in D is. */
bool find_first_irreducible_vartime(struct field_shape *shape, enum backend backend,
                                    struct fault *fault)
{
    struct nat rank = {{0}}, constant;
    uint8_t seen[(1 << RESCALING_P_BITS) / 8] = {0};
    if (!some_binomial_is_irreducible(shape))
        rank = shape->p;
    for (;; nat_add_word(&rank, &rank, 1)) {
        nat_divide_vartime(NULL, &constant, &rank, &shape->p);
        if (nat_equals_vartime(&constant, 0) || repeats_earlier_rank(shape, &rank, seen))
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
