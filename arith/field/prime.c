/* The portable kernels, which are the reference for the others. */
#include "arith/field/prime.h"

#include "arith/field/prime_invert_kernel.h"
#include "arith/integer/montgomery.h"

static void add(const struct field *field, limb *r, const limb *a, const limb *b)
{
    limbs_add_modulo(r, a, b, field->shape.p.limb, field->words);
}

static void subtract(const struct field *field, limb *r, const limb *a, const limb *b)
{
    limbs_subtract_modulo(r, a, b, field->shape.p.limb, field->words);
}

static void halve(const struct field *field, limb *r, const limb *a)
{
    limbs_halve_modulo(r, a, field->shape.p.limb, field->words);
}

static void multiply(const struct field *field, limb *r, const limb *a, const limb *b,
                     struct work work)
{
    montgomery_multiply(r, a, b, field->shape.p.limb, as_prime(field)->montgomery,
                        field_take(field, &work), field->words);
}

static void multiply_4(const struct field *field, limb *r, const limb *a, const limb *b,
                       struct work work)
{
    (void)work;
    limb sum[4];
    montgomery_multiply(r, a, b, field->shape.p.limb, as_prime(field)->montgomery, sum, 4);
}

/* The high half times R - P has 33 bits above R, and those fold to less than 2^67. */
static void multiply_and_fold(const struct field *field, limb *r, const limb *a, const limb *b,
                              struct work work)
{
    (void)work;
    limb wide[8] = {0}, rest[4] = {0};
    for (size_t i = 0; i < 4; i++)
        wide[4 + i] = limbs_add_multiple(wide + i, b, a[i], 4);
    const limb above = limbs_add_multiple(wide, wide + 4, secp256k1_fold, 4);
    rest[0] = multiply_add(above, secp256k1_fold, 0, 0, &rest[1]);
    const limb carry = limbs_add(wide, wide, rest, 4);
    limbs_reduce_once(r, wide, carry, field->shape.p.limb, 4);
}

static void invert(const struct field *field, limb *r, const limb *a, struct work work)
{
    field_copy(field, r, a);
    invert_by_division_steps(&field, &r, 1, work);
}

static void from_integer(const struct field *field, limb *r, const limb *integer, struct work work)
{
    field_multiply(field, r, integer, as_prime(field)->factor_squared, work);
}

static void to_integer(const struct field *field, limb *integer, const limb *a, struct work work)
{
    field_multiply(field, integer, a, as_prime(field)->integer_one, work);
}

/* Horner's rule in radix R. */
void prime_field_reduce(const struct field *field, limb *r, const limb *integer, size_t length,
                        struct work work)
{
    const size_t n = field->words;
    size_t start = (length - 1) / n * n;
    limb *digit = work_take_zeros(&work, n), *sum = field_take(field, &work);
    limbs_copy(digit, integer + start, length - start);
    from_integer(field, sum, digit, work);
    while (start > 0) {
        start -= n;
        field_multiply(field, sum, sum, as_prime(field)->radix, work);
        from_integer(field, digit, integer + start, work);
        field_add(field, sum, sum, digit);
    }
    limbs_copy(r, sum, n);
}

/* Doubles R up to 2^n R. Six squarings then make that 2^(64n) R. */
static void find_constants(struct prime_field *prime, struct work work)
{
    const struct field *field = &prime->field;
    const size_t n = field->words;
    limb *power = field->constants, *integer_one = power + n;
    integer_one[0] = 1;
    prime->integer_one = integer_one;
    prime->radix = power;
    prime->factor_squared = prime->folds ? integer_one : power;
    if (prime->folds) {
        field->one[0] = 1;
        power[0] = secp256k1_fold;
        return;
    }
    power_of_two_modulo(field->one, n * LIMB_BITS, field->shape.p.limb, n);
    field_copy(field, power, field->one);
    for (size_t i = 0; i < n; i++)
        field_add(field, power, power, power);
    for (size_t i = 0; i < 6; i++)
        field_square(field, power, power, work);
}

struct field *prime_field_new(const struct nat *p, enum backend backend)
{
    const size_t n = nat_limbs_vartime(p), bits = nat_bits_vartime(p);
    const struct field_sizes sizes = {sizeof(struct prime_field), n, 2 * n,
                                      inversion_work_limbs(bits)};
    struct workspace space;
    struct prime_field *prime = field_allocate(NULL, p, sizes, &space);
    if (prime == NULL)
        return NULL;
    struct field *field = &prime->field;
    field->add = add;
    field->subtract = subtract;
    field->halve = halve;
    const limb secp256k1[] = {0 - secp256k1_fold, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    prime->folds = field_has_prime(field, secp256k1, 4);
    field->multiply = prime->folds ? multiply_and_fold : n == 4 ? multiply_4 : multiply;
    field->square = field_square_by_multiplying;
    field->invert = invert;
    field->from_integer_vartime = from_integer;
    field->to_integer = to_integer;
    field->zero_mask = field_plain_zero_mask;
    field->cost = 30 + 5 * n * n;
    prime->montgomery = negated_inverse(p->limb[0]);
    prime->bits = bits;
    if (kernels_of(backend)->tune_prime != NULL)
        kernels_of(backend)->tune_prime(prime);
    find_constants(prime, space.work);
    workspace_close_vartime(&space);
    return field;
}
