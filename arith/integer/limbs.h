/* Numbers of n limbs, least significant first, in time that depends on n alone. */
#ifndef ARITH_INTEGER_LIMBS_H
#define ARITH_INTEGER_LIMBS_H

#include "arith/integer/limb.h"

#include <string.h>

static inline void limbs_copy(limb *r, const limb *a, size_t n)
{
    memmove(r, a, n * sizeof *r);
}

static inline void limbs_clear(limb *r, size_t n)
{
    memset(r, 0, n * sizeof *r);
}

KERNEL limb limbs_zero_mask(const limb *a, size_t n)
{
    limb any = 0;
    for (size_t i = 0; i < n; i++)
        any |= a[i];
    return mask_if_zero(any);
}

/* r = mask ? a : r */
KERNEL void limbs_assign_if(limb *r, const limb *a, limb mask, size_t n)
{
    for (size_t i = 0; i < n; i++)
        r[i] ^= (r[i] ^ a[i]) & mask;
}

KERNEL void limbs_swap_if(limb *a, limb *b, limb mask, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        const limb difference = (a[i] ^ b[i]) & mask;
        a[i] ^= difference;
        b[i] ^= difference;
    }
}

/* r = a + (b & mask). Returns the carry. */
KERNEL limb limbs_add_if(limb *r, const limb *a, const limb *b, limb mask, size_t n)
{
    limb carry = 0;
    for (size_t i = 0; i < n; i++)
        r[i] = add_carry(a[i], b[i] & mask, &carry);
    return carry;
}

KERNEL limb limbs_add(limb *r, const limb *a, const limb *b, size_t n)
{
    return limbs_add_if(r, a, b, ~(limb)0, n);
}

/* Returns the borrow. */
KERNEL limb limbs_subtract(limb *r, const limb *a, const limb *b, size_t n)
{
    limb borrow = 0;
    for (size_t i = 0; i < n; i++)
        r[i] = subtract_borrow(a[i], b[i], &borrow);
    return borrow;
}

KERNEL limb limbs_less_mask(const limb *a, const limb *b, size_t n)
{
    limb borrow = 0;
    for (size_t i = 0; i < n; i++)
        subtract_borrow(a[i], b[i], &borrow);
    return mask_from_bit(borrow);
}

/* r += a b. Returns the limb that is carried out. */
KERNEL limb limbs_add_multiple(limb *r, const limb *a, limb b, size_t n)
{
    limb carry = 0;
    for (size_t i = 0; i < n; i++)
        r[i] = multiply_add(a[i], b, r[i], carry, &carry);
    return carry;
}

/* r = (a + top 2^(64 n)) mod m, for a sum below 2m. */
KERNEL void limbs_reduce_once(limb *r, const limb *a, limb top, const limb *m, size_t n)
{
    const limb borrow = limbs_subtract(r, a, m, n);
    limbs_add_if(r, r, m, mask_from_bit(borrow & ~top), n);
}

/* For a, b < m. */
KERNEL void limbs_add_modulo(limb *r, const limb *a, const limb *b, const limb *m, size_t n)
{
    limbs_reduce_once(r, r, limbs_add(r, a, b, n), m, n);
}

KERNEL void limbs_subtract_modulo(limb *r, const limb *a, const limb *b, const limb *m, size_t n)
{
    limbs_add_if(r, r, m, mask_from_bit(limbs_subtract(r, a, b, n)), n);
}

/* r = a/2 mod m, for a < m and an odd m. */
KERNEL void limbs_halve_modulo(limb *r, const limb *a, const limb *m, size_t n)
{
    const limb top = limbs_add_if(r, a, m, mask_from_bit(a[0] & 1), n);
    for (size_t i = 0; i < n; i++)
        r[i] = r[i] >> 1 | (i + 1 < n ? r[i + 1] : top) << 63;
}

/* The 64 bits from a public position on; zeros past the end. */
KERNEL limb limbs_bits_at(const limb *a, size_t n, size_t position)
{
    const size_t index = position / LIMB_BITS, shift = position % LIMB_BITS;
    const limb low = index < n ? a[index] : 0, high = index + 1 < n ? a[index + 1] : 0;
    return low >> shift | high << 1 << (63 - shift);
}

/* Between limbs and `count` digits of `width` < 64 bits. What does not fit is dropped. */
void limbs_to_digits(limb *digits, size_t count, size_t width, const limb *a, size_t n);
void limbs_from_digits(limb *r, size_t n, const limb *digits, size_t count, size_t width);

/* Big-endian. The limbs are padded with zeros, and so are the octets. length <= 8n on reading. */
void limbs_from_octets(limb *r, size_t n, const uint8_t *octets, size_t length);
void limbs_to_octets(uint8_t *octets, size_t length, const limb *a, size_t n);

/* The length without leading zeros, so 0 for zero. */
size_t limbs_bits_vartime(const limb *a, size_t n);

/* r = a / 2^bits. The two may be the same memory. */
void limbs_shift_right(limb *r, const limb *a, size_t bits, size_t n);
/* Divides a > 0 by all its factors 2, and counts them. */
size_t limbs_remove_twos_vartime(limb *a, size_t n);

/* Divides a in place by b > 0 and returns the remainder. */
uint32_t limbs_divide_small_vartime(limb *a, size_t n, uint32_t b);
/* a becomes its remainder by b > 0, of m limbs. The quotient has n limbs apart, or is NULL. */
void limbs_divide_vartime(limb *quotient, limb *a, size_t n, const limb *b, size_t m);

enum {
    VECTOR_OCTETS = 64,
    VECTOR_LIMBS = VECTOR_OCTETS / sizeof(limb)
};
#define ALIGNED _Alignas(VECTOR_OCTETS)

/* Zeroed memory that is aligned for vectors, for free(). NULL if there is none. */
void *allocate_aligned(size_t octets);

/* Clears memory that is not read again, which a compiler would otherwise leave as it is. */
static inline void wipe(void *memory, size_t octets)
{
    memset(memory, 0, (size_t)opaque(octets)); /* the C library's is quicker than an inlined one */
    __asm__ volatile("" : : "r"(memory) : "memory");
}

#endif
