/*
 * Inversion modulo an odd number by the division steps of Bernstein and Yang ("Fast constant-time
 * gcd computation and modular inversion"), started at delta = 1/2.
 *
 * (f, g) goes from (P, a) to (+-1, 0), while (d, e) keeps f = d a / c and g = e a / c modulo P.
 * Sixty steps depend only on the low 60 bits, so they are found as one matrix and then applied
 * to the whole numbers. These are signed, in digits of 60 bits, with the sign in the top one.
 *
 * A back end may define DIVISION_STEP as its own form of division_step before it includes this.
 */
#ifndef ARITH_FIELD_PRIME_INVERT_KERNEL_H
#define ARITH_FIELD_PRIME_INVERT_KERNEL_H

#include "arith/field/prime.h"

enum {
    DIGIT_BITS = 60,
    RUN_STEPS = 20,
    MAX_WAYS = 2
};

static const limb digit_mask = ((limb)1 << DIGIT_BITS) - 1;

/* (f, g) becomes (uf + vg, qf + rg) / 2^steps. |u| + |v| and |q| + |r| are at most 2^steps. */
struct transition {
    int64_t u, v, q, r;
};

static inline limb sign_mask(limb value)
{
    return (limb)((int64_t)value >> 63);
}

#ifdef __SIZEOF_INT128__

__extension__ typedef __int128 signed_sum;

static inline void accumulate(signed_sum *sum, int64_t a, limb b)
{
    *sum += (signed_sum)a * (int64_t)b;
}

static inline limb low_limb(const signed_sum *sum)
{
    return (limb)*sum;
}

static inline limb take_digit(signed_sum *sum)
{
    const limb digit = low_limb(sum) & digit_mask;
    *sum >>= DIGIT_BITS;
    return digit;
}

#else

typedef struct {
    limb low, high;
} signed_sum;

static inline void accumulate(signed_sum *sum, int64_t a, limb b)
{
    limb high;
    sum->low = multiply_add((limb)a, b, sum->low, 0, &high);
    sum->high += high - (sign_mask((limb)a) & b) - (sign_mask(b) & (limb)a);
}

static inline limb low_limb(const signed_sum *sum)
{
    return sum->low;
}

static inline limb take_digit(signed_sum *sum)
{
    const limb digit = sum->low & digit_mask;
    sum->low = sum->low >> DIGIT_BITS | sum->high << (LIMB_BITS - DIGIT_BITS);
    sum->high = (limb)((int64_t)sum->high >> DIGIT_BITS);
    return digit;
}

#endif

/* A row's two entries, from the fields at bits 21 and 42. They are kept negated, to fit. */
static inline void unpack_row(limb packed, int64_t *first, int64_t *second)
{
    const limb rounded = packed + ((limb)1 << 20);
    *first = -((int64_t)(rounded << 22) >> 43);
    *second = -((int64_t)(rounded + ((limb)1 << 41)) >> 42);
}

/*
 * If g is odd, add f to it; but if delta is positive too, subtract f, and let the old g be the new
 * f. Then halve g. zeta is -(delta + 1/2).
 */
KERNEL void division_step(limb *zeta, limb *f, limb *g)
{
    const limb positive = opaque(sign_mask(*zeta)), odd = mask_from_bit(*g & 1);
    const limb swap = positive & odd, addend = ((*f ^ positive) - positive) & odd;
    *f ^= (*f ^ *g) & swap;
    *g = (limb)((int64_t)(*g + addend) >> 1);
    *zeta = (*zeta ^ swap) - 1;
}

#ifndef DIVISION_STEP
#define DIVISION_STEP division_step
#endif

/* One inversion under way. */
struct inversion {
    const struct prime_field *prime;
    limb *p, *f, *g, *d, *e;
    limb zeta;
    limb low_f, low_g;     /* as far as they are still right */
    struct transition all; /* of this digit's steps so far */
};

/*
 * Twenty steps. Each row of the matrix rides in the same limb as the low 20 bits of its number, so
 * one addition serves all three. An entry is in (-2^20, 2^20].
 */
KERNEL void run_steps(struct inversion *each, size_t ways)
{
    const limb low_bits = ((limb)1 << RUN_STEPS) - 1;
    limb f[MAX_WAYS], g[MAX_WAYS], zeta[MAX_WAYS];
    UNROLLED
    for (size_t w = 0; w < ways; w++) {
        f[w] = (each[w].low_f & low_bits) - ((limb)1 << 41);
        g[w] = (each[w].low_g & low_bits) - ((limb)1 << 62);
        zeta[w] = each[w].zeta;
    }
    UNROLLED
    for (size_t i = 0; i < RUN_STEPS; i++) {
        UNROLLED
        for (size_t w = 0; w < ways; w++)
            DIVISION_STEP(&zeta[w], &f[w], &g[w]);
    }
    UNROLLED
    for (size_t w = 0; w < ways; w++) {
        struct transition t, before = each[w].all;
        const limb low_f = each[w].low_f, low_g = each[w].low_g;
        unpack_row(f[w], &t.u, &t.v);
        unpack_row(g[w], &t.q, &t.r);
        each[w].zeta = zeta[w];
        each[w].low_f = ((limb)t.u * low_f + (limb)t.v * low_g) >> RUN_STEPS;
        each[w].low_g = ((limb)t.q * low_f + (limb)t.r * low_g) >> RUN_STEPS;
        each[w].all =
            (struct transition){t.u * before.u + t.v * before.q, t.u * before.v + t.v * before.r,
                                t.q * before.u + t.r * before.q, t.q * before.v + t.r * before.r};
    }
}

