/* One 64-bit limb, without branches. A mask is a limb of all ones (true) or all zeros. */
#ifndef ARITH_INTEGER_LIMB_H
#define ARITH_INTEGER_LIMB_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint64_t limb;

enum {
    LIMB_BITS = 64
};

/* A kernel is a function of its size, inlined and unrolled for each size that it serves. */
#ifdef EMULATE_AVX512 /* where that would take minutes to compile */
#define KERNEL static __attribute__((unused))
#define UNROLLED
#else
#define KERNEL static inline __attribute__((always_inline))
#ifdef __clang__ /* a plain `unroll` acts before inlining, while the size is still unknown */
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 28")
#endif
#endif

/* The checking build asserts each kernel's bounds. The product never aborts. */
#if defined(ECCWIRE_CHECK) || defined(EMULATE_AVX512)
#define CHECK(condition) ((condition) ? (void)0 : __builtin_trap())
#else
#define CHECK(condition) ((void)sizeof(condition))
#endif

static inline size_t divide_up(size_t a, size_t b)
{
    return (a + b - 1) / b;
}

static inline size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t greatest(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* a - b, or 0 if that is negative. */
static inline size_t excess(size_t a, size_t b)
{
    return a > b ? a - b : 0;
}

/* Hides a value from the optimiser, which would turn a mask back into a branch. */
static inline limb opaque(limb value)
{
    __asm__("" : "+r"(value));
    return value;
}

static inline limb mask_from_bit(limb bit)
{
    return opaque(0 - bit);
}

static inline limb mask_if_zero(limb value)
{
    return mask_from_bit((~value & (value - 1)) >> 63);
}

#ifdef __SIZEOF_INT128__

__extension__ typedef unsigned __int128 double_limb;

/* The low limb of a b + c + d, which cannot overflow two limbs. */
static inline limb multiply_add(limb a, limb b, limb c, limb d, limb *high)
{
    const double_limb sum = (double_limb)a * b + c + d;
    *high = (limb)(sum >> 64);
    return (limb)sum;
}

/* Carries and borrows are 0 or 1, in and out. */
static inline limb add_carry(limb a, limb b, limb *carry)
{
    const double_limb sum = (double_limb)a + b + *carry;
    *carry = (limb)(sum >> 64);
    return (limb)sum;
}

static inline limb subtract_borrow(limb a, limb b, limb *borrow)
{
    const double_limb difference = (double_limb)a - b - *borrow;
    *borrow = (limb)(difference >> 64) & 1;
    return (limb)difference;
}

#else /* Carries come from the top bits, because a 64-bit comparison may branch here. */

static inline limb multiply_add(limb a, limb b, limb c, limb d, limb *high)
{
    const limb a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    const limb low = a0 * b0 + (uint32_t)c + (uint32_t)d;
    const limb first = a1 * b0 + (low >> 32) + (c >> 32);
    const limb second = a0 * b1 + (uint32_t)first + (d >> 32);
    *high = a1 * b1 + (first >> 32) + (second >> 32);
    return second << 32 | (uint32_t)low;
}

static inline limb add_carry(limb a, limb b, limb *carry)
{
    const limb sum = a + b + *carry;
    *carry = ((a & b) | ((a | b) & ~sum)) >> 63;
    return sum;
}

static inline limb subtract_borrow(limb a, limb b, limb *borrow)
{
    const limb difference = a - b - *borrow;
    *borrow = ((~a & b) | ((~a | b) & difference)) >> 63;
    return difference;
}

#endif

/* -1/odd modulo 2^64. Each of Newton's steps doubles the three bits that are right at first. */
static inline limb negated_inverse(limb odd)
{
    limb inverse = odd;
    for (size_t step = 0; step < 5; step++)
        inverse *= 2 - odd * inverse;
    return 0 - inverse;
}

#endif
