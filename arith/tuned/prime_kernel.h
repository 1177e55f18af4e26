/*
 * The arithmetic of prime.h on rows, as a function of the prime's form. Elements are below P, in
 * and out, but for a product's first factor, which may be anything below R.
 */
#ifndef ARITH_TUNED_PRIME_KERNEL_H
#define ARITH_TUNED_PRIME_KERNEL_H

#include "arith/tuned/prime.h"
#include "arith/tuned/reduction.h"

typedef void multiply_less_fn(const struct field *field, limb *r, const limb *a, const limb *b,
                              const limb *taken);

/* Known when compiling, but for `a_kind` where the formulas serve any A. */
struct form {
    size_t n;
    const limb *p; /* NULL for the field's */
    enum reduction reduction;
    enum coefficient_kind a_kind;
    bool ternary, characteristic_three; /* never */
    field_binary_fn *multiply;          /* what the formulas call, or NULL to inline it */
    field_unary_fn *square;
    multiply_less_fn *multiply_less;
};

KERNEL const limb *modulus(const struct field *field, struct form form)
{
    return form.p != NULL ? form.p : field->shape.p.limb;
}

KERNEL void mask_modulus(const struct field *field, limb *masked, limb mask, struct form form)
{
    UNROLLED
    for (size_t i = 0; i < form.n; i++)
        masked[i] = modulus(field, form)[i] & mask;
}

/* r = t, plus P if the mask says that t is negative. */
KERNEL void store_lifted(const struct field *field, limb *r, limb *t, limb negative,
                         struct form form)
{
    limb masked[MAX_ROW];
    mask_modulus(field, masked, negative, form);
    row_add_within(t, masked, form.n);
    CHECK(limbs_less_mask(t, modulus(field, form), form.n) != 0);
    row_copy(r, t, form.n);
}

/* r = t mod P, for t below 2P with its carry as a mask. */
KERNEL void store_reduced(const struct field *field, limb *r, limb *t, limb carry, struct form form)
{
    const bool may_carry = form.p == NULL || form.p[form.n - 1] >> 63 != 0;
    limb kept[MAX_ROW];
    row_copy(kept, t, form.n);
    const limb borrow = row_subtract(t, modulus(field, form), 0, form.n);
    row_assign_if(t, kept, may_carry ? borrow ^ carry : borrow, form.n);
    CHECK(limbs_less_mask(t, modulus(field, form), form.n) != 0);
    row_copy(r, t, form.n);
}

KERNEL void tuned_add(const struct field *field, limb *r, const limb *a, const limb *b,
                      struct form form)
{
    limb t[MAX_ROW];
    row_load(t, a, form.n);
    store_reduced(field, r, t, row_add(t, b, 0, form.n), form);
}

KERNEL void tuned_subtract(const struct field *field, limb *r, const limb *a, const limb *b,
                           struct form form)
{
    limb t[MAX_ROW];
    row_load(t, a, form.n);
    store_lifted(field, r, t, row_subtract(t, b, 0, form.n), form);
}

KERNEL void tuned_halve(const struct field *field, limb *r, const limb *a, struct form form)
{
    limb t[MAX_ROW + 1], masked[MAX_ROW];
    row_load(t, a, form.n);
    mask_modulus(field, masked, mask_from_bit(t[0] & 1), form);
    t[form.n] = row_add(t, masked, 0, form.n);
    UNROLLED
    for (size_t i = 0; i < form.n; i++)
        r[i] = t[i] >> 1 | t[i + 1] << 63;
}

/* Zero may become P. */
KERNEL void tuned_negate_if(const struct field *field, limb *r, const limb *a, limb mask,
                            struct form form)
{
    limb t[MAX_ROW];
    row_load(t, modulus(field, form), form.n);
    row_subtract_within(t, a, form.n);
    row_assign_if(t, a, ~mask, form.n);
    row_copy(r, t, form.n);
}

