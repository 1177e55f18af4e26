/*
 * Inversion modulo an odd number by the division steps of Bernstein and Yang ("Fast constant-time
 * gcd computation and modular inversion"), started at delta = 1/2.
 *
 * (f, g) goes from (P, a) to (+-1, 0), while (d, e) keeps f = d a / c and g = e a / c modulo P.
 * Sixty steps depend only on the low 60 bits, so they are found as one matrix and then applied
 * to the whole numbers. These are signed, in digits of 60 bits, with the sign in the top one.
 */
#include "arith/field/prime.h"
#include "arith/taint.h"

enum {
    DIGIT_BITS = 60,
    RUN_STEPS = 20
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
 * f. Then halve g. zeta is -(delta + 1/2). Conditional moves make a shorter chain than masks, and
 * no compiler can be trusted to choose them.
 */
KERNEL void step(limb *zeta, limb *f, limb *g, enum backend backend)
{
#if ASSEMBLY_X86_64
    if (backend >= BACKEND_ADX) {
        limb sum = 0 - *f, next_zeta = *zeta - 1;
        __asm__("test %[zeta], %[zeta]; cmovns %[f], %[sum]; add %[g], %[sum];"
                "xor $-1, %[zeta]; dec %[zeta];"
                "test %[g], %[odd_and_positive]; cmovnz %[g], %[f]; cmovz %[next], %[zeta];"
                "test $1, %[g]; cmovnz %[sum], %[g]; sar $1, %[g]"
                : [f] "+&r"(*f), [g] "+&r"(*g), [zeta] "+&r"(*zeta), [sum] "+&r"(sum)
                : [odd_and_positive] "r"(*zeta >> 63), [next] "r"(next_zeta)
                : "cc");
        return;
    }
#endif
    (void)backend;
    const limb positive = opaque(sign_mask(*zeta)), odd = mask_from_bit(*g & 1);
    const limb swap = positive & odd, addend = ((*f ^ positive) - positive) & odd;
    *f ^= (*f ^ *g) & swap;
    *g = (limb)((int64_t)(*g + addend) >> 1);
    *zeta = (*zeta ^ swap) - 1;
}

/*
 * Twenty steps. Each row of the matrix rides in the same limb as the low 20 bits of its number, so
 * one addition serves all three. An entry is in (-2^20, 2^20].
 */
KERNEL struct transition run_steps(limb *zeta, limb f, limb g, enum backend backend)
{
    const limb low_bits = ((limb)1 << RUN_STEPS) - 1;
    f = (f & low_bits) - ((limb)1 << 41);
    g = (g & low_bits) - ((limb)1 << 62);
    UNROLLED
    for (size_t i = 0; i < RUN_STEPS; i++)
        step(zeta, &f, &g, backend);
    struct transition t;
    unpack_row(f, &t.u, &t.v);
    unpack_row(g, &t.q, &t.r);
    return t;
}

KERNEL struct transition next_transition(limb *zeta, limb f, limb g, enum backend backend)
{
    struct transition all = {1, 0, 0, 1};
    limb z = *zeta;
    for (size_t run = 0; run < DIGIT_BITS / RUN_STEPS; run++) {
        const struct transition t = run_steps(&z, f, g, backend);
        const limb next_f = ((limb)t.u * f + (limb)t.v * g) >> RUN_STEPS;
        g = ((limb)t.q * f + (limb)t.r * g) >> RUN_STEPS;
        f = next_f;
        all = (struct transition){t.u * all.u + t.v * all.q, t.u * all.v + t.v * all.r,
                                  t.q * all.u + t.r * all.q, t.q * all.v + t.r * all.r};
    }
    *zeta = z;
    return all;
}

/* (x, y) = (t (x, y) + (mx, my) p) / 2^60, which must be exact. p may be NULL. */
KERNEL void apply(const struct transition *t, limb *x, limb *y, const limb *p, limb mx, limb my,
                  size_t count)
{
    signed_sum sum_x = {0}, sum_y = {0};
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

KERNEL void invert(const struct field *field, limb *r, const limb *a, enum backend backend)
{
    const struct prime_field *prime = as_prime(field);
    const size_t n = field->words, count = divide_up(prime->bits, DIGIT_BITS);
    limb p[count], f[count], g[count], d[count], e[count];
    limbs_to_digits(p, count, DIGIT_BITS, field->shape.p.limb, n);
    limbs_copy(f, p, count);
    limbs_to_digits(g, count, DIGIT_BITS, a, n);
    limbs_clear(d, count);
    /* With c = R^2 the inverse of aR comes out as R/a. */
    limbs_to_digits(e, count, DIGIT_BITS, prime->r_squared, n);

    /* The proven bound for delta = 1/2, from Wuille's analysis by convex hulls. */
    const size_t steps = (45907 * prime->bits + 26313) / 19929;
    limb zeta = ~(limb)0;
    for (size_t done = 0; done < steps; done += DIGIT_BITS) {
        const struct transition t = next_transition(&zeta, f[0], g[0], backend);
        apply(&t, f, g, NULL, 0, 0, count);
        apply(&t, d, e, p, multiple_of_p(t.u, t.v, d, e, count, prime->montgomery),
              multiple_of_p(t.q, t.r, d, e, count, prime->montgomery), count);
    }
    CHECK(limbs_zero_mask(g, count) != 0);

    normalise(d, 0, p, count);
    normalise(d, opaque(sign_mask(f[count - 1])), p, count);
    limbs_from_digits(r, n, d, count, DIGIT_BITS);
}

void prime_field_invert_portable(const struct field *field, limb *r, const limb *a)
{
    invert(field, r, a, BACKEND_PORTABLE);
}

TARGET_ADX void prime_field_invert_adx(const struct field *field, limb *r, const limb *a)
{
    invert(field, r, a, BACKEND_ADX);
}
