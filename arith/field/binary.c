#include "arith/field/binary.h"

static void add(const struct field *field, limb *r, const limb *a, const limb *b)
{
    for (size_t i = 0; i < field->words; i++)
        r[i] = a[i] ^ b[i];
}

static size_t spare_bits(const struct field *field)
{
    return field->words * LIMB_BITS - field->shape.degree;
}

/* a X^s mod F is (a mod f) X^s. */
static void to_integer(const struct field *field, limb *integer, const limb *a, struct work work)
{
    field_multiply(field, integer, a, as_binary(field)->alignment, work);
    limbs_shift_right(integer, integer, spare_bits(field), field->words);
}

static void from_integer(const struct field *field, limb *r, const limb *integer, struct work work)
{
    (void)work;
    field_copy(field, r, integer);
}

static limb zero_mask(const struct field *field, const limb *a, struct work work)
{
    limb *aligned = field_take(field, &work);
    field_multiply(field, aligned, a, as_binary(field)->alignment, work);
    return limbs_zero_mask(aligned, field->words);
}

/* a += b X^shift, as far as the n limbs of a reach. */
static void add_shifted(limb *a, size_t n, const limb *b, size_t b_limbs, size_t shift)
{
    const size_t whole = shift / LIMB_BITS, bits = shift % LIMB_BITS;
    limb previous = 0;
    for (size_t i = 0; i <= b_limbs && whole + i < n; i++) {
        const limb current = i < b_limbs ? b[i] : 0;
        a[whole + i] ^= current << bits | previous >> 1 >> (63 - bits);
        previous = current;
    }
}

static bool coprime_vartime(const struct field *field, const limb *a, struct work work)
{
    const size_t n = field->words + 1;
    limb *pair[2];
    pair[0] = work_take(&work, n);
    pair[1] = work_take_zeros(&work, n);
    limbs_add(pair[0], field->shape.size.limb, field->shape.tail.limb, n);
    to_integer(field, pair[1], a, work);
    size_t length[2] = {field->shape.degree + 1, limbs_bits_vartime(pair[1], n)};
    while (length[0] > 0 && length[1] > 0) {
        const size_t longer = length[1] > length[0], shorter = 1 - longer;
        add_shifted(pair[longer], n, pair[shorter], divide_up(length[shorter], LIMB_BITS),
                    length[longer] - length[shorter]);
        length[longer] = limbs_bits_vartime(pair[longer], divide_up(length[longer], LIMB_BITS));
    }
    return length[0] + length[1] == 1;
}

/* Long division, of which only the high half matters: each bit found clears itself. */
static void find_reciprocal(struct binary_field *binary, struct work work)
{
    const size_t n = binary->field.words, length = binary->tail_limbs;
    limb *rest = work_take_zeros(&work, 2 * n);
    limbs_copy(rest + n, binary->tail, n);
    for (size_t bit = length * LIMB_BITS; bit-- > 0;)
        if ((limbs_bits_at(rest + n, n, bit) & 1) != 0)
            add_shifted(rest, 2 * n, binary->tail, length, bit);
    limbs_copy(binary->reciprocal, rest + n, n);
}

struct field *binary_field_new(const struct field_shape *shape, enum backend backend)
{
    const size_t n = divide_up(shape->degree, LIMB_BITS);
    const struct field_sizes sizes = {sizeof(struct binary_field), n, 4 * n,
                                      binary_inversion_work_limbs(shape->degree) +
                                          work_span(PORTABLE_PRODUCT_LIMBS * n)};
    struct workspace space;
    struct binary_field *binary = field_allocate(shape, NULL, sizes, &space);
    if (binary == NULL)
        return NULL;
    struct field *field = &binary->field;
    field->add = field->subtract = add;
    field->invert = binary_field_invert;
    field->from_integer_vartime = from_integer;
    field->to_integer = to_integer;
    field->zero_mask = zero_mask;
    field->coprime_vartime = coprime_vartime;

    binary->tail = field->constants;
    binary->reciprocal = binary->tail + n;
    binary->alignment = binary->reciprocal + n;
    binary->inversion_scale = binary->alignment + n;
    field->one[0] = 1;
    binary->alignment[0] = (limb)1 << spare_bits(field);
    add_shifted(binary->tail, n, shape->tail.limb, n, spare_bits(field));
    binary->tail_limbs = divide_up(limbs_bits_vartime(binary->tail, n), LIMB_BITS);
    find_reciprocal(binary, space.work);

    binary_field_use_portable(binary);
    if (kernels_of(backend)->tune_binary != NULL)
        kernels_of(backend)->tune_binary(binary);
    binary_field_prepare_inversion(binary, space.work);
    workspace_close_vartime(&space);
    return field;
}