/* As in prime.c. The second fold adds R - P once more, and so carries just if P is to be taken. */
KERNEL void fold(limb *r, const limb *w)
{
    limb t[5], rest[2];
    row_copy(t, w, 4);
    row_add_multiple(t, w + 4, secp256k1_fold, 4);
    row_multiply(rest, (const limb[]){t[4] + 1}, secp256k1_fold, 1);
    const limb carry = row_add(t, (const limb[]){rest[0], rest[1], 0, 0}, 0, 4);
    row_subtract_within(t, (const limb[]){secp256k1_fold & ~carry, 0, 0, 0}, 4);
    CHECK(limbs_less_mask(t, prime_secp256k1, 4) != 0);
    row_copy(r, t, 4);
}

/* r = w/F mod P, for w < RP in 2n limbs. */
KERNEL void reduce(const struct field *field, limb *r, const limb *w, struct form form)
{
    if (form.reduction == REDUCE_SECP256K1) {
        fold(r, w);
        return;
    }
    const size_t n = form.n;
    limb u[2 * MAX_ROW + 1], *t = u + n;
    row_copy(u, w, n);
    const limb carry =
        reduce_low_half(u, modulus(field, form), as_prime(field)->montgomery, form.reduction, n);
    if (form.reduction == REDUCE_P224) {
        row_add_within(t, w + n, n);
        store_lifted(field, r, t, opaque((limb)((int64_t)t[n - 1] >> 63)), form);
    } else if (form.p != NULL || n == 4) { /* where masking P is cheap */
        limb high[MAX_ROW];                /* less P, which is ready before the low half is */
        row_copy(high, w + n, n);
        row_subtract_within(high, modulus(field, form), n);
        store_lifted(field, r, t, ~row_add(t, high, carry, n), form);
    } else {
        store_reduced(field, r, t, row_add(t, w + n, carry, n), form);
    }
}

KERNEL void wide_product(limb *w, const limb *a, const limb *b, size_t n)
{
    row_multiply(w, b, a[0], n);
    UNROLLED
    for (size_t i = 1; i < n; i++)
        row_add_multiple(w + i, b, a[i], n);
}

/* The products of different limbs once each, then doubled, in pieces that fit the registers. */
KERNEL void wide_square(limb *w, const limb *a, size_t n)
{
    const size_t piece = n % 3 == 0 || n == 5 ? 3 : 4;
    limb carry = 0;
    row_multiply(w + 1, a + 1, a[0], n - 1);
    UNROLLED
    for (size_t i = 1; i < n - 1; i++)
        row_add_multiple(w + 2 * i + 1, a + i + 1, a[i], n - 1 - i);
    w[0] = w[2 * n - 1] = 0;
    UNROLLED
    for (size_t i = 0; i < n; i += piece)
        carry = row_double_add_squares(w + 2 * i, a + i, carry, n == piece, least(piece, n - i));
}

KERNEL void tuned_multiply(const struct field *field, limb *r, const limb *a, const limb *b,
                           struct form form)
{
    CHECK(limbs_less_mask(b, modulus(field, form), form.n) != 0);
    limb w[2 * MAX_ROW];
    wide_product(w, a, b, form.n);
    reduce(field, r, w, form);
}

KERNEL void tuned_square(const struct field *field, limb *r, const limb *a, struct form form)
{
    CHECK(limbs_less_mask(a, modulus(field, form), form.n) != 0);
    limb w[2 * MAX_ROW];
    wide_square(w, a, form.n);
    reduce(field, r, w, form);
}

/* r = (ab - taken)/F, for a product `taken`. Adding RP to a negative difference leaves it below RP.
 */
KERNEL void tuned_multiply_less(const struct field *field, limb *r, const limb *a, const limb *b,
                                const limb *taken, struct form form)
{
    const size_t n = form.n;
    limb w[2 * MAX_ROW], masked[MAX_ROW];
    wide_product(w, a, b, n);
    const limb borrow = row_subtract(w, taken, 0, n);
    mask_modulus(field, masked, row_subtract(w + n, taken + n, borrow, n), form);
    row_add_within(w + n, masked, n);
    reduce(field, r, w, form);
}

/* r = ab - cd, or ab - c^2 without d. */
KERNEL void tuned_multiply_subtract(const struct field *field, limb *r, const limb *a,
                                    const limb *b, const limb *c, const limb *d, struct form form)
{
    limb taken[2 * MAX_ROW];
    if (d != NULL)
        wide_product(taken, c, d, form.n);
    else
        wide_square(taken, c, form.n);
    if (form.multiply_less != NULL)
        form.multiply_less(field, r, a, b, taken);
    else
        tuned_multiply_less(field, r, a, b, taken, form);
}

