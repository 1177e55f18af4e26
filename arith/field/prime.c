/* The portable kernels, which are the reference for the others. */
#include "arith/field/prime.h"

static void add(const struct field *field, limb *r, const limb *a, const limb *b)
{
    limbs_add_modulo(r, a, b, field->shape.p.limb, field->words);
}

static void subtract(const struct field *field, limb *r, const limb *a, const limb *b)
{
    limbs_subtract_modulo(r, a, b, field->shape.p.limb, field->words);
}

/*
 * Montgomery's ab/R, with each row of the product and of the reduction in one pass. For a < R and
 * b < P the running sum stays below 2P.
 */
KERNEL void multiply_sized(const struct field *field, limb *r, const limb *a, const limb *b,
                           limb *sum, size_t n)
{
    const limb *p = field->shape.p.limb;
    CHECK(limbs_less_mask(b, p, n) != 0);
    limb top = 0;
    limbs_clear(sum, n);
    for (size_t i = 0; i < n; i++) {
        limb product_carry, reduction_carry;
        const limb low = multiply_add(a[i], b[0], sum[0], 0, &product_carry);
        const limb q = low * as_prime(field)->montgomery;
        multiply_add(q, p[0], low, 0, &reduction_carry);
#pragma GCC unroll 6
        for (size_t j = 1; j < n; j++) {
            const limb column = multiply_add(a[i], b[j], sum[j], product_carry, &product_carry);
            sum[j - 1] = multiply_add(q, p[j], column, reduction_carry, &reduction_carry);
        }
        sum[n - 1] = add_carry(product_carry, reduction_carry, &top);
    }
    limbs_reduce_once(r, sum, top, p, n);
}

static void multiply(const struct field *field, limb *r, const limb *a, const limb *b)
{
    limb sum[field->words];
    multiply_sized(field, r, a, b, sum, field->words);
}

static void multiply_4(const struct field *field, limb *r, const limb *a, const limb *b)
{
    limb sum[4];
    multiply_sized(field, r, a, b, sum, 4);
}

static void from_integer(const struct field *field, limb *r, const limb *integer)
{
    field_multiply(field, r, integer, as_prime(field)->r_squared);
}

static void to_integer(const struct field *field, limb *integer, const limb *a)
{
    static const limb unit[NAT_LIMBS] = {1};
    field_multiply(field, integer, a, unit);
}

/* Horner's rule in radix R. */
void prime_field_reduce(const struct field *field, limb *r, const limb *integer, size_t length)
{
    const size_t n = field->words;
    size_t start = (length - 1) / n * n;
    limb digit[n], sum[n];
    limbs_clear(digit, n);
    limbs_copy(digit, integer + start, length - start);
    from_integer(field, sum, digit);
    while (start > 0) {
        start -= n;
        from_integer(field, sum, sum);
        from_integer(field, digit, integer + start);
        field_add(field, sum, sum, digit);
    }
    limbs_copy(r, sum, n);
}

/* Doubles up to R and to 2^n R. Six squarings then make that 2^(64n) R. */
static void find_constants(struct prime_field *prime)
{
    const struct field *field = &prime->field;
    const size_t n = field->words;
    limb *power = prime->r_squared;
    power[n - 1] = (limb)1 << ((prime->bits - 1) % LIMB_BITS);
    for (size_t exponent = prime->bits - 1; exponent < n * LIMB_BITS + n; exponent++) {
        if (exponent == n * LIMB_BITS)
            limbs_copy(prime->one, power, n);
        field_add(field, power, power, power);
    }
    for (size_t i = 0; i < 6; i++)
        field_square(field, power, power);
}

void prime_field_init(struct prime_field *prime, const struct nat *p, enum backend backend)
{
    const size_t n = nat_limbs_vartime(p);
    *prime = (struct prime_field){
        .field = {.add = add,
                  .subtract = subtract,
                  .multiply = n == 4 ? multiply_4 : multiply,
                  .square = field_square_by_multiplying,
                  .invert =
                      backend >= BACKEND_ADX ? prime_field_invert_adx : prime_field_invert_portable,
                  .from_integer_vartime = from_integer,
                  .to_integer = to_integer,
                  .zero_mask = field_plain_zero_mask,
                  .words = n,
                  .integer_limbs = n,
                  .one = prime->one,
                  .shape = {.p = *p, .degree = 1, .size = *p}},
        .montgomery = negated_inverse(p->limb[0]),
        .bits = nat_bits_vartime(p),
    };
    if (backend >= BACKEND_ADX)
        prime_field_use_adx(prime);
    find_constants(prime);
}

struct field *prime_field_new(const struct nat *p, enum backend backend)
{
    struct prime_field *prime = allocate_aligned(sizeof *prime);
    if (prime == NULL)
        return NULL;
    prime_field_init(prime, p, backend);
    return &prime->field;
}
