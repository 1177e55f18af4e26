#include "arith/field/extension_small.h"

bool small_extension_suits(const struct field_shape *shape)
{
    const limb top = shape->p.limb[0] - 1;
    return nat_bits_vartime(&shape->p) < 16 && top * top * shape->degree < (limb)1 << 30;
}

uint32_t small_power_vartime(uint32_t base, size_t exponent, uint32_t p)
{
    uint32_t power = 1;
    for (; exponent > 0; exponent >>= 1, base = base * base % p)
        if ((exponent & 1) != 0)
            power = power * base % p;
    return power;
}

static void from_integer_vartime(const struct field *field, limb *r, const limb *integer,
                                 struct work work)
{
    const uint32_t p = as_small(field)->p;
    uint32_t radix = p; /* the greatest power of P in 32 bits: long divisions are slow */
    size_t digits = 1;
    for (; radix <= UINT32_MAX / p; radix *= p)
        digits++;

    limb *rest = work_take(&work, field->integer_limbs);
    limbs_copy(rest, integer, field->integer_limbs);
    limbs_clear(r, field->words);
    uint32_t group = 0;
    for (size_t i = 0; i < field->shape.degree; i++, group /= p) {
        if (i % digits == 0)
            group = limbs_divide_small_vartime(rest, field->integer_limbs, radix);
        ((coefficient *)r)[i] = (coefficient)(group % p);
    }
}

static void to_integer(const struct field *field, limb *integer, const limb *a, struct work work)
{
    const size_t length = field->integer_limbs;
    limb *sum = work_take_zeros(&work, length);
    for (size_t i = field->shape.degree; i-- > 0;) {
        limb carry = ((const coefficient *)a)[i];
        for (size_t j = 0; j < length; j++)
            sum[j] = multiply_add(sum[j], as_small(field)->p, carry, 0, &carry);
    }
    limbs_copy(integer, sum, length);
}

static size_t trim_vartime(const coefficient *a, size_t length)
{
    while (length > 0 && a[length - 1] == 0)
        length--;
    return length;
}

/* x += factor y. Whole blocks let the compiler use vectors, so both have a block of zeros more. */
static void add_multiple(const struct small_extension *small, coefficient *restrict x,
                         const coefficient *restrict y, uint32_t factor, size_t length)
{
    /* Shoup's quotient for a fixed factor keeps all of it in 16 bits. */
    const uint16_t p = (uint16_t)small->p, scaled = (uint16_t)((factor << 16) / small->p);
    for (; length > 0; length = excess(length, BLOCK), x += BLOCK, y += BLOCK)
        for (size_t i = 0; i < BLOCK; i++) {
            const uint16_t quotient = (uint16_t)((uint32_t)y[i] * scaled >> 16);
            int16_t sum = (int16_t)(y[i] * factor - (uint32_t)quotient * p - p);
            sum = (int16_t)(sum + (sum >> 15 & p) + x[i] - p);
            x[i] = (coefficient)(sum + (sum >> 15 & p));
        }
}

static size_t roomy_octets(const struct small_extension *small)
{
    return (small->padded + (size_t)2 * BLOCK) * sizeof(coefficient);
}

static coefficient *take_zeros(const struct small_extension *small, struct work *work)
{
    return memset(take_coefficients(small, work), 0, roomy_octets(small));
}

static bool coprime_vartime(const struct field *field, const limb *a, struct work work)
{
    const struct small_extension *small = as_small(field);
    const size_t d = field->shape.degree;
    coefficient *pair[2];
    pair[0] = take_zeros(small, &work);
    pair[1] = take_zeros(small, &work);
    memcpy(pair[0], small->fold, d * sizeof(coefficient));
    pair[0][d] = (coefficient)(small->p - 1); /* -f will do */
    memcpy(pair[1], a, d * sizeof(coefficient));

    size_t length[2] = {d + 1, trim_vartime(pair[1], d)};
    for (size_t x = 0, y = 1; length[y] > 0; x = y, y = 1 - y) {
        const uint32_t scale =
            small->p - small_power_vartime(pair[y][length[y] - 1], small->p - 2, small->p);
        for (; length[x] >= length[y]; length[x] = trim_vartime(pair[x], length[x]))
            add_multiple(small, pair[x] + length[x] - length[y], pair[y],
                         small_reduce(small, scale * pair[x][length[x] - 1]), length[y]);
    }
    return length[0] + length[1] == 1;
}

