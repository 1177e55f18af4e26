#include "arith/field/extension_large.h"

#include "arith/integer/montgomery.h"

/* Whether a column of 2D products fits in one limb, so that summing it takes no carries. */
enum column_width {
    NARROW,
    WIDE, /* coefficients of one or two limbs */
    ANY_SIZE
};

enum {
    SHORT_SUM = 5
};

KERNEL limb *choose_sum(limb *in_registers, struct work *work, size_t n, enum column_width width)
{
    return width == ANY_SIZE ? work_take(work, 2 * n + 1) : in_registers;
}

/* sum += a b, in 2n + 1 limbs. */
KERNEL void accumulate(limb *sum, const limb *a, const limb *b, size_t n, enum column_width width)
{
    if (width == NARROW) {
        sum[0] += a[0] * b[0];
        return;
    }
    limb top = 0;
#pragma GCC unroll 2
    for (size_t i = 0; i < n; i++) {
        limb carry = 0;
#pragma GCC unroll 2
        for (size_t j = 0; j < n; j++)
            sum[i + j] = multiply_add(a[i], b[j], sum[i + j], carry, &carry);
        sum[i + n] = add_carry(sum[i + n], carry, &top);
    }
    sum[2 * n] += top;
}

/* r = sum/R mod P, for a sum of fewer than 2^64 products. Leaves the sum zero. */
KERNEL void finish(const struct large_extension *large, limb *r, limb *sum, size_t n)
{
    const limb *p = large->field.shape.p.limb;
    limb top = 0;
#pragma GCC unroll 3
    for (size_t i = 0; i <= n; i++) {
        const limb q = sum[i] * large->montgomery;
        limb carry = 0;
#pragma GCC unroll 2
        for (size_t j = 0; j < n; j++)
            sum[i + j] = multiply_add(q, p[j], sum[i + j], carry, &carry);
        sum[i + n] = add_carry(sum[i + n], carry, &top);
    }
    limbs_reduce_once(r, sum + n + 1, top, p, n);
    CHECK(limbs_less_mask(r, p, n) != 0);
    limbs_clear(sum, 2 * n + 1);
}

/*
 * Column by column from the top. A column at or above D is a coefficient of the quotient by the
 * field polynomial, and the columns below it fold it back in.
 */
KERNEL void multiply_sized(const struct field *field, limb *r, const limb *a, const limb *b,
                           struct work work, size_t n, enum column_width width)
{
    const struct large_extension *large = as_large(field);
    const size_t d = field->shape.degree;
    limb in_registers[SHORT_SUM], *sum = choose_sum(in_registers, &work, n, width);
    limb *columns = work_take(&work, 2 * d * n);
    const limb *quotient = columns + d * n;
    limbs_clear(sum, 2 * n + 1);
    for (size_t k = 2 * d - 1; k-- > 0;) {
#pragma GCC unroll 4
        for (size_t i = excess(k, d - 1); i < least(k + 1, d); i++)
            accumulate(sum, a + i * n, b + (k - i) * n, n, width);
        for (size_t i = excess(k, d - 2); i < least(k + 1, large->fold_length); i++)
            accumulate(sum, large->fold + i * n, quotient + (k - i) * n, n, width);
        finish(large, columns + k * n, sum, n);
    }
    limbs_copy(r, columns, d * n);
}

KERNEL void add_sized(const struct field *field, limb *r, const limb *a, const limb *b, size_t n)
{
    for (size_t i = 0; i < field->words; i += n)
        limbs_add_modulo(r + i, a + i, b + i, field->shape.p.limb, n);
}

KERNEL void subtract_sized(const struct field *field, limb *r, const limb *a, const limb *b,
                           size_t n)
{
    for (size_t i = 0; i < field->words; i += n)
        limbs_subtract_modulo(r + i, a + i, b + i, field->shape.p.limb, n);
}

