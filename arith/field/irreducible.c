#include "arith/field/irreducible.h"

#include "arith/field/extension.h"

#include <stdlib.h>

enum {
    GCD_PRODUCTS = 4 /* about what one costs */
};

/*
 * Ben-Or: X^(P^i) - X is the product of the irreducible polynomials of degrees that divide i.
 * Most polynomials have a small factor, so gcds come early at first and then ever more seldom.
 */
bool field_check_irreducible_vartime(const struct field *ring, struct budget *budget,
                                     struct work work, struct fault *fault)
{
    const struct nat *p = &ring->shape.p;
    const size_t last = ring->shape.degree / 2, p_bits = nat_bits_vartime(p);
    const size_t step_products = ring->frobenius_vartime != NULL ? 2 : p_bits + p_bits / 2;
    limb *x = field_take(ring, &work), *power = field_take(ring, &work);
    limb *factor = field_take(ring, &work), *product = field_take(ring, &work);
    field_from_nat_vartime(ring, x, p, work);
    field_copy(ring, power, x);
    field_copy(ring, product, ring->one);
    for (size_t i = 1, next_gcd = 1; i <= last; i++) {
        const bool takes_gcd = i >= least(next_gcd, last);
        if (!budget_spend(budget, step_products + (takes_gcd ? GCD_PRODUCTS : 0), ring->cost,
                          fault))
            return false;
        if (ring->frobenius_vartime != NULL)
            ring->frobenius_vartime(ring, power, power, work);
        else
            field_power(ring, power, power, p->limb, nat_limbs_vartime(p), work);
        field_subtract(ring, factor, power, x);
        field_multiply(ring, product, product, factor, work);
        if (!takes_gcd)
            continue;
        if (!ring->coprime_vartime(ring, product, work))
            return fault_set_part(fault, FAULT_REDUCIBLE, PART_POLYNOMIAL,
                                  "the field polynomial is reducible");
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

struct search {
    struct nat rank, rest, place, digit;
    uint8_t seen[(1 << RESCALING_P_BITS) / 8];
};

/* The rank's radix-P digits 0, 1, 2, 3, 4, ... stand for the coefficients 0, 1, -1, 2, -2, ... */
static void tail_of_rank(struct nat *tail, struct search *search, const struct nat *p)
{
    struct nat *rest = &search->rest, *place = &search->place, *digit = &search->digit;
    *rest = search->rank;
    nat_set(place, 1);
    nat_set(tail, 0);
    while (!nat_equals_vartime(rest, 0)) {
        nat_divide_vartime(rest, digit, rest, p);
        const bool negative = !nat_bit(digit, 0) && !nat_equals_vartime(digit, 0);
        nat_add_word(digit, digit, 1);
        nat_shift_right(digit, digit, 1);
        if (negative)
            nat_subtract(digit, p, digit);
        nat_multiply_vartime(digit, digit, place);
        nat_add(tail, tail, digit);
        nat_multiply_vartime(place, place, p);
    }
}

static bool try_shape(const struct field_shape *shape, enum backend backend, struct budget *budget,
                      struct fault *fault)
{
    struct field *ring = field_new(shape, backend);
    if (ring == NULL)
        return fault_out_of_memory(fault);
    struct workspace space;
    bool irreducible = workspace_open(&space, ring->work_limbs, fault);
    if (irreducible) {
        irreducible = field_check_irreducible_vartime(ring, budget, space.work, fault);
        workspace_close_vartime(&space);
    }
    free(ring);
    return irreducible;
}

enum {
    RANK_COST = 2000, /* nanoseconds for a rank, and for building a ring */
    RING_COST = 20000
};

/* Every degree has an irreducible polynomial, and about one in D is. */
static bool search_ranks(struct search *search, struct field_shape *shape, enum backend backend,
                         struct budget *budget, struct fault *fault)
{
    if (!some_binomial_is_irreducible(shape))
        search->rank = shape->p;
    for (; budget_spend(budget, 1, RANK_COST, fault);
         nat_add_word(&search->rank, &search->rank, 1)) {
        nat_divide_vartime(NULL, &search->digit, &search->rank, &shape->p);
        if (nat_equals_vartime(&search->digit, 0) ||
            repeats_earlier_rank(shape, &search->rank, search->seen))
            continue;
        tail_of_rank(&shape->tail, search, &shape->p);
        if (budget_spend(budget, 1, RING_COST, fault) && try_shape(shape, backend, budget, fault))
            return true;
        if (fault->rule != FAULT_REDUCIBLE)
            break;
    }
    return false;
}

bool find_first_irreducible_vartime(struct field_shape *shape, enum backend backend,
                                    struct budget *budget, struct fault *fault)
{
    struct search *search = calloc(1, sizeof *search);
    if (search == NULL)
        return fault_out_of_memory(fault);
    struct fault last; /* the caller's stays as it is while candidates fail */
    const bool found = search_ranks(search, shape, backend, budget, &last);
    if (!found)
        *fault = last;
    free(search);
    return found;
}
