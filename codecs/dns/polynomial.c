#include "codecs/dns/polynomial.h"

enum {
    DIVISOR_BITS = 16
};

size_t coefficient_bits(const struct nat *p)
{
    return nat_equals_vartime(p, 2) ? 1 : nat_bits_vartime(p);
}

bool coefficients_unpack(struct nat *value, size_t *bad_degree, const struct nat *packed,
                         const struct nat *p, struct polynomial_scratch *scratch)
{
    if (nat_equals_vartime(p, 2)) {
        *value = *packed;
        return true;
    }
    const size_t bits = coefficient_bits(p);
    struct nat *sum = &scratch->number[0], *coefficient = &scratch->number[1];
    nat_set(sum, 0);
    for (size_t degree = (nat_bits_vartime(packed) + bits - 1) / bits; degree-- > 0;) {
        nat_shift_right(coefficient, packed, degree * bits);
        nat_low_bits(coefficient, coefficient, bits);
        if (nat_compare_vartime(coefficient, p) >= 0) {
            *bad_degree = degree;
            return false;
        }
        nat_multiply_vartime(sum, sum, p); /* stays below `packed`, as P < 2^bits */
        nat_add(sum, sum, coefficient);
    }
    *value = *sum;
    return true;
}

bool coefficients_pack(struct nat *packed, const struct nat *value, const struct nat *p,
                       struct polynomial_scratch *scratch)
{
    if (nat_equals_vartime(p, 2)) {
        *packed = *value;
        return true;
    }
    const size_t bits = coefficient_bits(p);
    struct nat *rest = &scratch->number[0], *coefficient = &scratch->number[1];
    *rest = *value;
    nat_set(packed, 0);
    for (size_t shift = 0; !nat_equals_vartime(rest, 0); shift += bits) {
        nat_divide_vartime(rest, coefficient, rest, p);
        if (shift >= NAT_BITS || !nat_shift_left_vartime(coefficient, coefficient, shift))
            return false;
        nat_xor(packed, packed, coefficient);
    }
    return true;
}

void coefficients_negate(struct nat *value, const struct nat *p, struct polynomial_scratch *scratch)
{
    struct nat *rest = &scratch->number[0], *coefficient = &scratch->number[1],
               *weight = &scratch->number[2];
    *rest = *value;
    nat_set(value, 0);
    nat_set(weight, 1);
    while (!nat_equals_vartime(rest, 0)) {
        nat_divide_vartime(rest, coefficient, rest, p);
        if (!nat_equals_vartime(coefficient, 0)) {
            nat_subtract(coefficient, p, coefficient);
            nat_multiply_vartime(coefficient, coefficient, weight);
            nat_add(value, value, coefficient);
        }
        nat_multiply_vartime(weight, weight, p);
    }
}

bool binary_divide_exactly(struct nat *quotient, const struct nat *dividend, uint16_t divisor)
{
    if (divisor == 0)
        return false;
    uint32_t remainder = 0;
    nat_set(quotient, 0);
    for (size_t bit = nat_bits_vartime(dividend); bit-- > 0;) {
        remainder = remainder << 1 | nat_bit(dividend, bit);
        if ((remainder ^ divisor) < remainder) { /* it has reached the divisor's degree */
            remainder ^= divisor;
            nat_flip_bit(quotient, bit);
        }
    }
    return remainder == 0;
}

/* The t with f t = target modulo X^16, for f with a constant term. */
static uint16_t divide_low_terms(uint32_t target, const struct nat *f)
{
    uint32_t t = 0;
    for (unsigned bit = 0; bit < DIVISOR_BITS; bit++)
        if (target >> bit & 1) {
            t |= 1U << bit;
            target ^= (uint32_t)f->limb[0] << bit;
        }
    return (uint16_t)t;
}

/* The low 16 terms of the product fix the divisor, and they are 1 or 1 + X^h: 16 candidates. */
bool binary_find_divisor(uint16_t *divisor, uint16_t *middle, const struct nat *f,
                         struct polynomial_scratch *scratch)
{
    struct nat *product = &scratch->number[0], *term = &scratch->number[1];
    for (unsigned h = 0; h < DIVISOR_BITS; h++) {
        nat_set(product, 0);
        *divisor = divide_low_terms(1U << h | 1, f);
        for (size_t bit = 0; bit < DIVISOR_BITS; bit++)
            if (*divisor >> bit & 1 && nat_shift_left_vartime(term, f, bit))
                nat_xor(product, product, term);

        nat_flip_bit(product, nat_bits_vartime(product) - 1);
        *middle = (uint16_t)(nat_bits_vartime(product) - 1);
        if (*middle > 0)
            nat_flip_bit(product, *middle);
        if (nat_equals_vartime(product, 1))
            return true;
    }
    return false;
}

/* On the limbs in use alone, as it runs up to 65535 times. */
static void multiply_by_x(struct nat *value, const struct nat *f, size_t degree)
{
    const size_t top = degree / 64;
    for (size_t i = top; i > 0; i--)
        value->limb[i] = value->limb[i] << 1 | value->limb[i - 1] >> 63;
    value->limb[0] <<= 1;
    const uint64_t overflow = 0 - (value->limb[top] >> degree % 64);
    for (size_t i = 0; i <= top; i++)
        value->limb[i] ^= f->limb[i] & overflow;
}

void binary_power_of_x(struct nat *power, uint16_t exponent, const struct nat *f)
{
    const size_t degree = nat_bits_vartime(f) - 1;
    nat_set(power, 1);
    for (size_t i = 0; i < exponent; i++)
        multiply_by_x(power, f, degree);
}

bool binary_find_exponent(uint16_t *exponent, const struct nat *power, const struct nat *f,
                          struct polynomial_scratch *scratch)
{
    const size_t degree = nat_bits_vartime(f) - 1;
    struct nat *value = &scratch->number[0];
    nat_set(value, 1);
    for (uint32_t i = 0; i <= UINT16_MAX; i++) {
        if (value->limb[0] == power->limb[0] && nat_compare_vartime(value, power) == 0) {
            *exponent = (uint16_t)i;
            return true;
        }
        multiply_by_x(value, f, degree);
    }
    return false;
}