static size_t trim_vartime(const limb *coefficients, size_t length, size_t n)
{
    while (length > 0 && limbs_zero_mask(coefficients + (length - 1) * n, n) != 0)
        length--;
    return length;
}

/* Euclid's algorithm, with cross-multiplication in place of division. */
KERNEL bool coprime_sized_vartime(const struct field *field, const limb *a, struct work work,
                                  size_t n, enum column_width width)
{
    const struct large_extension *large = as_large(field);
    const size_t d = field->shape.degree;
    limb in_registers[SHORT_SUM], *sum = choose_sum(in_registers, &work, n, width);
    limb *pair[2], *factor = work_take(&work, n);
    pair[0] = work_take(&work, field->words + n);
    pair[1] = field_take(field, &work);
    limbs_clear(sum, 2 * n + 1);
    field_negate(field, pair[0], large->fold);
    limbs_copy(pair[0] + d * n, field->one, n);
    field_copy(field, pair[1], a);
    size_t length[2] = {d + 1, trim_vartime(a, d, n)};
    while (length[0] > 0 && length[1] > 0) {
        const size_t longer = length[1] > length[0], shift = length[longer] - length[1 - longer];
        limb *x = pair[longer];
        const limb *y = pair[1 - longer], *lead = y + (length[1 - longer] - 1) * n;
        limbs_subtract(factor, field->shape.p.limb, x + (length[longer] - 1) * n, n);
        for (size_t i = 0; i < length[longer]; i++) {
            accumulate(sum, x + i * n, lead, n, width);
            if (i >= shift)
                accumulate(sum, y + (i - shift) * n, factor, n, width);
            finish(large, x + i * n, sum, n);
        }
        length[longer] = trim_vartime(x, length[longer], n);
    }
    return length[0] + length[1] == 1;
}

struct sized_kernels {
    field_linear_fn *add, *subtract;
    field_binary_fn *multiply;
    bool (*coprime_vartime)(const struct field *field, const limb *a, struct work work);
};

