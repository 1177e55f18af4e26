#include "arith/curve/endomorphism.h"

#include "arith/curve/multiply.h"
#include "arith/field/prime.h"
#include "arith/field/roots.h"

#include <stdlib.h>

/* Below this, halves are hardly shorter than the whole, and the bounds on them do not hold. */
enum {
    MIN_ORDER_BITS = 8
};

/* The prime is 1 mod 3, so there is one. */
static void root_of_minus_three(const struct field *field, limb *root)
{
    prime_field_reduce(field, root, &(const limb){3}, 1);
    field_negate(field, root, root);
    field_square_root_vartime(field, root, root);
}

/* Cornacchia's algorithm gives Q = u^2 + 3v^2. Then alpha = u + v and beta = 2v. */
static void find_basis(struct endomorphism *map, const struct field *scalars)
{
    const struct nat *order = &scalars->shape.p;
    struct nat previous = *order, u, v, limit;
    limb root[scalars->words];
    root_of_minus_three(scalars, root);
    field_to_nat(scalars, &u, root);
    nat_root_vartime(&limit, order, 2);
    while (nat_compare_vartime(&u, &limit) > 0) {
        nat_divide_vartime(NULL, &v, &previous, &u);
        previous = u;
        u = v;
    }
    nat_multiply_vartime(&v, &u, &u);
    nat_subtract(&v, order, &v);
    nat_divide_small_vartime(&v, 3);
    nat_root_vartime(&v, &v, 2);
    nat_add(&map->alpha, &u, &v);
    nat_add(&map->beta, &v, &v);
}

static bool find_share(struct nat *share, const struct nat *part, const struct curve *curve)
{
    if (!nat_shift_left_vartime(share, part, LIMB_BITS * (curve->order_limbs + 1)))
        return false;
    nat_divide_vartime(share, NULL, share, curve->order);
    return true;
}

/* Whether beta (x, y) + alpha (zeta x, y) is infinity. */
static bool zeta_fits(const struct curve *curve, const struct endomorphism *map, const limb *x,
                      const limb *y)
{
    ALIGNED limb first[curve->point_words], second[curve->point_words];
    limb mapped[curve->field->words];
    field_multiply(curve->field, mapped, x, map->zeta);
    curve_multiply_vartime(curve, first, x, y, map->beta.limb, map->bits);
    curve_multiply_vartime(curve, second, mapped, y, map->alpha.limb, map->bits);
    curve_add_vartime(curve, first, second);
    return curve_to_affine(curve, mapped, NULL, first) != 0;
}

/* The two cube roots of 1 are (-1 + sqrt(-3))/2 and its square. */
static bool find_zeta(const struct curve *curve, struct endomorphism *map, const limb *x,
                      const limb *y)
{
    const struct field *field = curve->field;
    limb half[field->words];
    field_add(field, half, field->one, field->one);
    field->invert(field, half, half);
    root_of_minus_three(field, map->zeta);
    field_subtract(field, map->zeta, map->zeta, field->one);
    field_multiply(field, map->zeta, map->zeta, half);
    if (zeta_fits(curve, map, x, y))
        return true;
    field_square(field, map->zeta, map->zeta);
    return zeta_fits(curve, map, x, y);
}

bool curve_find_endomorphism_vartime(struct curve *curve, const struct field *scalars,
                                     const limb *x, const limb *y)
{
    const struct field *field = curve->field;
    if (field->shape.degree != 1 || curve->a_kind != COEFFICIENT_ZERO ||
        curve->order_bits < MIN_ORDER_BITS || nat_remainder_vartime(&field->shape.p, 3) != 1 ||
        nat_remainder_vartime(curve->order, 3) != 1)
        return true;
    struct endomorphism *map = allocate_aligned(sizeof *map + field->words * sizeof(limb));
    if (map == NULL)
        return false;
    map->bits = divide_up(curve->order_bits, 2) + 2;
    find_basis(map, scalars);
    if (find_share(&map->alpha_share, &map->alpha, curve) &&
        find_share(&map->beta_share, &map->beta, curve) && find_zeta(curve, map, x, y))
        curve->endomorphism = map;
    else
        free(map);
    return true;
}

/* c = k share, rounded down, and then up if that gives it the wanted parity. */
static void take_share(limb *c, const limb *k, const struct nat *share, limb parity, size_t n)
{
    limb product[2 * n + 1];
    limbs_clear(product, n + 1);
    for (size_t i = 0; i < n; i++)
        product[n + 1 + i] = limbs_add_multiple(product + i, share->limb, k[i], n + 1);
    limb carry = (product[n + 1] ^ parity) & 1;
    for (size_t i = 0; i < n; i++)
        c[i] = add_carry(product[n + 1 + i], 0, &carry);
}

/* r += a b, modulo 2^(64n). */
static void add_product(limb *r, const limb *a, const limb *b, size_t n)
{
    for (size_t i = 0; i < n; i++)
        limbs_add_multiple(r + i, a, b[i], n - i);
}

/*
 * (alpha - beta, -beta) and (beta, alpha) both stand for 0. Subtracting c1 and c2 of them from
 * (k, 0), for c1 near k alpha/Q and c2 near k beta/Q, leaves about one of each at most. Since
 * alpha and beta are below 1.16 sqrt(Q), the halves are below 4 sqrt(Q). alpha is odd and beta
 * even, so c1 = k + 1 and c2 = 1 modulo 2 make both halves odd.
 */
void endomorphism_split(const struct curve *curve, limb *halves, const limb *scalar)
{
    const struct endomorphism *map = curve->endomorphism;
    const size_t n = curve->order_limbs;
    limb c1[n], c2[n], *k1 = halves, *k2 = halves + n;
    take_share(c1, scalar, &map->alpha_share, ~scalar[0], n);
    take_share(c2, scalar, &map->beta_share, 1, n);

    limb taken[2 * n];
    limbs_clear(taken, 2 * n);
    limbs_clear(k2, n);
    add_product(k2, c1, map->beta.limb, n);
    add_product(taken, c1, map->alpha.limb, n);
    add_product(taken, c2, map->beta.limb, n);
    add_product(taken + n, c2, map->alpha.limb, n);
    limbs_add(k1, scalar, k2, n);
    limbs_subtract(k1, k1, taken, n);
    limbs_subtract(k2, k2, taken + n, n);
}
