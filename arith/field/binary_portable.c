/* GF(2^D) on integer multiplication alone. */
#include "arith/field/binary.h"

typedef struct __attribute__((may_alias)) {
    limb low, high;
} pair;

/*
 * Splits each operand into five sets of every fifth bit. In the integer product of two sets at
 * most 13 ones meet in a column, so their carries stay within the four bits above it.
 */
static pair carryless_product(limb a, limb b)
{
    const limb fifth = 0x1084210842108421;
    pair product = {0, 0};
    UNROLLED
    for (size_t k = 0; k < 5; k++) {
        pair sum = {0, 0};
        UNROLLED
        for (size_t i = 0; i < 5; i++) {
            limb high;
            sum.low ^= multiply_add(a & fifth << i, b & fifth << (k + 5 - i) % 5, 0, 0, &high);
            sum.high ^= high;
        }
        product.low |= sum.low & fifth << k;
        product.high |= sum.high & fifth << (k + 1) % 5;
    }
    return product;
}

#define BINARY_KERNEL static
#define BINARY_LOOP
#define pair_zero() ((pair){0, 0})
#define pair_of(value) ((pair){value, 0})
#define pair_join(a, b) ((pair){(a).low, (b).low})
#define pair_high(a) ((pair){(a).high, 0})
#define pair_times(a, b) carryless_product((a).low, (b).low)

static pair pair_xor(pair a, pair b)
{
    return (pair){a.low ^ b.low, a.high ^ b.high};
}

static pair pair_cross(pair a)
{
    return carryless_product(a.low, a.high);
}

#include "arith/field/binary_kernel.h"

/* A null b asks for the square. */
static void multiply(const struct field *field, limb *r, const limb *a, const limb *b,
                     struct work work)
{
    const size_t n = field->words;
    pair *x = (pair *)work_take(&work, PORTABLE_PRODUCT_LIMBS * n), *y = x + n, *scratch = y + n;
    for (size_t i = 0; i < n; i++) {
        x[i] = pair_of(a[i]);
        y[i] = pair_of(b != NULL ? b[i] : 0);
    }
    if (b != NULL)
        binary_multiply(as_binary(field), x, x, y, scratch, n);
    else
        binary_square(as_binary(field), x, x, scratch, n);
    for (size_t i = 0; i < n; i++)
        r[i] = x[i].low;
}

static void square(const struct field *field, limb *r, const limb *a, struct work work)
{
    multiply(field, r, a, NULL, work);
}

static void combine(limb *r, limb a, const limb *x, limb b, const limb *y, size_t n)
{
    pair column = pair_zero();
    for (size_t i = 0; i < n; i++) {
        column = binary_combine(column, pair_of(a), pair_of(x[i]), pair_of(b), pair_of(y[i]));
        r[i] = column.low;
    }
    r[n] = column.high;
}

void binary_field_use_portable(struct binary_field *binary)
{
    binary->field.multiply = multiply;
    binary->field.square = square;
    binary->field.cost = 60 + 40 * binary_products(binary);
    binary->combine = combine;
}
