/* Each public function leaves the work to one that is not inlined, and then wipes its frames. */
#include "arith/secret.h"

#include "arith/curve/ladder.h"
#include "arith/curve/multiply.h"
#include "arith/curve/public_products.h"
#include "arith/domain_internal.h"
#include "arith/field/prime.h"
#include "arith/taint.h"

/* Enough for the functions that take a secret an octet at a time. */
DEFINE_STACK_WIPER(wipe_short_stack, 256)

limb scalar_from_octets(const struct ec_domain *domain, limb *scalar, const uint8_t *octets)
{
    const size_t n = domain->curve->order_limbs;
    limbs_from_octets(scalar, n, octets, domain->facts.order_octets);
    return limbs_less_mask(scalar, domain->parameters.order.limb, n) & ~limbs_zero_mask(scalar, n);
}

/* Octet i of Q, from the least significant. */
static limb order_octet(const struct ec_domain *domain, size_t i)
{
    return domain->parameters.order.limb[i / 8] >> (i % 8 * 8) & 0xff;
}

OWN_FRAME bool in_range(const struct ec_domain *domain, const uint8_t *secret)
{
    const size_t length = domain->facts.order_octets;
    limb any = 0, borrow = 0;
    for (size_t i = 0; i < length; i++) {
        any |= secret[length - 1 - i];
        borrow = (secret[length - 1 - i] - order_octet(domain, i) - borrow) >> 63;
    }
    return declassify_bool((mask_from_bit(borrow) & ~mask_if_zero(any)) != 0);
}

bool ec_secret_in_range(const struct ec_domain *domain, const uint8_t *secret)
{
    const bool verdict = in_range(domain, secret);
    wipe_short_stack();
    return verdict;
}

OWN_FRAME void negate(const struct ec_domain *domain, uint8_t *negated, const uint8_t *secret)
{
    const size_t length = domain->facts.order_octets;
    limb borrow = 0;
    for (size_t i = 0; i < length; i++) {
        const limb difference = order_octet(domain, i) - secret[length - 1 - i] - borrow;
        negated[length - 1 - i] = (uint8_t)difference;
        borrow = difference >> 63;
    }
}

void ec_secret_negate(const struct ec_domain *domain, uint8_t *negated, const uint8_t *secret)
{
    negate(domain, negated, secret);
    wipe_short_stack();
}

OWN_FRAME bool from_random(const struct ec_domain *domain, uint8_t *secret, const uint8_t *random,
                           struct work work)
{
    const size_t n = domain->curve->order_limbs, octets = domain->facts.order_octets;
    limb *wide = work_take(&work, n + 1);
    limbs_from_octets(wide, n + 1, random, octets + EC_RANDOM_EXTRA_OCTETS);
    if (domain->scalars != NULL) {
        prime_field_reduce(domain->scalars, wide, wide, n + 1, work);
        domain->scalars->to_integer(domain->scalars, wide, wide, work);
    } else {
        /* An even order has no Montgomery form. Its keys serve ECDH only, and can spare a bit. */
        wide[n - 1] &= ((limb)1 << ((domain->facts.order_bits - 1) % LIMB_BITS)) - 1;
    }
    limbs_to_octets(secret, octets, wide, n);
    return declassify_bool(limbs_zero_mask(wide, n) == 0); /* a zero is thrown away */
}

bool ec_secret_from_random(const struct ec_domain *domain, uint8_t *secret, const uint8_t *random,
                           struct fault *fault)
{
    struct workspace space;
    if (!workspace_open(&space, 4 * work_span(domain->curve->order_limbs + 1), fault))
        return false;
    const bool usable = from_random(domain, secret, random, space.work);
    domain_close_work(domain, &space);
    return usable || fault_set(fault, FAULT_PRIVATE_RANGE, "the random octets give 0");
}

OWN_FRAME bool to_point(const struct ec_domain *domain, struct ec_point *point,
                        const uint8_t *secret, struct work work, struct fault *fault)
{
    const struct field *field = domain->field;
    limb *product = curve_take(domain->curve, &work),
         *scalar = work_take(&work, domain->curve->order_limbs);
    limb *x = field_take(field, &work), *y = field_take(field, &work);
    scalar_from_octets(domain, scalar, secret);
    domain_multiply_generator(domain, product, scalar, work);
    curve_to_affine(domain->curve, x, y, product, work);
    if (!domain_check_product(domain, x, y, work, fault))
        return false;
    field_to_nat(field, &point->x, x, work);
    field_to_nat(field, &point->y, y, work);
    declassify(point, sizeof *point); /* the public key */
    return true;
}

bool ec_secret_to_point(const struct ec_domain *domain, struct ec_point *point,
                        const uint8_t *secret, struct fault *fault)
{
    struct workspace space;
    if (!domain_spend(domain, domain->facts.order_bits, 1, fault) ||
        !domain_open_work(domain, &space, fault))
        return false;
    const bool ok = to_point(domain, point, secret, space.work, fault);
    domain_close_work(domain, &space);
    return ok;
}

static bool refuse_infinity(struct fault *fault)
{
    return fault_set(fault, FAULT_INFINITY, "the shared point is the point at infinity");
}

OWN_FRAME bool derive(const struct ec_domain *domain, uint8_t *shared, const uint8_t *secret,
                      const struct ec_point *peer, enum ecdh_mode mode, struct work work,
                      struct fault *fault)
{
    const struct field *field = domain->field;
    const struct curve *curve = domain->curve;
    const struct nat *cofactor = &domain->parameters.cofactor;
    limb *product = curve_take(curve, &work), *scalar = work_take(&work, curve->order_limbs);
    limb *x = field_take(field, &work), *y = field_take(field, &work);
    field_from_nat_vartime(field, x, &peer->x, work);
    field_from_nat_vartime(field, y, &peer->y, work);
    if (mode == ECDH_COFACTOR && !nat_equals_vartime(cofactor, 1)) {
        curve_multiply_vartime(curve, product, x, y, cofactor->limb, nat_bits_vartime(cofactor),
                               work);
        if (curve_to_affine(curve, x, y, product, work) != 0)
            return refuse_infinity(fault);
    }

    /* The ladder finds no y to check. */
    scalar_from_octets(domain, scalar, secret);
    if (curve->ladder == NULL)
        curve_multiply(curve, product, x, y, scalar, work);
    const limb infinity = curve->ladder != NULL ? ladder_multiply_x(curve, x, scalar, work)
                                                : curve_to_affine(curve, x, y, product, work);
    if (declassify_bool(infinity != 0)) /* never, where the order is prime */
        return refuse_infinity(fault);
    if (curve->ladder == NULL && !domain_check_product(domain, x, y, work, fault))
        return false;
    limb *integer = work_take(&work, field->integer_limbs);
    field->to_integer(field, integer, x, work);
    limbs_to_octets(shared, domain->facts.field_octets, integer, field->integer_limbs);
    return true;
}

bool ecdh_derive(const struct ec_domain *domain, uint8_t *shared, const uint8_t *secret,
                 const struct ec_point *peer, enum ecdh_mode mode, struct fault *fault)
{
    struct workspace space;
    if (!domain_open_work(domain, &space, fault))
        return false;
    const bool ok = derive(domain, shared, secret, peer, mode, space.work, fault);
    domain_close_work(domain, &space);
    return ok;
}
