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

size_t nat_limbs_vartime(const struct nat *a)
{
    size_t n = NAT_LIMBS;
    while (n > 4 && (a->limb[n - 1] | a->limb[n - 2] | a->limb[n - 3] | a->limb[n - 4]) == 0)
        n -= 4;
    while (n > 0 && a->limb[n - 1] == 0)
        n--;
    return n;
}

size_t nat_bits_vartime(const struct nat *a)
{
    const size_t n = nat_limbs_vartime(a);
    return n == 0 ? 0 : n * LIMB_BITS - (size_t)__builtin_clzll(a->limb[n - 1]);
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
    struct nat shifted = {{0}};
    const size_t whole = bits / LIMB_BITS, shift = bits % LIMB_BITS;
    for (size_t i = 0; i * LIMB_BITS < length; i++) {
        shifted.limb[whole + i] |= a->limb[i] << shift;
        if (whole + i + 1 < NAT_LIMBS)
            shifted.limb[whole + i + 1] = a->limb[i] >> 1 >> (63 - shift);
    }
    *r = shifted;
    return true;
}

void nat_shift_right(struct nat *r, const struct nat *a, size_t bits)
{
    for (size_t i = 0; i < NAT_LIMBS; i++)
        r->limb[i] = limbs_bits_at(a->limb, NAT_LIMBS, least(bits, NAT_BITS) + i * LIMB_BITS);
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
    return nat_add(r, a, &(const struct nat){{b}});
}

bool nat_subtract_word(struct nat *r, const struct nat *a, uint64_t b)
{
    return nat_subtract(r, a, &(const struct nat){{b}});
}

bool nat_multiply_vartime(struct nat *r, const struct nat *a, const struct nat *b)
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

bool nat_power_vartime(struct nat *r, const struct nat *base, size_t exponent)
{
    struct nat power = {{1}}, square = *base;
    for (; exponent > 0; exponent >>= 1)
        if (((exponent & 1) != 0 && !nat_multiply_vartime(&power, &power, &square)) ||
            (exponent > 1 && !nat_multiply_vartime(&square, &square, &square)))
            return false;
    *r = power;
    return true;
}

uint32_t nat_divide_small_vartime(struct nat *a, uint32_t b)
{
    limb rest = 0;
    for (size_t i = nat_limbs_vartime(a); i-- > 0;) {
        const limb high = rest << 32 | a->limb[i] >> 32;
        const limb low = high % b << 32 | (uint32_t)a->limb[i];
        a->limb[i] = high / b << 32 | low / b;
        rest = low % b;
    }
    return (uint32_t)rest;
}

uint32_t nat_remainder_vartime(const struct nat *a, uint32_t b)
{
    struct nat quotient = *a;
    return nat_divide_small_vartime(&quotient, b);
}

size_t nat_remove_twos_vartime(struct nat *a)
{
    size_t twos = 0;
    while (!nat_bit(a, twos))
        twos++;
    nat_shift_right(a, a, twos);
    return twos;
}

/*
 * Long division, 31 bits at a time. Dividing by the divisor's top 32 bits plus one never
 * overestimates a digit, so the correction only ever adds.
 */
void nat_divide_vartime(struct nat *quotient, struct nat *remainder, const struct nat *a,
                        const struct nat *b)
{
    enum {
        DIGIT_BITS = 31
    };
    const size_t n = nat_limbs_vartime(b), bits = nat_bits_vartime(b), low = excess(bits, 32);
    const limb top = limbs_bits_at(b->limb, n, low) + (low > 0);
    limb divisor[NAT_LIMBS + 1] = {0}, rest[NAT_LIMBS + 1] = {0}, multiple[NAT_LIMBS + 1];
    limb digits[NAT_BITS / DIGIT_BITS + 1];
    limbs_copy(divisor, b->limb, n);

    const size_t count = divide_up(nat_bits_vartime(a), DIGIT_BITS);
    limbs_to_digits(digits, count, DIGIT_BITS, a->limb, NAT_LIMBS);
    for (size_t i = count; i-- > 0;) {
        limb carry = digits[i];
        for (size_t j = 0; j <= n; j++)
            rest[j] = multiply_add(rest[j], (limb)1 << DIGIT_BITS, carry, 0, &carry);
        /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): b > 0 */
        digits[i] = limbs_bits_at(rest, n + 1, low) / top;
        limbs_clear(multiple, n + 1);
        limbs_add_multiple(multiple, divisor, digits[i], n + 1);
        limbs_subtract(rest, rest, multiple, n + 1);
        for (; limbs_less_mask(rest, divisor, n + 1) == 0; digits[i]++)
            limbs_subtract(rest, rest, divisor, n + 1);
    }
    if (quotient != NULL)
        limbs_from_digits(quotient->limb, NAT_LIMBS, digits, count, DIGIT_BITS);
    if (remainder != NULL)
        limbs_copy(remainder->limb, rest, NAT_LIMBS);
}

void nat_root_vartime(struct nat *r, const struct nat *a, size_t degree)
{
    struct nat root = {{0}}, power;
    const size_t bits = nat_bits_vartime(a);
    for (size_t bit = least(bits / degree + 1, NAT_BITS); bit-- > 0;) {
        nat_flip_bit(&root, bit);
        if (!nat_power_vartime(&power, &root, degree) || nat_compare_vartime(&power, a) > 0)
            nat_flip_bit(&root, bit);
    }
    *r = root;
}
