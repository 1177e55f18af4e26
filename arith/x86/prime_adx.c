/* Prime fields of 3 to 9 limbs on MULX and ADX, with the bounds of prime.h. */
#include "arith/field/prime.h"
#include "arith/taint.h"

#if ASSEMBLY_X86_64

#include "arith/x86/adx_rows.h"

enum {
    MAX_LIMBS = 9
};

#define EACH_SIZE(f) f(3, 2) f(4, 3) f(5, 4) f(6, 5) f(7, 6) f(8, 7) f(9, 8)

EACH_SIZE(DEFINE_ROWS) /* NOLINT(readability-non-const-parameter): assembly writes them */

KERNEL void load(limb *t, const limb *a, size_t n)
{
    UNROLLED
    for (size_t i = 0; i < n; i++)
        t[i] = opaque(a[i]); /* limb by limb, as it was stored */
}

/* Takes the low limb off t[0..n]. */
KERNEL limb shift_out(limb *t, size_t n)
{
    const limb low = t[0];
    UNROLLED
    for (size_t i = 0; i < n; i++)
        t[i] = t[i + 1];
    return low;
}

/* The primes that are -1 mod 2^64 need no product for the quotient, and few for its multiple. */
static const limb p256[] = {~(limb)0, 0xffffffff, 0, 0xffffffff00000001};

/* (P + 1)/2^64 is 2^32 + p256[3] 2^128. */
KERNEL void reduce_p256(limb *t)
{
    const limb q = shift_out(t, 3);
    limb low, high;
    __asm__(
        "mulx %[top], %[low], %[t3]; add %[left], %[t0]; adc %[right], %[t1];"
        "adc %[low], %[t2]; adc $0, %[t3]"
        : [t0] "+&r"(t[0]), [t1] "+&r"(t[1]), [t2] "+&r"(t[2]), [t3] "=&r"(high), [low] "=&r"(low)
        : [left] "r"(q << 32), [right] "r"(q >> 32), [top] "m"(p256[3]), "d"(q)
        : "cc");
    t[3] = high;
}

/* For 2^521 - 1, all nine steps at once. The quotient is t (1 + 2^521) mod R. */
KERNEL void reduce_p521(limb *t)
{
    limb carry = 0;
    t[8] = add_carry(t[8], t[0] << 9, &carry);
    UNROLLED
    for (size_t i = 0; i < 8; i++)
        t[i] = opaque(t[i] >> 55 | t[i + 1] << 9);
    t[8] >>= 55;
    add_to_9(t, (const limb[9]){carry});
}

/* The product row by row, then Montgomery's reduction of its low half, which leaves at most P. */
#define DEFINE_MULTIPLY(name, n, reduce)                                                           \
    TARGET_ADX static void name(const struct field *field, limb *r, const limb *a, const limb *b)  \
    {                                                                                              \
        const limb *p = field->shape.p.limb;                                                       \
        CHECK(limbs_less_mask(b, p, n) != 0);                                                      \
        limb t[(n) + 1] = {0}, low[n], high[n];                                                    \
        UNROLLED                                                                                   \
        for (size_t i = 0; i < (n); i++) {                                                         \
            add_multiple_##n(t, b, a[i]);                                                          \
            low[i] = opaque(shift_out(t, n));                                                      \
        }                                                                                          \
        load(high, t, n);                                                                          \
        load(t, low, n);                                                                           \
        reduce;                                                                                    \
        add_to_##n(t, high);                                                                       \
        store_reduced_##n(r, t, p);                                                                \
    }

#define REDUCE_ANY(n)                                                                              \
    UNROLLED                                                                                       \
    for (size_t i = 0; i < (n); i++, shift_out(t, n))                                              \
    add_multiple_##n(t, p, t[0] * as_prime(field)->montgomery)

#define DEFINE_KERNELS(n, last)                                                                    \
    DEFINE_MULTIPLY(multiply_##n, n, REDUCE_ANY(n))                                                \
    static void add_##n(const struct field *field, limb *r, const limb *a, const limb *b)          \
    {                                                                                              \
        limb t[(n) + 1];                                                                           \
        load(t, a, n);                                                                             \
        add_to_##n(t, b);                                                                          \
        store_reduced_##n(r, t, field->shape.p.limb);                                              \
    }                                                                                              \
    static void subtract_##n(const struct field *field, limb *r, const limb *a, const limb *b)     \
    {                                                                                              \
        limb t[(n) + 1];                                                                           \
        load(t, a, n);                                                                             \
        subtract_from_##n(t, b);                                                                   \
        store_lifted_##n(r, t, field->shape.p.limb);                                               \
    }

EACH_SIZE(DEFINE_KERNELS)
DEFINE_MULTIPLY(multiply_p256, 4, reduce_p256(t); reduce_p256(t); reduce_p256(t); reduce_p256(t))
DEFINE_MULTIPLY(multiply_p521, 9, reduce_p521(t))

void prime_field_use_adx(struct prime_field *prime)
{
#define ROW(n, last) [n] = {add_##n, subtract_##n, multiply_##n},
    static field_binary_fn *const kernels[MAX_LIMBS + 1][3] = {EACH_SIZE(ROW)};
    struct field *field = &prime->field;
    const size_t n = field->words;
    if (n > MAX_LIMBS || kernels[n][0] == NULL)
        return;
    field->add = kernels[n][0];
    field->subtract = kernels[n][1];
    field->multiply = kernels[n][2];

    struct nat next;
    nat_add_word(&next, &field->shape.p, 1);
    if (n == 4 && memcmp(field->shape.p.limb, p256, sizeof p256) == 0)
        field->multiply = multiply_p256;
    else if (prime->bits == 521 && nat_bit(&next, 521))
        field->multiply = multiply_p521;
}

#else

void prime_field_use_adx(struct prime_field *prime)
{
    (void)prime;
}

#endif
