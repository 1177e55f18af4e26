#include "arith/strength.h"

#include "arith/domain_internal.h"
#include "arith/field/prime.h"

enum {
    MAX_EMBEDDING_DEGREE = 100, /* SEC 1 section 3.1.1.2.1 */
    SMALL_PRIME_BITS = 16
};

size_t find_embedding_degree_vartime(const struct ec_domain *domain, struct work work)
{
    const struct field *scalars = domain->scalars;
    const struct nat *size = &domain->facts.field_size;
    if (scalars == NULL)
        return 0;
    limb *base = field_take(scalars, &work), *power = field_take(scalars, &work);
    prime_field_reduce(scalars, base, size->limb, nat_limbs_vartime(size), work);
    field_copy(scalars, power, base);
    for (size_t k = 1; k <= MAX_EMBEDDING_DEGREE;
         k++, field_multiply(scalars, power, power, base, work))
        if (field_equal_vartime(scalars, power, scalars->one, work))
            return k;
    return 0;
}

static bool is_composite(size_t number)
{
    for (size_t factor = 2; factor * factor <= number; factor++)
        if (number % factor == 0)
            return true;
    return false;
}

/* In characteristics 2 and 3 the equation tells. Elsewhere P divides the trace, size + 1 - count.
 */
static bool is_supersingular(const struct ec_parameters *parameters)
{
    if (nat_bits_vartime(&parameters->p) <= 2)
        return parameters->equation == EC_BINARY_ALTERNATE ||
               parameters->equation == EC_WEIERSTRASS;
    struct nat count;
    nat_multiply_vartime(&count, &parameters->order, &parameters->cofactor);
    limbs_divide_vartime(NULL, count.limb, NAT_LIMBS, parameters->p.limb, NAT_LIMBS);
    return nat_equals_vartime(&count, 1);
}

/*
 * Logarithms in a finite field of this many bits. A large P is priced as NIST SP 800-57 prices a
 * prime field, along straight lines. With a small P they take quasi-polynomial time, so that price
 * is halved, and never above the 2^59 steps that Granger, Kleinjung and Zumbraegel estimate for a
 * field of 4,892 bits.
 */
static size_t field_logarithm_bits(const struct nat *p, size_t bits)
{
    static const struct {
        size_t bits, security;
    } marks[] = {{0, 0},      {512, 56},   {1024, 80},  {2048, 112},
                 {3072, 128}, {7680, 192}, {15360, 256}};
    size_t i = 1;
    while (i + 1 < sizeof marks / sizeof *marks && marks[i].bits < bits)
        i++;
    const size_t price = marks[i - 1].security + (marks[i].security - marks[i - 1].security) *
                                                     (bits - marks[i - 1].bits) /
                                                     (marks[i].bits - marks[i - 1].bits);
    return nat_bits_vartime(p) > SMALL_PRIME_BITS ? price : least(price / 2, 59);
}

struct ec_strength ec_domain_strength_vartime(const struct ec_domain *domain)
{
    const struct ec_parameters *parameters = &domain->parameters;
    const struct ec_facts *facts = &domain->facts;
    const size_t degree = facts->degree;
    struct ec_strength strength = {
        .generic_bits = facts->order_bits / 2,
        .supersingular = is_supersingular(parameters),
        .anomalous = nat_compare_vartime(&parameters->order, &parameters->p) == 0,
        .embedding_degree = domain->embedding_degree,
        .composite_degree = is_composite(degree),
        .small_degree = degree > 2 && nat_bits_vartime(&parameters->p) > SMALL_PRIME_BITS,
    };
    size_t bits = strength.anomalous ? 0 : strength.generic_bits;
    if (strength.embedding_degree > 0)
        bits = least(bits, field_logarithm_bits(&parameters->p,
                                                strength.embedding_degree * facts->field_bits));
    /* Gaudry's index calculus takes P^(2 - 2/D) steps, each of some 2^(D (D - 1)) operations. */
    if (strength.small_degree)
        bits = least(bits, 2 * facts->field_bits * (degree - 1) / (degree * degree) +
                               degree * (degree - 1));
    strength.security_bits = bits;
    return strength;
}
