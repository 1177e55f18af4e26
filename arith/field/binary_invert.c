/*
 * Inversion in GF(2^D) by the division steps of prime_invert_kernel.h, which are simpler without
 * carries. (f, g) goes from the field polynomial and a to (1, 0) in 2D steps. The matrices multiply
 * where the steps divide by X, so d ends as X^steps / a, and a constant takes that factor off.
 */
#include "arith/field/binary.h"

enum {
    RUN_STEPS = 63
};

/* (f, g) becomes (uf + vg, qf + rg) / X^RUN_STEPS. */
struct transition {
    limb u, v, q, r;
};

static size_t run_count(size_t degree)
{
    return divide_up(2 * degree, RUN_STEPS);
}

size_t binary_inversion_work_limbs(size_t degree)
{
    const size_t n = divide_up(degree, LIMB_BITS);
    return 2 * work_span(n + 2) + 3 * work_span(run_count(degree) + n + 1);
}

static struct transition next_transition(limb *minus_delta, limb f, limb g)
{
    const limb unit = (limb)1 << RUN_STEPS;
    struct transition t = {unit, 0, 0, unit};
    limb zeta = *minus_delta;
#pragma GCC unroll 3
    for (size_t step = 0; step < RUN_STEPS; step++) {
        const limb odd = mask_from_bit(g & 1), swap = opaque((limb)((int64_t)zeta >> 63)) & odd;
        g ^= f & odd;
        t.q ^= t.u & odd;
        t.r ^= t.v & odd;
        f ^= g & swap;
        t.u ^= t.q & swap;
        t.v ^= t.r & swap;
        zeta = (zeta ^ swap) + ~swap;
        g >>= 1;
        t.q >>= 1;
        t.r >>= 1;
    }
    *minus_delta = zeta;
    return t;
}

/* x and y have room for n + 1 limbs, and so has `spare`. */
static void apply(const struct binary_field *binary, const struct transition *t, limb *x, limb *y,
                  limb *spare, size_t n)
{
    binary->combine(spare, t->u, x, t->v, y, n);
    binary->combine(y, t->q, x, t->r, y, n);
    limbs_copy(x, spare, n + 1);
}

static void divide_by_run(limb *x, size_t n)
{
    for (size_t i = 0; i < n; i++)
        x[i] = x[i] >> RUN_STEPS | x[i + 1] << (LIMB_BITS - RUN_STEPS);
}

/* d and e grow by a limb with each run, and are reduced only at the end. */
static void invert_unscaled(const struct binary_field *binary, limb *r, const limb *a,
                            struct work work)
{
    const struct field *field = &binary->field;
    const size_t n = field->words, length = field->shape.degree / LIMB_BITS + 1;
    const size_t runs = run_count(field->shape.degree), room = runs + n + 1;
    limb *f = work_take(&work, length + 1), *g = work_take(&work, length + 1);
    limb *d = work_take_zeros(&work, room), *e = work_take_zeros(&work, room);
    limb *spare = work_take(&work, room);
    limbs_copy(f, field->shape.tail.limb, length);
    f[length - 1] |= field->shape.size.limb[length - 1];
    g[length - 1] = 0;
    field->to_integer(field, g, a, work);
    e[0] = 1;

    limb minus_delta = ~(limb)0;
    for (size_t run = 0; run < runs; run++) {
        const struct transition t = next_transition(&minus_delta, f[0], g[0]);
        apply(binary, &t, f, g, spare, length);
        divide_by_run(f, length);
        divide_by_run(g, length);
        apply(binary, &t, d, e, spare, run + 1);
    }
    CHECK(limbs_zero_mask(g, length) != 0);

    /* Horner's rule in X^(64n), which is the tail modulo F. */
    limbs_clear(r, n);
    for (size_t piece = divide_up(runs, n); piece-- > 0;) {
        field_multiply(field, r, r, binary->tail, work);
        field_add(field, r, r, d + piece * n);
    }
}

void binary_field_invert(const struct field *field, limb *r, const limb *a, struct work work)
{
    invert_unscaled(as_binary(field), r, a, work);
    field_multiply(field, r, r, as_binary(field)->inversion_scale, work);
}

/* 1/X is (f + 1)/X, because f ends in 1. If it does not, the ring is no field anyway. */
void binary_field_prepare_inversion(struct binary_field *binary, struct work work)
{
    const struct field *field = &binary->field;
    const size_t n = field->words + 1;
    const limb steps = run_count(field->shape.degree) * RUN_STEPS;
    limb *inverse_of_x = work_take(&work, n);
    limbs_add(inverse_of_x, field->shape.size.limb, field->shape.tail.limb, n);
    limbs_shift_right(inverse_of_x, inverse_of_x, 1, n);
    field_power(field, binary->inversion_scale, inverse_of_x, &steps, 1, work);
}
