/* Prime fields of 3 to 9 limbs on a CPU's rows, and curves whose formulas have them inlined. */
#ifndef ARITH_TUNED_PRIME_H
#define ARITH_TUNED_PRIME_H

#include "arith/curve/curve.h"
#include "arith/field/prime.h"

void prime_field_use_rows(struct prime_field *prime);
void curve_use_rows(struct curve *curve);

#define ONES (~(limb)0)
static const limb prime_p224[] = {1, 0xffffffff00000000, ONES, 0xffffffff};
static const limb prime_p256[] = {ONES, 0xffffffff, 0, 0xffffffff00000001};
static const limb prime_secp256k1[] = {0xfffffffefffffc2f, ONES, ONES, ONES};
static const limb prime_p384[] = {0xffffffff, 0xffffffff00000000, ONES - 1, ONES, ONES, ONES};
static const limb prime_p521[] = {ONES, ONES, ONES, ONES, ONES, ONES, ONES, ONES, 0x1ff};

struct tuned_prime {
    size_t n;
    const limb *p;                /* NULL for any of that length */
    enum coefficient_kind a_kind; /* that the formulas serve; COEFFICIENT_ANY for all */
    field_linear_fn *add, *subtract;
    void (*halve)(const struct field *field, limb *r, const limb *a);
    field_binary_fn *multiply;
    field_unary_fn *square;
    twice_fn *twice;
    add_entry_fn *add_entry;
};

extern const struct tuned_prime tuned_p224, tuned_p256, tuned_secp256k1, tuned_p384, tuned_p521;
extern const struct tuned_prime tuned_3, tuned_4, tuned_5, tuned_6, tuned_7, tuned_8, tuned_9;

#endif