/* clang-format off */
#define DEFINE_KERNELS(name, n, width)                                                             \
    static void add_##name(const struct field *field, limb *r, const limb *a, const limb *b)       \
    { add_sized(field, r, a, b, n); }                                                              \
    static void subtract_##name(const struct field *field, limb *r, const limb *a, const limb *b)  \
    { subtract_sized(field, r, a, b, n); }                                                         \
    static void multiply_##name(const struct field *field, limb *r, const limb *a, const limb *b,  \
                                struct work work)                                                  \
    { multiply_sized(field, r, a, b, work, n, width); }                                            \
    static bool coprime_##name##_vartime(const struct field *field, const limb *a,                 \
                                         struct work work)                                         \
    { return coprime_sized_vartime(field, a, work, n, width); }                                    \
    static const struct sized_kernels name = {add_##name, subtract_##name, multiply_##name,        \
                                              coprime_##name##_vartime};
/* clang-format on */

DEFINE_KERNELS(narrow, 1, NARROW)
DEFINE_KERNELS(one_limb, 1, WIDE)
DEFINE_KERNELS(two_limbs, 2, WIDE)
DEFINE_KERNELS(any_size, as_large(field)->n, ANY_SIZE)

static const struct sized_kernels *kernels_for(const struct field_shape *shape)
{
    const size_t n = nat_limbs_vartime(&shape->p);
    const limb p = shape->p.limb[0];
    if (n > 1)
        return n == 2 ? &two_limbs : &any_size;
    return p <= UINT64_MAX / p / (2 * shape->degree) ? &narrow : &one_limb;
}

static void halve(const struct field *field, limb *r, const limb *a)
{
    const size_t n = as_large(field)->n;
    if (n == 1)
        for (size_t i = 0; i < field->words; i++)
            limbs_halve_modulo(r + i, a + i, field->shape.p.limb, 1);
    else
        for (size_t i = 0; i < field->words; i += n)
            limbs_halve_modulo(r + i, a + i, field->shape.p.limb, n);
}

static void from_integer_vartime(const struct field *field, limb *r, const limb *integer,
                                 struct work work)
{
    const struct large_extension *large = as_large(field);
    const size_t n = large->n, length = field->integer_limbs;
    limb *rest = work_take(&work, length), *quotient = work_take(&work, length);
    limb *sum = work_take_zeros(&work, 2 * n + 1);
    limbs_copy(rest, integer, length);
    for (size_t i = 0; i < field->words; i += n) {
        limbs_divide_vartime(quotient, rest, length, field->shape.p.limb, n);
        accumulate(sum, rest, large->r_squared, n, ANY_SIZE);
        finish(large, r + i, sum, n);
        limbs_copy(rest, quotient, length);
    }
}

static void to_integer(const struct field *field, limb *integer, const limb *a, struct work work)
{
    const struct large_extension *large = as_large(field);
    const size_t n = large->n, length = field->integer_limbs;
    limb *total = work_take_zeros(&work, length), *next = work_take(&work, length);
    limb *sum = work_take_zeros(&work, 2 * n + 1);
    for (size_t i = field->shape.degree; i-- > 0;) {
        limbs_clear(next, length);
        limbs_copy(sum, a + i * n, n);
        finish(large, next, sum, n);
        for (size_t j = 0; j < n; j++)
            limbs_add_multiple(next + j, total, field->shape.p.limb[j], length - j);
        limbs_copy(total, next, length);
    }
    limbs_copy(integer, total, length);
}

static void find_constants(struct large_extension *large, struct work work)
{
    const struct field *field = &large->field;
    const struct field_shape *shape = &field->shape;
    const size_t n = large->n;
    large->montgomery = negated_inverse(shape->p.limb[0]);
    power_of_two_modulo(field->one, (n + 1) * LIMB_BITS, shape->p.limb, n);
    power_of_two_modulo(large->r_squared, 2 * (n + 1) * LIMB_BITS, shape->p.limb, n);
    field_from_nat_vartime(field, large->fold, &shape->tail, work);
    field_negate(field, large->fold, large->fold);
    large->fold_length = trim_vartime(large->fold, shape->degree, n);
}

struct field *large_extension_new(const struct field_shape *shape, enum backend backend)
{
    const struct kernels *tuned = kernels_of(backend);
    const size_t n = nat_limbs_vartime(&shape->p);
    const size_t padded =
        tuned->large_extension_words != NULL ? tuned->large_extension_words(shape) : 0;
    const size_t words = padded > 0 ? padded : shape->degree * n;
    const size_t fold_limbs = (padded > 0 ? shape->degree - 1 : 1) * words;
    const struct field_sizes sizes = {sizeof(struct large_extension), words, fold_limbs + n,
                                      2 * work_span(words + n) + 2 * work_span(2 * n + 1)};
    struct workspace space;
    struct large_extension *large = field_allocate(shape, NULL, sizes, &space);
    if (large == NULL)
        return NULL;
    struct field *field = &large->field;
    const struct sized_kernels *kernels = kernels_for(shape);
    field->add = kernels->add;
    field->subtract = kernels->subtract;
    field->halve = halve;
    field->multiply = kernels->multiply;
    field->square = field_square_by_multiplying;
    field->invert = field_invert_by_power;
    field->from_integer_vartime = from_integer_vartime;
    field->to_integer = to_integer;
    field->zero_mask = field_plain_zero_mask;
    field->coprime_vartime = kernels->coprime_vartime;

    large->n = n;
    large->fold = field->constants;
    large->r_squared = large->fold + fold_limbs;
    find_constants(large, space.work);
    field->cost = shape->degree * n * n * (kernels == &narrow ? 1 : 3) *
                  (shape->degree + large->fold_length + 20);
    if (padded > 0)
        tuned->tune_large_extension(large, space.work);
    workspace_close_vartime(&space);
    return field;
}
