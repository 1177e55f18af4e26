#include "arith/integer/nat.h"

#include "arith/integer/limbs.h"

void nat_set(struct nat *r, uint64_t value)
{
    limbs_clear(r->limb, NAT_LIMBS);
    r->limb[0] = value;
}

bool nat_from_octets_vartime(struct nat *r, const uint8_t *octets, size_t length)
{
    for (; length > NAT_OCTETS; length--)
        if (*octets++ != 0)
            return false;
    limbs_from_octets(r->limb, NAT_LIMBS, octets, length);
    return true;
}

bool nat_to_octets_vartime(uint8_t *octets, size_t length, const struct nat *a)
{
    limbs_to_octets(octets, length, a->limb, NAT_LIMBS);
    return nat_octets_vartime(a) <= length;
}

size_t nat_bits_vartime(const struct nat *a)
{
    return limbs_bits_vartime(a->limb, NAT_LIMBS);
}

size_t nat_limbs_vartime(const struct nat *a)
{
    return divide_up(nat_bits_vartime(a), LIMB_BITS);
}

size_t nat_octets_vartime(const struct nat *a)
{
    return divide_up(nat_bits_vartime(a), 8);
}

int nat_compare_vartime(const struct nat *a, const struct nat *b)
{
    const size_t n = nat_limbs_vartime(a), m = nat_limbs_vartime(b);
    for (size_t i = n > m ? n : m; i-- > 0;)
        if (a->limb[i] != b->limb[i])
            return a->limb[i] < b->limb[i] ? -1 : 1;
    return 0;
}

bool nat_equals_vartime(const struct nat *a, uint64_t value)
{
    return a->limb[0] == value && nat_limbs_vartime(a) <= 1;
}

bool nat_bit(const struct nat *a, size_t index)
{
    return (limbs_bits_at(a->limb, NAT_LIMBS, index) & 1) != 0;
}

void nat_flip_bit(struct nat *a, size_t index)
{
    a->limb[index / LIMB_BITS] ^= (limb)1 << (index % LIMB_BITS);
}

void nat_xor(struct nat *r, const struct nat *a, const struct nat *b)
{
    for (size_t i = 0; i < NAT_LIMBS; i++)
        r->limb[i] = a->limb[i] ^ b->limb[i];
}

bool nat_shift_left_vartime(struct nat *r, const struct nat *a, size_t bits)
{
    const size_t length = nat_bits_vartime(a);
    if (length > 0 && bits > NAT_BITS - length)
        return false;
    const size_t whole = bits / LIMB_BITS, shift = bits % LIMB_BITS;
    for (size_t i = NAT_LIMBS; i-- > 0;) {
        const limb here = i >= whole ? a->limb[i - whole] : 0;
        const limb below = i > whole ? a->limb[i - whole - 1] : 0;
        r->limb[i] = here << shift | below >> 1 >> (63 - shift);
    }
    return true;
}

void nat_shift_right(struct nat *r, const struct nat *a, size_t bits)
{
    limbs_shift_right(r->limb, a->limb, least(bits, NAT_BITS), NAT_LIMBS);
}

void nat_low_bits(struct nat *r, const struct nat *a, size_t bits)
{
    for (size_t i = 0; i < NAT_LIMBS; i++) {
        const size_t kept = excess(bits, i * LIMB_BITS);
        r->limb[i] = kept >= LIMB_BITS ? a->limb[i] : a->limb[i] & (((limb)1 << kept) - 1);
    }
}

bool nat_add(struct nat *r, const struct nat *a, const struct nat *b)
{
    return limbs_add(r->limb, a->limb, b->limb, NAT_LIMBS) == 0;
}

bool nat_subtract(struct nat *r, const struct nat *a, const struct nat *b)
{
    return limbs_subtract(r->limb, a->limb, b->limb, NAT_LIMBS) == 0;
}

bool nat_add_word(struct nat *r, const struct nat *a, uint64_t b)
{
    limb carry = 0;
    for (size_t i = 0; i < NAT_LIMBS; i++)
        r->limb[i] = add_carry(a->limb[i], i == 0 ? b : 0, &carry);
    return carry == 0;
}

bool nat_subtract_word(struct nat *r, const struct nat *a, uint64_t b)
{
    limb borrow = 0;
    for (size_t i = 0; i < NAT_LIMBS; i++)
        r->limb[i] = subtract_borrow(a->limb[i], i == 0 ? b : 0, &borrow);
    return borrow == 0;
}

__attribute__((noinline)) bool nat_multiply_vartime(struct nat *r, const struct nat *a,
                                                    const struct nat *b)
{
    const size_t n = nat_limbs_vartime(a), m = nat_limbs_vartime(b);
    if (n + m > NAT_LIMBS + 1)
        return false;
    limb product[NAT_LIMBS + 1] = {0};
    for (size_t i = 0; i < m; i++)
        product[n + i] = limbs_add_multiple(product + i, a->limb, b->limb[i], n);
    limbs_copy(r->limb, product, NAT_LIMBS);
    return product[NAT_LIMBS] == 0;
}

/* r is not the base. */
static bool power_apart_vartime(struct nat *r, const struct nat *base, size_t exponent)
{
    nat_set(r, 1);
    for (size_t bit = limbs_bits_vartime(&(const limb){exponent}, 1); bit-- > 0;)
        if (!nat_multiply_vartime(r, r, r) ||
            ((exponent >> bit & 1) != 0 && !nat_multiply_vartime(r, r, base)))
            return false;
    return true;
}

bool nat_power_vartime(struct nat *r, const struct nat *base, size_t exponent)
{
    const struct nat kept = *base;
    return power_apart_vartime(r, &kept, exponent);
}

uint32_t nat_divide_small_vartime(struct nat *a, uint32_t b)
{
    return limbs_divide_small_vartime(a->limb, NAT_LIMBS, b);
}

uint32_t nat_remainder_vartime(const struct nat *a, uint32_t b)
{
    limb rest = 0;
    for (size_t i = nat_limbs_vartime(a); i-- > 0;)
        rest = ((rest << 32 | a->limb[i] >> 32) % b << 32 | (uint32_t)a->limb[i]) % b;
    return (uint32_t)rest;
}

void nat_divide_vartime(struct nat *quotient, struct nat *remainder, const struct nat *a,
                        const struct nat *b)
{
    struct nat rest = *a, whole;
    limbs_divide_vartime(whole.limb, rest.limb, NAT_LIMBS, b->limb, NAT_LIMBS);
    if (quotient != NULL)
        *quotient = whole;
    if (remainder != NULL)
        *remainder = rest;
}

void nat_root_vartime(struct nat *r, const struct nat *a, size_t degree)
{
    struct nat root = {{0}}, power;
    const size_t bits = nat_bits_vartime(a);
    for (size_t bit = least(bits / degree + 1, NAT_BITS); bit-- > 0;) {
        nat_flip_bit(&root, bit);
        if (!power_apart_vartime(&power, &root, degree) || nat_compare_vartime(&power, a) > 0)
            nat_flip_bit(&root, bit);
    }
    *r = root;
}
