/* Polynomials as the DNS draft sends them, and the little arithmetic that its short forms need. */
#ifndef CODECS_DNS_POLYNOMIAL_H
#define CODECS_DNS_POLYNOMIAL_H

#include "arith/domain.h"

/* Working memory, which is too large for the stack. No argument may point into it. */
struct polynomial_scratch {
    struct nat number[3];
};

/* ceiling(log2 P), for P = 2 or any odd P above it. */
size_t coefficient_bits(const struct nat *p);

/* From bit fields to a radix-P integer. False, with its term's degree, for a coefficient >= P. */
bool coefficients_unpack(struct nat *value, size_t *bad_degree, const struct nat *packed,
                         const struct nat *p, struct polynomial_scratch *scratch);

/* The reverse. False if the bit fields overflow. */
bool coefficients_pack(struct nat *packed, const struct nat *value, const struct nat *p,
                       struct polynomial_scratch *scratch);

/* Negates each coefficient of a radix-P integer. */
void coefficients_negate(struct nat *value, const struct nat *p,
                         struct polynomial_scratch *scratch);

/* The rest is over GF(2). False if the divisor is zero or leaves a remainder. */
bool binary_divide_exactly(struct nat *quotient, const struct nat *dividend, uint16_t divisor);

/* A divisor that makes f the quotient of X^n + X^middle + 1, or with a middle of 0, of X^n + 1. */
bool binary_find_divisor(uint16_t *divisor, uint16_t *middle, const struct nat *f,
                         struct polynomial_scratch *scratch);

/* X^exponent modulo f, and the least exponent that gives a value. f has a degree above 0. */
void binary_power_of_x(struct nat *power, uint16_t exponent, const struct nat *f);
bool binary_find_exponent(uint16_t *exponent, const struct nat *power, const struct nat *f,
                          struct polynomial_scratch *scratch);

#endif
