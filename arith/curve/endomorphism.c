#include "arith/curve/endomorphism.h"

#include "arith/curve/public_products.h"
#include "arith/field/prime.h"
#include "arith/field/roots.h"

#include <stdlib.h>

/* Below this, halves are hardly shorter than the whole, and the bounds on them do not hold. */
enum {
    MIN_ORDER_BITS = 8
};

static struct endomorphism *allocate(const struct curve *curve)
{
    const size_t n = curve->order_limbs, limbs = 4 * n + 2 + curve->field->words;
    struct endomorphism *map = allocate_aligned(sizeof *map + limbs * sizeof(limb));
    if (map == NULL)
        return NULL;
    map->bits = divide_up(curve->order_bits, 2) + 2;
    map->limbs = limbs;
    map->alpha = map->constants;
    map->beta = map->alpha + n;
    map->alpha_share = map->beta + n;
    map->beta_share = map->alpha_share + n + 1;
    map->zeta = map->beta_share + n + 1;
    return map;
}

bool curve_set_endomorphism(struct curve *curve, const limb *constants)
{
    if ((curve->endomorphism = allocate(curve)) == NULL)
        return false;
    limbs_copy(curve->endomorphism->constants, constants, curve->endomorphism->limbs);
    return true;
}

/* The prime is 1 mod 3, so there is one. */
static void root_of_minus_three(const struct field *field, limb *root, struct work work)
{
    prime_field_reduce(field, root, &(const limb){3}, 1, work);
    field_negate(field, root, root);
    field_square_root_vartime(field, root, root, work);
}

/* Cornacchia's algorithm gives Q = u^2 + 3v^2. Then alpha = u + v and beta = 2v. */
static bool find_basis(struct endomorphism *map, const struct field *scalars, struct work work)
{
    const struct nat *order = &scalars->shape.p;
    struct nat *numbers = malloc(4 * sizeof *numbers);
    if (numbers == NULL)
        return false;
    struct nat *previous = numbers, *u = numbers + 1, *v = numbers + 2, *limit = numbers + 3;
    limb *root = field_take(scalars, &work);
    root_of_minus_three(scalars, root, work);
    field_to_nat(scalars, u, root, work);
    *previous = *order;
    nat_root_vartime(limit, order, 2);
    while (nat_compare_vartime(u, limit) > 0) {
        nat_divide_vartime(NULL, v, previous, u);
        *previous = *u;
        *u = *v;
    }
    nat_multiply_vartime(v, u, u);
    nat_subtract(v, order, v);
    nat_divide_small_vartime(v, 3);
    nat_root_vartime(v, v, 2);
    limbs_add(map->alpha, u->limb, v->limb, scalars->words);
    limbs_add(map->beta, v->limb, v->limb, scalars->words);
    free(numbers);
    return true;
}

static void find_share(limb *share, const limb *part, const struct curve *curve, struct work work)
{
    const size_t n = curve->order_limbs;
    limb *shifted = work_take_zeros(&work, 2 * n + 1), *quotient = work_take(&work, 2 * n + 1);
    limbs_copy(shifted + n + 1, part, n);
    limbs_divide_vartime(quotient, shifted, 2 * n + 1, curve->order->limb, n);
    limbs_copy(share, quotient, n + 1);
}

/* Whether beta (x, y) + alpha (zeta x, y) is infinity. */
static bool zeta_fits(const struct curve *curve, const struct endomorphism *map, const limb *x,
                      const limb *y, struct work work)
{
    limb *first = curve_take(curve, &work), *second = curve_take(curve, &work);
    limb *mapped = field_take(curve->field, &work);
    field_multiply(curve->field, mapped, x, map->zeta, work);
    curve_multiply_vartime(curve, first, x, y, map->beta, map->bits, work);
    curve_multiply_vartime(curve, second, mapped, y, map->alpha, map->bits, work);
    curve_add_vartime(curve, first, second, work);
    return curve_to_affine(curve, mapped, second, first, work) != 0;
}

/* The two cube roots of 1 are (-1 + sqrt(-3))/2 and its square. */
static bool find_zeta(const struct curve *curve, struct endomorphism *map, const limb *x,
                      const limb *y, struct work work)
{
    const struct field *field = curve->field;
    root_of_minus_three(field, map->zeta, work);
    field_subtract(field, map->zeta, map->zeta, field->one);
    field->halve(field, map->zeta, map->zeta);
    if (zeta_fits(curve, map, x, y, work))
        return true;
    field_square(field, map->zeta, map->zeta, work);
    return zeta_fits(curve, map, x, y, work);
}

bool curve_find_endomorphism_vartime(struct curve *curve, const struct field *scalars,
                                     const limb *x, const limb *y, struct work work)
{
    const struct field *field = curve->field;
    if (field->shape.degree != 1 || curve->a_kind != COEFFICIENT_ZERO ||
        curve->order_bits < MIN_ORDER_BITS || nat_remainder_vartime(&field->shape.p, 3) != 1 ||
        nat_remainder_vartime(curve->order, 3) != 1)
        return true;
    struct endomorphism *map = allocate(curve);
    if (map == NULL || !find_basis(map, scalars, work)) {
        free(map);
        return false;
    }
    find_share(map->alpha_share, map->alpha, curve, work);
    find_share(map->beta_share, map->beta, curve, work);
    if (find_zeta(curve, map, x, y, work))
        curve->endomorphism = map;
    else
        free(map);
    return true;
}

/* c = k share, rounded down, and then up if that gives it the wanted parity. */
static void take_share(limb *c, const limb *k, const limb *share, limb parity, size_t n,
                       struct work work)
{
    limb *product = work_take_zeros(&work, 2 * n + 1);
    for (size_t i = 0; i < n; i++)
        product[n + 1 + i] = limbs_add_multiple(product + i, share, k[i], n + 1);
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
void endomorphism_split(const struct curve *curve, limb *halves, limb negative[2],
                        const limb *scalar, struct work work)
{
    const struct endomorphism *map = curve->endomorphism;
    const size_t n = curve->order_limbs;
    limb *c1 = work_take(&work, n), *c2 = work_take(&work, n), *k1 = halves, *k2 = halves + n;
    take_share(c1, scalar, map->alpha_share, ~scalar[0], n, work);
    take_share(c2, scalar, map->beta_share, 1, n, work);

    limb *taken = work_take_zeros(&work, 2 * n);
    limbs_clear(k2, n);
    add_product(k2, c1, map->beta, n);
    add_product(taken, c1, map->alpha, n);
    add_product(taken, c2, map->beta, n);
    add_product(taken + n, c2, map->alpha, n);
    limbs_add(k1, scalar, k2, n);
    limbs_subtract(k1, k1, taken, n);
    limbs_subtract(k2, k2, taken + n, n);

    for (limb *half = halves; half < halves + 2 * n; half += n, negative++) {
        *negative = mask_from_bit(half[n - 1] >> 63);
        for (size_t i = 0; i < n; i++)
            half[i] ^= *negative;
        half[0] |= 1; /* the negation of an odd number */
    }
}
