/*
 * Scalars are integers or elements of domain->scalars. The product of an element and an integer
 * is an integer, which saves most conversions.
 */
#include "arith/ecdsa.h"

#include "arith/curve/public_products.h"
#include "arith/field/prime.h"
#include "arith/key_memo.h"
#include "arith/taint.h"

/* Up to this cofactor, trying each x that R stands for is cheaper than an inversion. */
enum {
    FEW_CANDIDATES_BITS = 3
};

bool ecdsa_possible(const struct ec_domain *domain)
{
    return domain->scalars != NULL;
}

/* The digest's leftmost order_bits bits, modulo Q. */
static void digest_to_integer(const struct ec_domain *domain, limb *e, const uint8_t *digest,
                              size_t length)
{
    const size_t n = domain->curve->order_limbs;
    length = least(length, domain->facts.order_octets);
    limbs_from_octets(e, n, digest, length);
    const size_t surplus = excess(8 * length, domain->facts.order_bits);
    limbs_shift_right(e, e, surplus, n);
    limbs_reduce_once(e, e, 0, domain->parameters.order.limb, n);
}

void ecdsa_reduce_digest(const struct ec_domain *domain, uint8_t *reduced, const uint8_t *digest,
                         size_t digest_length)
{
    limb e[NAT_LIMBS];
    digest_to_integer(domain, e, digest, digest_length);
    limbs_to_octets(reduced, domain->facts.order_octets, e, domain->curve->order_limbs);
}

/* A field element as a radix-P integer, and that as an element of the scalars. */
static void to_scalar(const struct ec_domain *domain, limb *r, const limb *x, struct work work)
{
    const struct field *field = domain->field;
    limb *integer = work_take(&work, field->integer_limbs);
    field->to_integer(field, integer, x, work);
    prime_field_reduce(domain->scalars, r, integer, field->integer_limbs, work);
}

static bool refuse_nonce(struct fault *fault)
{
    return fault_set(fault, FAULT_SIGNATURE, "no nonce gives a signature on this curve");
}

OWN_FRAME bool sign(const struct ec_domain *domain, struct ecdsa_signature *signature,
                    const uint8_t *secret, const uint8_t *nonce, const uint8_t *digest,
                    size_t digest_length, struct work work, struct fault *fault)
{
    const struct field *field = domain->field, *scalars = domain->scalars;
    const size_t n = scalars->words;
    limb *point = curve_take(domain->curve, &work), *k = work_take(&work, n);
    if (declassify_bool(scalar_from_octets(domain, k, nonce) == 0)) /* it is thrown away */
        return refuse_nonce(fault);
    domain_multiply_generator(domain, point, k, work);

    limb *xvz = work_take(&work, 3 * field->words), *x = field_take(field, &work),
         *y = field_take(field, &work);
    domain->curve->law.project(domain->curve, xvz, point, work);
    prime_field_reduce(scalars, k, k, n, work);
    field_invert_two(field, xvz + 2 * field->words, scalars, k, work);
    curve_from_projection(domain->curve, x, y, xvz, work);
    if (!domain_check_product(domain, x, y, work, fault))
        return false;

    limb *r = work_take(&work, n), *e = work_take(&work, n), *s = work_take(&work, n);
    to_scalar(domain, r, x, work);
    scalar_from_octets(domain, s, secret);
    digest_to_integer(domain, e, digest, digest_length);
    field_multiply(scalars, s, s, r, work);
    field_add(scalars, s, s, e);
    field_multiply(scalars, s, s, k, work);

    /* The signature is public. */
    declassify(r, n * sizeof *r);
    declassify(s, n * sizeof *s);
    field_to_nat(scalars, &signature->r, r, work);
    nat_set(&signature->s, 0);
    limbs_copy(signature->s.limb, s, n);
    return (limbs_zero_mask(r, n) | limbs_zero_mask(s, n)) == 0 || refuse_nonce(fault);
}

static bool check_possible(const struct ec_domain *domain, struct fault *fault)
{
    return ecdsa_possible(domain) ||
           fault_set(fault, FAULT_Q_COMPOSITE, "ECDSA needs a curve of prime order");
}

bool ecdsa_sign(const struct ec_domain *domain, struct ecdsa_signature *signature,
                const uint8_t *secret, const uint8_t *nonce, const uint8_t *digest,
                size_t digest_length, struct fault *fault)
{
    struct workspace space;
    if (!check_possible(domain, fault) || !domain_open_work(domain, &space, fault))
        return false;
    const bool made =
        sign(domain, signature, secret, nonce, digest, digest_length, space.work, fault);
    domain_close_work(domain, &space);
    return made;
}

static bool in_range_vartime(const struct nat *value, const struct nat *order)
{
    return !nat_equals_vartime(value, 0) && nat_compare_vartime(value, order) < 0;
}

