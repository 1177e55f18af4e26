#include "arith/field/field.h"

#include "arith/field/binary.h"
#include "arith/field/extension.h"
#include "arith/field/prime.h"

#include <stdlib.h>

struct field *field_new(const struct field_shape *shape, enum backend backend)
{
    if (nat_equals_vartime(&shape->p, 2))
        return binary_field_new(shape, backend);
    if (shape->degree == 1)
        return prime_field_new(&shape->p, backend);
    return small_extension_suits(shape) ? small_extension_new(shape, backend)
                                        : large_extension_new(shape, backend);
}

void *field_allocate(size_t octets, const struct field_shape *shape, size_t words)
{
    struct field *field = allocate_aligned(octets);
    if (field == NULL)
        return NULL;
    field->shape = *shape;
    field->words = words;
    /* 2^D has one bit more than its elements; an odd size has not. */
    const size_t bits = nat_bits_vartime(&shape->size) - !nat_bit(&shape->size, 0);
    field->integer_limbs = divide_up(bits, LIMB_BITS);
    return field;
}

void field_negate(const struct field *field, limb *r, const limb *a)
{
    limb zero[field->words];
    limbs_clear(zero, field->words);
    field_subtract(field, r, zero, a);
}

bool field_equal_vartime(const struct field *field, const limb *a, const limb *b)
{
    limb difference[field->words];
    field_subtract(field, difference, a, b);
    return field_is_zero_vartime(field, difference);
}

void field_from_nat_vartime(const struct field *field, limb *r, const struct nat *a)
{
    field->from_integer_vartime(field, r, a->limb);
}

void field_to_nat(const struct field *field, struct nat *r, const limb *a)
{
    nat_set(r, 0);
    field->to_integer(field, r->limb, a);
}

/* Sliding windows over the odd powers. */
void field_power(const struct field *field, limb *r, const limb *a, const struct nat *exponent)
{
    const size_t bits = nat_bits_vartime(exponent), width = bits > 32 ? 4 : 1;
    const size_t count = (size_t)1 << (width - 1);
    limb odd[count][field->words], power[field->words];
    field_copy(field, odd[0], a);
    if (count > 1)
        field_square(field, power, a);
    for (size_t i = 1; i < count; i++)
        field_multiply(field, odd[i], odd[i - 1], power);

    field_copy(field, power, field->one);
    for (size_t top = bits, low; top > 0; top = low) {
        low = nat_bit(exponent, top - 1) ? excess(top, width) : top - 1;
        while (low < top - 1 && !nat_bit(exponent, low))
            low++;
        const limb window =
            limbs_bits_at(exponent->limb, NAT_LIMBS, low) % ((limb)1 << (top - low));
        if (top == bits) {
            field_copy(field, power, odd[window / 2]);
            continue;
        }
        for (size_t i = low; i < top; i++)
            field_square(field, power, power);
        if (window != 0)
            field_multiply(field, power, power, odd[window / 2]);
    }
    field_copy(field, r, power);
}

limb field_plain_zero_mask(const struct field *field, const limb *a)
{
    return limbs_zero_mask(a, field->words);
}

void field_invert_by_power(const struct field *field, limb *r, const limb *a)
{
    struct nat exponent;
    nat_subtract_word(&exponent, &field->shape.size, 2);
    field_power(field, r, a, &exponent);
}

void field_square_by_multiplying(const struct field *field, limb *r, const limb *a)
{
    field_multiply(field, r, a, a);
}
