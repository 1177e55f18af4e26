#include "arith/field/roots.h"

/* SplitMix64's output function. */
static limb scramble(limb x)
{
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
}

/* How often a != 0 must be squared to give 1, or `limit` if it is no less. */
static size_t log_of_order(const struct field *field, const limb *a, size_t limit, struct work work)
{
    limb *power = field_take(field, &work);
    field_copy(field, power, a);
    size_t log = 0;
    for (; log < limit && !field_equal_vartime(field, power, field->one, work); log++)
        field_square(field, power, power, work);
    return log;
}

/*
 * An element of order 2^twos, where the size is odd 2^twos + 1. Candidates are scattered by the
 * field itself: one can choose a field in which all the small elements are squares.
 */
static void find_root_of_unity(const struct field *field, limb *r, const limb *odd, size_t twos,
                               struct work work)
{
    const struct field_shape *shape = &field->shape;
    const size_t length = field->integer_limbs;
    limb state = 0, *candidate = work_take(&work, length);
    for (size_t i = 0; i < length; i++)
        state = scramble(scramble(state + shape->size.limb[i]) + shape->tail.limb[i]);
    do {
        for (size_t i = 0; i < length; i++)
            candidate[i] = scramble(++state);
        limbs_divide_vartime(NULL, candidate, length, shape->size.limb, length);
        field->from_integer_vartime(field, r, candidate, work);
        field_power(field, r, r, odd, length, work);
    } while (field_is_zero_vartime(field, r, work) || log_of_order(field, r, twos, work) < twos);
}

/* How often 2 divides the size less one. */
static size_t count_twos(const struct field *field)
{
    size_t twos = 1;
    while (!nat_bit(&field->shape.size, twos))
        twos++;
    return twos;
}

/* Tonelli and Shanks. Throughout, root^2 = a error, and the error's order is a power of two. */
bool field_square_root_vartime(const struct field *field, limb *r, const limb *a, struct work work)
{
    if (field_is_zero_vartime(field, a, work)) {
        field_copy(field, r, a);
        return true;
    }
    const size_t length = field->integer_limbs;
    size_t twos = count_twos(field);
    limb *exponent = work_take(&work, length), *root = field_take(field, &work);
    limb *error = field_take(field, &work), *unity = field_take(field, &work);
    limbs_shift_right(exponent, field->shape.size.limb, twos + 1, length);
    field_power(field, error, a, exponent, length, work);
    field_multiply(field, root, error, a, work);
    field_multiply(field, error, error, root, work);
    size_t log = log_of_order(field, error, twos, work);
    if (log == twos)
        return false;
    limbs_shift_right(exponent, field->shape.size.limb, twos, length);
    if (log > 0)
        find_root_of_unity(field, unity, exponent, twos, work);
    for (; log > 0; log = log_of_order(field, error, twos, work)) {
        for (; twos > log + 1; twos--)
            field_square(field, unity, unity, work);
        field_multiply(field, root, root, unity, work);
        field_square(field, unity, unity, work);
        field_multiply(field, error, error, unity, work);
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
    limbs_clear(r, field->words);
    r[k / LIMB_BITS] = (limb)1 << (k % LIMB_BITS);
}

/* IEEE 1363 annex A.4.7, which suits even degrees too. */
bool field_solve_quadratic_vartime(const struct field *field, limb *r, const limb *a,
                                   struct work work)
{
    limb *unit = field_take(field, &work), *root = work_take_zeros(&work, field->words);
    limb *trace = field_take(field, &work), *term = field_take(field, &work);
    find_trace_one(field, unit);
    field_copy(field, trace, a);
    for (size_t i = 1; i < field->shape.degree; i++) {
        field_square(field, root, root, work);
        field_square(field, trace, trace, work);
        field_multiply(field, term, trace, unit, work);
        field_add(field, root, root, term);
        field_add(field, trace, trace, a);
    }
    field_copy(field, r, root);
    return field_is_zero_vartime(field, trace, work);
}

size_t field_root_products(const struct field *field)
{
    const size_t bits = nat_bits_vartime(&field->shape.size);
    if (nat_equals_vartime(&field->shape.p, 2))
        return 3 * bits;
    const size_t twos = count_twos(field);
    return (twos > 1 ? 4 : 2) * bits + twos * twos / 3;
}
