#include "arith/integer/limbs.h"

#include <stdlib.h>

void limbs_to_digits(limb *digits, size_t count, size_t width, const limb *a, size_t n)
{
    for (size_t i = 0; i < count; i++)
        digits[i] = limbs_bits_at(a, n, i * width) & (((limb)1 << width) - 1);
}

void limbs_from_digits(limb *r, size_t n, const limb *digits, size_t count, size_t width)
{
    limbs_clear(r, n);
    for (size_t i = 0; i < count; i++) {
        const size_t index = i * width / LIMB_BITS, shift = i * width % LIMB_BITS;
        if (index < n)
            r[index] |= digits[i] << shift;
        if (index + 1 < n)
            r[index + 1] |= digits[i] >> 1 >> (63 - shift);
    }
}

KERNEL limb read_big_endian(const uint8_t *octets, size_t length)
{
    limb value = 0;
    UNROLLED
    for (size_t i = 0; i < sizeof value; i++)
        if (i < length)
            value |= (limb)octets[length - 1 - i] << (8 * i);
    return value;
}

void limbs_from_octets(limb *r, size_t n, const uint8_t *octets, size_t length)
{
    size_t i = 0;
    for (; length >= sizeof *r; length -= sizeof *r)
        r[i++] = read_big_endian(octets + length - sizeof *r, sizeof *r);
    if (length > 0)
        r[i++] = read_big_endian(octets, length);
    limbs_clear(r + i, n - i);
}

KERNEL void write_big_endian(uint8_t *octets, size_t length, limb value)
{
    UNROLLED
    for (size_t i = 0; i < sizeof value; i++)
        if (i < length)
            octets[length - 1 - i] = (uint8_t)(value >> (8 * i));
}

void limbs_to_octets(uint8_t *octets, size_t length, const limb *a, size_t n)
{
    for (size_t i = 0; length > 0; i++, length = excess(length, sizeof *a)) {
        const limb value = i < n ? a[i] : 0;
        if (length >= sizeof *a)
            write_big_endian(octets + length - sizeof *a, sizeof *a, value);
        else
            write_big_endian(octets, length, value);
    }
}

size_t limbs_bits_vartime(const limb *a, size_t n)
{
    while (n > 4 && (a[n - 1] | a[n - 2] | a[n - 3] | a[n - 4]) == 0)
        n -= 4;
    while (n > 0 && a[n - 1] == 0)
        n--;
    return n == 0 ? 0 : n * LIMB_BITS - (size_t)__builtin_clzll(a[n - 1]);
}

void limbs_shift_right(limb *r, const limb *a, size_t bits, size_t n)
{
    for (size_t i = 0; i < n; i++)
        r[i] = limbs_bits_at(a, n, bits + i * LIMB_BITS);
}

size_t limbs_remove_twos_vartime(limb *a, size_t n)
{
    size_t twos = 0;
    while (limbs_bits_at(a, n, twos) % 2 == 0)
        twos++;
    limbs_shift_right(a, a, twos, n);
    return twos;
}

uint32_t limbs_divide_small_vartime(limb *a, size_t n, uint32_t b)
{
    limb rest = 0;
    for (size_t i = divide_up(limbs_bits_vartime(a, n), LIMB_BITS); i-- > 0;) {
        const limb high = rest << 32 | a[i] >> 32;
        const limb low = high % b << 32 | (uint32_t)a[i];
        a[i] = high / b << 32 | low / b;
        rest = low % b;
    }
    return (uint32_t)rest;
}

/*
 * Reduces a < 2^64 b, of m or m + 1 limbs, and returns the quotient. Dividing by the divisor's top
 * 32 bits plus one never overestimates, and takes some 30 bits off at a time.
 */
static limb take_quotient_limb_vartime(limb *a, size_t n, const limb *b, size_t m)
{
    const size_t low = excess(limbs_bits_vartime(b, m), 32);
    const limb top = limbs_bits_at(b, m, low) + (low > 0);
    limb quotient = 0;
    while ((n > m && a[m] != 0) || limbs_less_mask(a, b, m) == 0) {
        const size_t shift = excess(limbs_bits_vartime(a, n), low + LIMB_BITS);
        /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): b > 0 */
        limb part = limbs_bits_at(a, n, low + shift) / top << shift, carry = 0, borrow = 0;
        part += part == 0;
        for (size_t i = 0; i < n; i++)
            a[i] = subtract_borrow(a[i], multiply_add(i < m ? b[i] : 0, part, carry, 0, &carry),
                                   &borrow);
        quotient += part;
    }
    return quotient;
}

void limbs_divide_vartime(limb *quotient, limb *a, size_t n, const limb *b, size_t m)
{
    if (quotient != NULL)
        limbs_clear(quotient, n);
    n = divide_up(limbs_bits_vartime(a, n), LIMB_BITS);
    m = divide_up(limbs_bits_vartime(b, m), LIMB_BITS);
    for (size_t i = excess(n + 1, m); i-- > 0;) {
        const limb part = take_quotient_limb_vartime(a + i, least(n - i, m + 1), b, m);
        if (quotient != NULL)
            quotient[i] = part;
    }
}

void *allocate_aligned(size_t octets)
{
    const size_t rounded = divide_up(octets, VECTOR_OCTETS) * VECTOR_OCTETS;
    void *memory = aligned_alloc(VECTOR_OCTETS, rounded);
    return memory == NULL ? NULL : memset(memory, 0, rounded);
}
