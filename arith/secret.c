/* Each public function leaves the work to one that is not inlined, and then wipes its frames. */
#include "arith/secret.h"

#include "arith/curve/multiply.h"
#include "arith/field/prime.h"
#include "arith/group.h"
#include "arith/taint.h"

/* Enough for the functions that touch scalars alone. */
static void wipe_scalar_stack(const struct ec_domain *domain)
{
    wipe_stack(1024 + 16 * domain->curve->order_limbs * sizeof(limb));
}

limb scalar_from_octets(const struct ec_domain *domain, limb *scalar, const uint8_t *octets)
{
    const size_t n = domain->curve->order_limbs;
    limbs_from_octets(scalar, n, octets, domain->facts.order_octets);
    return limbs_less_mask(scalar, domain->parameters.order.limb, n) & ~limbs_zero_mask(scalar, n);
}

OWN_FRAME bool in_range(const struct ec_domain *domain, const uint8_t *secret)
{
    limb scalar[domain->curve->order_limbs];
    return declassify_bool(scalar_from_octets(domain, scalar, secret) != 0);
}

bool ec_secret_in_range(const struct ec_domain *domain, const uint8_t *secret)
{
    const bool verdict = in_range(domain, secret);
    wipe_scalar_stack(domain);
    return verdict;
}

OWN_FRAME bool from_random(const struct ec_domain *domain, uint8_t *secret, const uint8_t *random)
{
    const size_t n = domain->curve->order_limbs, octets = domain->facts.order_octets;
    limb wide[n + 1];
    limbs_from_octets(wide, n + 1, random, octets + EC_RANDOM_EXTRA_OCTETS);
    if (domain->scalars != NULL) {
        prime_field_reduce(domain->scalars, wide, wide, n + 1);
        domain->scalars->to_integer(domain->scalars, wide, wide);
    } else {
        /* An even order has no Montgomery form. Its keys serve ECDH only, and can spare a bit. */
        wide[n - 1] &= ((limb)1 << ((domain->facts.order_bits - 1) % LIMB_BITS)) - 1;
    }
    limbs_to_octets(secret, octets, wide, n);
    return declassify_bool(limbs_zero_mask(wide, n) == 0); /* a zero is thrown away */
}

bool ec_secret_from_random(const struct ec_domain *domain, uint8_t *secret, const uint8_t *random)
{
    const bool usable = from_random(domain, secret, random);
    wipe_scalar_stack(domain);
    return usable;
}

OWN_FRAME void negate(const struct ec_domain *domain, uint8_t *negated, const uint8_t *secret)
{
    const size_t n = domain->curve->order_limbs;
    limb scalar[n];
    scalar_from_octets(domain, scalar, secret);
    limbs_subtract(scalar, domain->parameters.order.limb, scalar, n);
    limbs_to_octets(negated, domain->facts.order_octets, scalar, n);
}

void ec_secret_negate(const struct ec_domain *domain, uint8_t *negated, const uint8_t *secret)
{
    negate(domain, negated, secret);
    wipe_scalar_stack(domain);
}

OWN_FRAME void to_point(const struct ec_domain *domain, struct ec_point *point,
                        const uint8_t *secret)
{
    const struct field *field = domain->field;
    ALIGNED limb product[domain->curve->point_words];
    limb scalar[domain->curve->order_limbs], x[field->words], y[field->words];
    scalar_from_octets(domain, scalar, secret);
    domain_multiply_generator(domain, product, scalar);
    curve_to_affine(domain->curve, x, y, product);
    field_to_nat(field, &point->x, x);
    field_to_nat(field, &point->y, y);
    declassify(point, sizeof *point); /* the public key */
}

bool ec_secret_to_point(const struct ec_domain *domain, struct ec_point *point,
                        const uint8_t *secret, struct fault *fault)
{
    (void)fault;
    to_point(domain, point, secret);
    domain_wipe_stack(domain);
    return true;
}

OWN_FRAME bool derive(const struct ec_domain *domain, uint8_t *shared, const uint8_t *secret,
                      const struct ec_point *peer, enum ecdh_mode mode)
{
    const struct field *field = domain->field;
    const struct curve *curve = domain->curve;
    const struct nat *cofactor = &domain->parameters.cofactor;
    limb scalar[curve->order_limbs], x[field->words], y[field->words];
    field_from_nat_vartime(field, x, &peer->x);
    field_from_nat_vartime(field, y, &peer->y);
    if (mode == ECDH_COFACTOR && !nat_equals_vartime(cofactor, 1)) {
        ALIGNED limb product[curve->point_words];
        curve_multiply_vartime(curve, product, x, y, cofactor->limb, nat_bits_vartime(cofactor));
        if (curve_to_affine(curve, x, y, product) != 0)
            return false;
    }

    scalar_from_octets(domain, scalar, secret);
    const limb infinity = curve_multiply_x(curve, x, y, scalar);
    limb integer[field->integer_limbs];
    field->to_integer(field, integer, x);
    limbs_to_octets(shared, domain->facts.field_octets, integer, field->integer_limbs);
    return declassify_bool(infinity == 0); /* never infinity where the order is prime */
}

bool ecdh_derive(const struct ec_domain *domain, uint8_t *shared, const uint8_t *secret,
                 const struct ec_point *peer, enum ecdh_mode mode, struct fault *fault)
{
    const bool finite = derive(domain, shared, secret, peer, mode);
    domain_wipe_stack(domain);
    return finite || fault_set(fault, FAULT_INFINITY, "the shared point is the point at infinity");
}