#define MUL_SUB(r, a, b, c, d) tuned_multiply_subtract(field, r, a, b, c, d, form)
#define MUL_SUB_SQR(r, a, b, c) tuned_multiply_subtract(field, r, a, b, c, NULL, form)
#define ADD(r, a, b) tuned_add(field, r, a, b, form)
#define SUB(r, a, b) tuned_subtract(field, r, a, b, form)
#define HALVE(r, a) tuned_halve(field, r, a, form)
#define NEGATE_IF(r, a, mask) tuned_negate_if(field, r, a, mask, form)
#define MUL(r, a, b)                                                                               \
    (form.multiply != NULL ? form.multiply(field, r, a, b, work)                                   \
                           : tuned_multiply(field, r, a, b, form))
#define SQR(r, a)                                                                                  \
    (form.square != NULL ? form.square(field, r, a, work) : tuned_square(field, r, a, form))
#define TEMPORARY(name) limb name[MAX_ROW]

#include "arith/curve/jacobian_kernel.h"

enum products {
    CALLED,
    INLINED
};

/* clang-format off */
#define DEFINE_TUNED_PRIME(name, n, p, reduction, a_kind_served, products)                         \
    __attribute__((noinline)) static field_binary_fn multiply_##name;                              \
    __attribute__((noinline)) static field_unary_fn square_##name;                                 \
    __attribute__((noinline)) static multiply_less_fn multiply_less_##name;                        \
    KERNEL struct form form_##name(enum coefficient_kind a_kind)                                   \
    {                                                                                              \
        return (struct form){n, p, reduction,                                                      \
                             (a_kind_served) == COEFFICIENT_ANY ? a_kind : (a_kind_served),        \
                             false, false, (products) == CALLED ? multiply_##name : NULL,          \
                             (products) == CALLED ? square_##name : NULL,                          \
                             (products) == CALLED ? multiply_less_##name : NULL};                  \
    }                                                                                              \
    static void add_##name(const struct field *field, limb *r, const limb *a, const limb *b)       \
    { tuned_add(field, r, a, b, form_##name(COEFFICIENT_ANY)); }                                   \
    static void subtract_##name(const struct field *field, limb *r, const limb *a, const limb *b)  \
    { tuned_subtract(field, r, a, b, form_##name(COEFFICIENT_ANY)); }                              \
    static void halve_##name(const struct field *field, limb *r, const limb *a)                    \
    { tuned_halve(field, r, a, form_##name(COEFFICIENT_ANY)); }                                    \
    static void multiply_##name(const struct field *field, limb *r, const limb *a, const limb *b,  \
                                struct work work)                                                  \
    { (void)work; tuned_multiply(field, r, a, b, form_##name(COEFFICIENT_ANY)); }                  \
    static void square_##name(const struct field *field, limb *r, const limb *a, struct work work) \
    { (void)work; tuned_square(field, r, a, form_##name(COEFFICIENT_ANY)); }                       \
    static void multiply_less_##name(const struct field *field, limb *r, const limb *a,            \
                                     const limb *b, const limb *taken)                             \
    { tuned_multiply_less(field, r, a, b, taken, form_##name(COEFFICIENT_ANY)); }                  \
    static void twice_##name(const struct curve *curve, limb *point, size_t times,                 \
                             struct work work)                                                     \
    { jacobian_twice(curve, point, times, form_##name(curve->a_kind), work); }                     \
    static void add_entry_##name(const struct curve *curve, limb *sum, const limb *entry,          \
                                 limb negative, struct work work)                                  \
    { jacobian_add(curve, sum, entry, negative, Z_ONE, form_##name(curve->a_kind), work); }        \
    const struct tuned_prime tuned_##name = {                                                      \
        n, p, a_kind_served, add_##name, subtract_##name, halve_##name, multiply_##name,           \
        square_##name, twice_##name, add_entry_##name};
/* clang-format on */

#endif
