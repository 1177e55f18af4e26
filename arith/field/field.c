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

/* The most that a function takes beside the kernels: a square root, or a test of irreducibility. */
enum {
    MOST_ELEMENTS = 13,
    MOST_INTEGERS = 2
};

void *field_allocate(const struct field_shape *shape, const struct nat *p, struct field_sizes sizes,
                     struct workspace *space)
{
    const size_t head = work_span(divide_up(sizes.struct_octets, sizeof(limb)));
    const size_t element = work_span(sizes.words);
    limb *block = allocate_aligned((head + 2 * element + sizes.constant_limbs) * sizeof(limb));
    if (block == NULL)
        return NULL;
    struct field *field = (struct field *)block;
    if (shape != NULL) {
        field->shape = *shape;
    } else {
        field->shape.p = field->shape.size = *p;
        field->shape.degree = 1;
    }
    field->words = sizes.words;
    field->zero = block + head;
    field->one = block + head + element;
    field->constants = field->one + element;
    /* 2^D has one bit more than its elements; an odd size has not. */
    const struct nat *size = &field->shape.size;
    field->integer_limbs = divide_up(nat_bits_vartime(size) - !nat_bit(size, 0), LIMB_BITS);
    field->work_limbs = sizes.kernel_work_limbs + MOST_ELEMENTS * element +
                        MOST_INTEGERS * work_span(field->integer_limbs);

    struct fault unused;
    if (workspace_open(space, field->work_limbs, &unused))
        return field;
    free(field);
    return NULL;
}

limb field_equal_mask(const struct field *field, const limb *a, const limb *b, struct work work)
{
    limb *difference = field_take(field, &work);
    field_subtract(field, difference, a, b);
    return field->zero_mask(field, difference, work);
}

void field_from_nat_vartime(const struct field *field, limb *r, const struct nat *a,
                            struct work work)
{
    field->from_integer_vartime(field, r, a->limb, work);
}

void field_to_nat(const struct field *field, struct nat *r, const limb *a, struct work work)
{
    nat_set(r, 0);
    field->to_integer(field, r->limb, a, work);
}

/* Sliding windows over the odd powers. */
void field_power(const struct field *field, limb *r, const limb *a, const limb *exponent,
                 size_t length, struct work work)
{
    const size_t bits = limbs_bits_vartime(exponent, length), width = bits > 32 ? 4 : 1;
    const size_t count = (size_t)1 << (width - 1), words = field->words;
    limb *odd = work_take(&work, count * words), *power = field_take(field, &work);
    field_copy(field, odd, a);
    if (count > 1)
        field_square(field, power, a, work);
    for (size_t i = 1; i < count; i++)
        field_multiply(field, odd + i * words, odd + (i - 1) * words, power, work);

    field_copy(field, power, field->one);
    for (size_t top = bits, low; top > 0; top = low) {
        low = limbs_bits_at(exponent, length, top - 1) % 2 != 0 ? excess(top, width) : top - 1;
        while (low < top - 1 && limbs_bits_at(exponent, length, low) % 2 == 0)
            low++;
        const size_t window =
            (size_t)(limbs_bits_at(exponent, length, low) % ((limb)1 << (top - low)));
        if (top == bits) {
            field_copy(field, power, odd + window / 2 * words);
            continue;
        }
        for (size_t i = low; i < top; i++)
            field_square(field, power, power, work);
        if (window != 0)
            field_multiply(field, power, power, odd + window / 2 * words, work);
    }
    field_copy(field, r, power);
}

void field_invert_two(const struct field *first, limb *a, const struct field *second, limb *b,
                      struct work work)
{
    if (first->invert_two != NULL && first->invert_two == second->invert_two) {
        first->invert_two((const struct field *const[]){first, second}, (limb *const[]){a, b},
                          work);
        return;
    }
    first->invert(first, a, a, work);
    second->invert(second, b, b, work);
}

limb field_plain_zero_mask(const struct field *field, const limb *a, struct work work)
{
    (void)work;
    return limbs_zero_mask(a, field->words);
}

void field_invert_by_power(const struct field *field, limb *r, const limb *a, struct work work)
{
    const size_t length = field->integer_limbs;
    limb *exponent = work_take_zeros(&work, length);
    exponent[0] = 2;
    limbs_subtract(exponent, field->shape.size.limb, exponent, length);
    field_power(field, r, a, exponent, length, work);
}

void field_square_by_multiplying(const struct field *field, limb *r, const limb *a,
                                 struct work work)
{
    field_multiply(field, r, a, a, work);
}