/* Whether x mod Q = R, by comparing X with (R + jQ) Z. */
static bool some_candidate_matches_vartime(const struct ec_domain *domain, const limb *point,
                                           const struct nat *r, struct work work)
{
    const struct field *field = domain->field;
    const size_t n = field->integer_limbs + 1;
    limb *xvz = work_take(&work, 3 * field->words), *z = xvz + 2 * field->words;
    limb *candidate = work_take(&work, n), *product = field_take(field, &work);
    domain->curve->law.project(domain->curve, xvz, point, work);
    if (field_is_zero_vartime(field, z, work))
        return false;
    limbs_copy(candidate, r->limb, n);
    while (limbs_less_mask(candidate, field->shape.size.limb, n) != 0) {
        field->from_integer_vartime(field, product, candidate, work);
        field_multiply(field, product, product, z, work);
        if (field_equal_vartime(field, product, xvz, work))
            return true;
        limbs_add(candidate, candidate, domain->parameters.order.limb, n);
    }
    return false;
}

struct verification {
    const struct ecdsa_signature *signature;
    const struct ec_point *key;
    bool negated;
    struct ecdsa_key_memo *memo;
    const uint8_t *digest;
    size_t digest_length;
};

static bool holds_vartime(const struct ec_domain *domain, const struct verification *claim,
                          const struct table *key_table, const struct table *generator_table,
                          const limb *key, struct work work)
{
    const struct field *field = domain->field, *scalars = domain->scalars;
    const struct curve *curve = domain->curve;
    const struct nat *r = &claim->signature->r;
    limb *u = field_take(scalars, &work), *v = field_take(scalars, &work),
         *sum = curve_take(curve, &work);
    field_from_nat_vartime(scalars, v, &claim->signature->s, work);
    scalars->invert(scalars, v, v, work);
    digest_to_integer(domain, u, claim->digest, claim->digest_length);
    field_multiply(scalars, u, u, v, work);
    field_multiply(scalars, v, r->limb, v, work);
    if (claim->negated)
        field_negate(scalars, v, v);
    const limb *g = domain->generator;
    curve_add_products_vartime(curve, sum, &(struct product){v, key, key + field->words, key_table},
                               &(struct product){u, g, g + field->words, generator_table}, work);

    if (domain->facts.field_bits <= curve->order_bits + FEW_CANDIDATES_BITS)
        return some_candidate_matches_vartime(domain, sum, r, work);
    limb *x = field_take(field, &work), *y = field_take(field, &work);
    curve_to_affine(curve, x, y, sum, work); /* infinity gives 0, which is no R */
    to_scalar(domain, u, x, work);
    scalars->to_integer(scalars, u, u, work);
    return memcmp(u, r->limb, scalars->words * sizeof *u) == 0;
}

static bool refuse_signature(struct fault *fault)
{
    return fault_set(fault, FAULT_MISMATCH, "the signature is not this key's on this data");
}

static bool verify_vartime(const struct ec_domain *domain, const struct verification *claim,
                           struct fault *fault)
{
    const struct field *field = domain->field;
    if (!check_possible(domain, fault))
        return false;
    if (!in_range_vartime(&claim->signature->r, domain->curve->order) ||
        !in_range_vartime(&claim->signature->s, domain->curve->order))
        return refuse_signature(fault);
    struct workspace space;
    if (!domain_open_work(domain, &space, fault))
        return false;
    struct work work = space.work;
    limb *key = work_take(&work, 2 * field->words);
    field_from_nat_vartime(field, key, &claim->key->x, work);
    field_from_nat_vartime(field, key + field->words, &claim->key->y, work);
    const struct table *table =
        key_memo_table_vartime(claim->memo, domain, key, key + field->words);
    const struct table *generator = domain_generator_table(domain, work);
    /* A table leaves about a quarter of a multiplication. */
    const size_t quarters = (table != NULL ? 1U : 4U) + (generator != NULL ? 1U : 4U);
    const bool ok =
        domain_spend(domain, domain->facts.order_bits * quarters / 4, 1, fault) &&
        (holds_vartime(domain, claim, table, generator, key, work) || refuse_signature(fault));
    workspace_close_vartime(&space);
    return ok;
}

bool ecdsa_verify_vartime(const struct ec_domain *domain, const struct ecdsa_signature *signature,
                          const struct ec_point *key, struct ecdsa_key_memo *memo,
                          const uint8_t *digest, size_t digest_length, struct fault *fault)
{
    return verify_vartime(
        domain, &(struct verification){signature, key, false, memo, digest, digest_length}, fault);
}

bool ecdsa_verify_negated_vartime(const struct ec_domain *domain,
                                  const struct ecdsa_signature *signature,
                                  const struct ec_point *key, struct ecdsa_key_memo *memo,
                                  const uint8_t *digest, size_t digest_length, struct fault *fault)
{
    return verify_vartime(
        domain, &(struct verification){signature, key, true, memo, digest, digest_length}, fault);
}
