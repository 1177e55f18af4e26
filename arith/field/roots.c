#include "arith/field/roots.h"

/* SplitMix64's output function. */
static limb scramble(limb x)
{
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
}

/* How often a != 0 must be squared to give 1, or `limit` if it is no less. */
static size_t log_of_order(const struct field *field, const limb *a, size_t limit)
{
    limb power[field->words];
    field_copy(field, power, a);
    size_t log = 0;
    for (; log < limit && !field_equal_vartime(field, power, field->one); log++)
        field_square(field, power, power);
    return log;
}

/*
 * An element of order 2^twos, where the size is odd 2^twos + 1. Candidates are scattered by the
 * field itself: one can choose a field in which all the small elements are squares.
 */
static void find_root_of_unity(const struct field *field, limb *r, const struct nat *odd,
                               size_t twos)
{
    const struct field_shape *shape = &field->shape;
    limb state = 0;
    for (size_t i = 0; i < field->integer_limbs; i++)
        state = scramble(scramble(state + shape->size.limb[i]) + shape->tail.limb[i]);
    do {
        struct nat candidate = {{0}};
        for (size_t i = 0; i < field->integer_limbs; i++)
            candidate.limb[i] = scramble(++state);
        nat_divide_vartime(NULL, &candidate, &candidate, &shape->size);
        field_from_nat_vartime(field, r, &candidate);
        field_power(field, r, r, odd);
    } while (field_is_zero_vartime(field, r) || log_of_order(field, r, twos) < twos);
}

/* Tonelli and Shanks. Throughout, root^2 = a error, and the error's order is a power of two. */
bool field_square_root_vartime(const struct field *field, limb *r, const limb *a)
{
    if (field_is_zero_vartime(field, a)) {
        field_copy(field, r, a);
        return true;
    }
    struct nat odd, half;
    nat_subtract_word(&odd, &field->shape.size, 1);
    size_t twos = nat_remove_twos_vartime(&odd);
    nat_shift_right(&half, &odd, 1);

    limb root[field->words], error[field->words], unity[field->words];
    field_power(field, error, a, &half);
    field_multiply(field, root, error, a);
    field_multiply(field, error, error, root);
    size_t log = log_of_order(field, error, twos);
    if (log == twos)
        return false;
    if (log > 0)
        find_root_of_unity(field, unity, &odd, twos);
    for (; log > 0; log = log_of_order(field, error, twos)) {
        for (; twos > log + 1; twos--)
            field_square(field, unity, unity);
        field_multiply(field, root, root, unity);
        field_square(field, unity, unity);
        field_multiply(field, error, error, unity);
        twos = log;
    }
    field_copy(field, r, root);
    return true;
}

/*
 * An element of trace 1. In odd degree that is 1. Otherwise Newton's identities give X^k, for the
 * least odd k with X^(D - k) in the polynomial, which is no square and so has one.
 */
static void find_trace_one(const struct field *field, limb *r)
{
    const size_t degree = field->shape.degree;
    size_t k = 1 - degree % 2;
    while (k > 0 && !nat_bit(&field->shape.tail, degree - k))
        k += 2;
    struct nat monomial = {{0}};
    nat_flip_bit(&monomial, k);
    field_from_nat_vartime(field, r, &monomial);
}

/* IEEE 1363 annex A.4.7, which suits even degrees too. */
bool field_solve_quadratic_vartime(const struct field *field, limb *r, const limb *a)
{
    limb unit[field->words], root[field->words], trace[field->words], term[field->words];
    find_trace_one(field, unit);
    limbs_clear(root, field->words);
    field_copy(field, trace, a);
    for (size_t i = 1; i < field->shape.degree; i++) {
        field_square(field, root, root);
        field_square(field, trace, trace);
        field_multiply(field, term, trace, unit);
        field_add(field, root, root, term);
        field_add(field, trace, trace, a);
    }
    field_copy(field, r, root);
    return field_is_zero_vartime(field, trace);
}
