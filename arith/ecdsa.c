/*
 * Scalars are integers or elements of domain->scalars. The product of an element and an integer
 * is an integer, which saves most conversions.
 */
#include "arith/ecdsa.h"

#include "arith/curve/multiply.h"
#include "arith/field/prime.h"
#include "arith/group.h"
#include "arith/taint.h"

#include <stdlib.h>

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
    for (size_t i = 0; i < n; i++)
        e[i] = limbs_bits_at(e, n, i * LIMB_BITS + surplus);
    limbs_reduce_once(e, e, 0, domain->parameters.order.limb, n);
}

void ecdsa_reduce_digest(const struct ec_domain *domain, uint8_t *reduced, const uint8_t *digest,
                         size_t digest_length)
{
    limb e[domain->curve->order_limbs];
    digest_to_integer(domain, e, digest, digest_length);
    limbs_to_octets(reduced, domain->facts.order_octets, e, domain->curve->order_limbs);
}

/* A field element as a radix-P integer, and that as an element of the scalars. */
static void to_scalar(const struct ec_domain *domain, limb *r, const limb *x)
{
    const struct field *field = domain->field;
    limb integer[field->integer_limbs];
    field->to_integer(field, integer, x);
    prime_field_reduce(domain->scalars, r, integer, field->integer_limbs);
}

OWN_FRAME bool sign(const struct ec_domain *domain, struct ecdsa_signature *signature,
                    const uint8_t *secret, const uint8_t *nonce, const uint8_t *digest,
                    size_t digest_length)
{
    const struct field *field = domain->field, *scalars = domain->scalars;
    const size_t n = scalars->words;
    ALIGNED limb point[domain->curve->point_words], xvz[3][field->words];
    limb k[n], r[n], e[n], s[n];
    if (declassify_bool(scalar_from_octets(domain, k, nonce) == 0)) /* it is thrown away */
        return false;
    domain_multiply_generator(domain, point, k);
    domain->curve->law.project(domain->curve, (limb *)xvz, point);
    prime_field_reduce(scalars, k, k, n);
    field_invert_two(field, xvz[2], scalars, k);
    field_multiply(field, xvz[0], xvz[0], xvz[2]);
    to_scalar(domain, r, xvz[0]);

    scalar_from_octets(domain, s, secret);
    digest_to_integer(domain, e, digest, digest_length);
    field_multiply(scalars, s, s, r);
    field_add(scalars, s, s, e);
    field_multiply(scalars, s, s, k);

    /* The signature is public. */
    declassify(r, sizeof r);
    declassify(s, sizeof s);
    field_to_nat(scalars, &signature->r, r);
    nat_set(&signature->s, 0);
    limbs_copy(signature->s.limb, s, n);
    return (limbs_zero_mask(r, n) | limbs_zero_mask(s, n)) == 0;
}

bool ecdsa_sign(const struct ec_domain *domain, struct ecdsa_signature *signature,
                const uint8_t *secret, const uint8_t *nonce, const uint8_t *digest,
                size_t digest_length)
{
    const bool made =
        ecdsa_possible(domain) && sign(domain, signature, secret, nonce, digest, digest_length);
    domain_wipe_stack(domain);
    return made;
}

static bool in_range_vartime(const struct nat *value, const struct nat *order)
{
    return !nat_equals_vartime(value, 0) && nat_compare_vartime(value, order) < 0;
}

/* Whether x mod Q = R, by comparing X with (R + jQ) Z. */
static bool some_candidate_matches_vartime(const struct ec_domain *domain, const limb *point,
                                           const struct nat *r)
{
    const struct field *field = domain->field;
    const size_t n = field->integer_limbs + 1;
    limb xvz[3][field->words], candidate[n], product[field->words];
    domain->curve->law.project(domain->curve, (limb *)xvz, point);
    if (field_is_zero_vartime(field, xvz[2]))
        return false;
    limbs_copy(candidate, r->limb, n);
    while (limbs_less_mask(candidate, field->shape.size.limb, n) != 0) {
        field->from_integer_vartime(field, product, candidate);
        field_multiply(field, product, product, xvz[2]);
        if (field_equal_vartime(field, product, xvz[0]))
            return true;
        limbs_add(candidate, candidate, domain->parameters.order.limb, n);
    }
    return false;
}

static bool verify_vartime(const struct ec_domain *domain, const struct ecdsa_signature *signature,
                           const struct ec_point *key, const uint8_t *digest, size_t digest_length)
{
    const struct field *field = domain->field, *scalars = domain->scalars;
    const struct curve *curve = domain->curve;
    if (!ecdsa_possible(domain) || !in_range_vartime(&signature->r, curve->order) ||
        !in_range_vartime(&signature->s, curve->order))
        return false;

    const size_t n = scalars->words;
    limb w[n], u[n], x[field->words], y[field->words];
    ALIGNED limb sum[curve->point_words], term[curve->point_words];
    field_from_nat_vartime(scalars, w, &signature->s);
    scalars->invert(scalars, w, w);
    digest_to_integer(domain, u, digest, digest_length);
    field_multiply(scalars, u, u, w);
    domain_multiply_generator_vartime(domain, sum, u);
    field_multiply(scalars, u, signature->r.limb, w);
    field_from_nat_vartime(field, x, &key->x);
    field_from_nat_vartime(field, y, &key->y);
    curve_multiply_vartime(curve, term, x, y, u, curve->order_bits);
    curve_add_vartime(curve, sum, term);

    if (domain->facts.field_bits <= curve->order_bits + FEW_CANDIDATES_BITS)
        return some_candidate_matches_vartime(domain, sum, &signature->r);
    curve_to_affine(curve, x, NULL, sum); /* infinity gives 0, which is no R */
    to_scalar(domain, u, x);
    scalars->to_integer(scalars, u, u);
    return memcmp(u, signature->r.limb, sizeof u) == 0;
}

void ecdsa_key_memo_clear(struct ecdsa_key_memo *memo)
{
    free(atomic_exchange(&memo->table, NULL));
    atomic_store(&memo->uses, 0);
}

bool ecdsa_verify_vartime(const struct ec_domain *domain, const struct ecdsa_signature *signature,
                          const struct ec_point *key, struct ecdsa_key_memo *memo,
                          const uint8_t *digest, size_t digest_length, struct fault *fault)
{
    (void)memo;
    return verify_vartime(domain, signature, key, digest, digest_length) ||
           fault_set(fault, FAULT_MISMATCH, "the signature is not this key's on this data");
}
