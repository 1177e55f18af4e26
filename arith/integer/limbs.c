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

void *allocate_aligned(size_t octets)
{
    const size_t rounded = divide_up(octets, VECTOR_OCTETS) * VECTOR_OCTETS;
    void *memory = aligned_alloc(VECTOR_OCTETS, rounded);
    return memory == NULL ? NULL : memset(memory, 0, rounded);
}

__attribute__((noinline)) void wipe_stack(size_t octets)
{
    uint8_t area[octets];
    memset(area, 0, octets);
    __asm__ volatile("" : : "r"(area) : "memory");
}