/* (x, y) = (t (x, y) + (mx, my) p) / 2^60, which must be exact. p may be NULL. */
KERNEL void apply(const struct transition *t, limb *x, limb *y, const limb *p, limb mx, limb my,
                  size_t count)
{
    signed_sum sum_x = {0}, sum_y = {0};
#pragma GCC unroll 5
    for (size_t i = 0; i < count; i++) {
        accumulate(&sum_x, t->u, x[i]);
        accumulate(&sum_x, t->v, y[i]);
        accumulate(&sum_y, t->q, x[i]);
        accumulate(&sum_y, t->r, y[i]);
        if (p != NULL) {
            accumulate(&sum_x, (int64_t)mx, p[i]);
            accumulate(&sum_y, (int64_t)my, p[i]);
        }
        const limb digit_x = take_digit(&sum_x), digit_y = take_digit(&sum_y);
        CHECK(i > 0 || (digit_x | digit_y) == 0);
        if (i > 0) {
            x[i - 1] = digit_x;
            y[i - 1] = digit_y;
        }
    }
    x[count - 1] = low_limb(&sum_x);
    y[count - 1] = low_limb(&sum_y);
}

/*
 * The multiple of P that makes (ud + ve) divisible by 2^60. It counts a negative d or e as one P
 * greater and otherwise only subtracts, which keeps both in (-2P, P).
 */
static inline limb multiple_of_p(int64_t u, int64_t v, const limb *d, const limb *e, size_t count,
                                 limb montgomery)
{
    const limb lift = ((limb)u & sign_mask(d[count - 1])) + ((limb)v & sign_mask(e[count - 1]));
    return lift - ((lift - montgomery * ((limb)u * d[0] + (limb)v * e[0])) & digit_mask);
}

/* d = (negate ? -d : d), plus P if that is negative. */
static void normalise(limb *d, limb negate, const limb *p, size_t count)
{
    for (size_t pass = 0; pass < 2; pass++) {
        const limb flip = pass == 0 ? negate : 0;
        const limb lift = pass == 0 ? 0 : opaque(sign_mask(d[count - 1]));
        limb carry = 0;
        for (size_t i = 0; i < count; i++) {
            const limb sum = ((d[i] ^ flip) - flip) + (p[i] & lift) + carry;
            d[i] = i + 1 < count ? sum & digit_mask : sum;
            carry = (limb)((int64_t)sum >> DIGIT_BITS);
        }
    }
}

/* `room` holds five numbers of `count` digits. */
static void start(struct inversion *state, const struct field *field, const limb *a, limb *room,
                  size_t count)
{
    *state = (struct inversion){.prime = as_prime(field), .zeta = ~(limb)0};
    state->p = room;
    state->f = state->p + count;
    state->g = state->f + count;
    state->d = state->g + count;
    state->e = state->d + count;
    limbs_to_digits(state->p, count, DIGIT_BITS, field->shape.p.limb, field->words);
    limbs_copy(state->f, state->p, count);
    limbs_to_digits(state->g, count, DIGIT_BITS, a, field->words);
    limbs_clear(state->d, count);
    /* With c = F^2 the inverse of aF comes out as F/a. */
    limbs_to_digits(state->e, count, DIGIT_BITS, state->prime->factor_squared, field->words);
}

KERNEL void advance(const struct inversion *state, size_t count)
{
    const struct transition t = state->all;
    limb *d = state->d, *e = state->e;
    const limb montgomery = state->prime->montgomery;
    apply(&t, state->f, state->g, NULL, 0, 0, count);
    apply(&t, d, e, state->p, multiple_of_p(t.u, t.v, d, e, count, montgomery),
          multiple_of_p(t.q, t.r, d, e, count, montgomery), count);
}

static void finish(const struct inversion *state, limb *r, size_t count)
{
    CHECK(limbs_zero_mask(state->g, count) != 0);
    normalise(state->d, 0, state->p, count);
    normalise(state->d, opaque(sign_mask(state->f[count - 1])), state->p, count);
    limbs_from_digits(r, state->prime->field.words, state->d, count, DIGIT_BITS);
}

static inline size_t inversion_work_limbs(size_t bits)
{
    return MAX_WAYS * work_span(5 * divide_up(bits, DIGIT_BITS));
}

/* In place. The steps are one long chain, which leaves a CPU room for a second beside it. */
KERNEL void invert_by_division_steps(const struct field *const *fields, limb *const *elements,
                                     size_t ways, struct work work)
{
    const size_t first = as_prime(fields[0])->bits, last = as_prime(fields[ways - 1])->bits;
    const size_t bits = greatest(first, last), count = divide_up(bits, DIGIT_BITS);
    struct inversion each[MAX_WAYS];
    for (size_t w = 0; w < ways; w++)
        start(&each[w], fields[w], elements[w], work_take(&work, 5 * count), count);

    /* The proven bound for delta = 1/2, from Wuille's analysis by convex hulls. */
    const size_t steps = (45907 * bits + 26313) / 19929;
    for (size_t done = 0; done < steps; done += DIGIT_BITS) {
        for (size_t w = 0; w < ways; w++) {
            each[w].low_f = each[w].f[0];
            each[w].low_g = each[w].g[0];
            each[w].all = (struct transition){1, 0, 0, 1};
        }
        for (size_t run = 0; run < DIGIT_BITS / RUN_STEPS; run++)
            run_steps(each, ways);
        for (size_t w = 0; w < ways; w++) {
            if (count == 5) /* around 256 bits, unrolled */
                advance(&each[w], 5);
            else
                advance(&each[w], count);
        }
    }
    for (size_t w = 0; w < ways; w++)
        finish(&each[w], elements[w], count);
}

#endif
