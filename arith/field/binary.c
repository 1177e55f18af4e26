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
static void to_integer(const struct field *field, limb *integer, const limb *a)
{
    limb aligned[field->words];
    field_multiply(field, aligned, a, as_binary(field)->alignment);
    for (size_t i = 0; i < field->words; i++)
        integer[i] = limbs_bits_at(aligned, field->words, i * LIMB_BITS + spare_bits(field));
}

static void from_integer(const struct field *field, limb *r, const limb *integer)
{
    field_copy(field, r, integer);
}

static limb zero_mask(const struct field *field, const limb *a)
{
    limb aligned[field->words];
    field_multiply(field, aligned, a, as_binary(field)->alignment);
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

/* The length in bits, known to be at most `bound`. */
static size_t length_vartime(const limb *a, size_t bound)
{
    for (size_t i = divide_up(bound, LIMB_BITS); i > 0; i--)
        if (a[i - 1] != 0)
            return i * LIMB_BITS - (size_t)__builtin_clzll(a[i - 1]);
    return 0;
}

static bool coprime_vartime(const struct field *field, const limb *a)
{
    struct nat first, second;
    nat_xor(&first, &field->shape.size, &field->shape.tail);
    field_to_nat(field, &second, a);
    limb *pair[2] = {first.limb, second.limb};
    size_t length[2] = {field->shape.degree + 1, nat_bits_vartime(&second)};
    while (length[0] > 0 && length[1] > 0) {
        const size_t longer = length[1] > length[0], shorter = 1 - longer;
        add_shifted(pair[longer], NAT_LIMBS, pair[shorter], divide_up(length[shorter], LIMB_BITS),
                    length[longer] - length[shorter]);
        length[longer] = length_vartime(pair[longer], length[longer]);
    }
    return length[0] + length[1] == 1;
}

/* Long division, of which only the high half matters: each bit found clears itself. */
static void find_reciprocal(struct binary_field *binary)
{
    const size_t n = binary->field.words, length = binary->tail_limbs;
    limb rest[2 * n];
    limbs_clear(rest, n);
    limbs_copy(rest + n, binary->tail, n);
    for (size_t bit = length * LIMB_BITS; bit-- > 0;)
        if ((limbs_bits_at(rest + n, n, bit) & 1) != 0)
            add_shifted(rest, 2 * n, binary->tail, length, bit);
    limbs_copy(binary->reciprocal, rest + n, n);
}

struct field *binary_field_new(const struct field_shape *shape, enum backend backend)
{
    const size_t n = divide_up(shape->degree, LIMB_BITS);
    struct binary_field *binary = field_allocate(sizeof *binary, shape, n);
    if (binary == NULL)
        return NULL;
    struct field *field = &binary->field;
    field->add = field->subtract = add;
    field->invert = binary_field_invert;
    field->from_integer_vartime = from_integer;
    field->to_integer = to_integer;
    field->zero_mask = zero_mask;
    field->coprime_vartime = coprime_vartime;
    field->one = binary->one;
    binary_field_use_portable(binary);
    if (backend >= BACKEND_ADX)
        binary_field_use_clmul(binary);

    binary->one[0] = 1;
    binary->alignment[0] = (limb)1 << spare_bits(field);
    add_shifted(binary->tail, n, shape->tail.limb, n, spare_bits(field));
    binary->tail_limbs = divide_up(length_vartime(binary->tail, n * LIMB_BITS), LIMB_BITS);
    find_reciprocal(binary);
    binary_field_prepare_inversion(binary);
    return field;
}