/* a^P = a(X^P). Horner's rule in X^D takes it a run of D coefficients at a time. */
static void frobenius_vartime(const struct field *field, limb *r, const limb *a, struct work work)
{
    const struct small_extension *small = as_small(field);
    const size_t d = field->shape.degree, p = small->p, tail = small->tail_length;
    coefficient *sum = take_zeros(small, &work), *next = take_coefficients(small, &work);
    for (size_t run = p; run-- > 0;) {
        memset(next, 0, roomy_octets(small));
        for (size_t i = divide_up(run * d, p); i * p < (run + 1) * d; i++)
            next[i * p - run * d] = ((const coefficient *)a)[i];
        for (size_t i = 0; i < tail; i++)
            if (small->fold[i] != 0)
                add_multiple(small, next + i, sum, small->fold[i], d);
        for (size_t i = tail - 1; i-- > 0; next[d + i] = 0)
            add_multiple(small, next + i, small->fold, next[d + i], tail);
        memcpy(sum, next, roomy_octets(small));
    }
    memcpy(r, sum, small->padded * sizeof *sum);
}

/* Long division, of which only the high half matters. */
static void find_reciprocal(struct small_extension *small, struct work work)
{
    const size_t d = small->field.shape.degree, length = small->tail_length;
    coefficient *rest = (coefficient *)work_take_zeros(&work, 2 * small->field.words + BLOCK_LIMBS);
    memcpy(rest + d, small->fold, d * sizeof(coefficient));
    for (size_t i = length; i-- > 0;)
        add_multiple(small, rest + i, small->fold, rest[d + i], length);
    memcpy(small->reciprocal, rest + d, d * sizeof(coefficient));
}

struct field *small_extension_new(const struct field_shape *shape, enum backend backend)
{
    const size_t padded = divide_up(shape->degree, BLOCK) * BLOCK;
    const size_t words = padded * sizeof(coefficient) / sizeof(limb);
    const size_t roomy = words + (size_t)2 * BLOCK_LIMBS;
    const struct field_sizes sizes = {sizeof(struct small_extension), words, 2 * words + 4 * roomy,
                                      3 * roomy};
    struct workspace space;
    struct small_extension *small = field_allocate(shape, NULL, sizes, &space);
    if (small == NULL)
        return NULL;
    struct field *field = &small->field;
    field->square = field_square_by_multiplying;
    field->invert = field_invert_by_power;
    field->from_integer_vartime = from_integer_vartime;
    field->to_integer = to_integer;
    field->zero_mask = field_plain_zero_mask;
    field->coprime_vartime = coprime_vartime;

    small->p = (uint32_t)shape->p.limb[0];
    small->inverse = UINT32_MAX / small->p;
    small->padded = padded;
    *(coefficient *)field->one = 1;
    small->fold = (coefficient *)field->constants;
    small->reciprocal = (coefficient *)(field->constants + words);
    small->prepared = (uint32_t *)(field->constants + 2 * words);

    field_from_nat_vartime(field, field->constants, &shape->tail, space.work);
    small->tail_length = trim_vartime(small->fold, shape->degree);
    for (size_t i = 0; i < small->tail_length; i++)
        small->fold[i] = small_reduce(small, small->p - small->fold[i]);
    find_reciprocal(small, space.work);
    workspace_close_vartime(&space);
    if (small->tail_length > 0 && small->tail_length < BLOCK &&
        small->p * small->tail_length < shape->degree)
        field->frobenius_vartime = frobenius_vartime;
    small_extension_use_portable(small);
    if (kernels_of(backend)->tune_small_extension != NULL)
        kernels_of(backend)->tune_small_extension(small);
    return field;
}
