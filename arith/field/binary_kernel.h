/*
 * Multiplication in GF(2^D), written once for every way to multiply without carries. A `pair` is
 * two limbs, low and high, or several such side by side. The including file defines it, with
 *
 *   BINARY_KERNEL         the attributes of these functions
 *   BINARY_LOOP           UNROLLED where n is a constant, else nothing
 *   pair_zero(), pair_of(limb), pair_xor(a, b)
 *   pair_join(a, b)       the low limbs of a and b
 *   pair_high(a)          the high limb, moved down
 *   pair_times(a, b)      the product of the low limbs
 *   pair_cross(a)         the product of a's two limbs
 *
 * An element is n pairs of which only the low limbs count. There are no bounds to keep: any n
 * limbs are an element. `scratch` holds 3n pairs. The file may be included once for each source.
 */
#include "arith/field/binary.h"

/* Limb k of a sum of columns, each of which is two limbs wide. */
BINARY_KERNEL pair column_limb(const pair *columns, size_t k)
{
    return k == 0 ? columns[0] : pair_xor(columns[k], pair_high(columns[k - 1]));
}

BINARY_KERNEL void reduce_by_tail(const struct binary_field *binary, pair *r, pair *columns,
                                  pair *high, size_t tail_limbs, size_t n)
{
    BINARY_LOOP
    for (size_t j = 0; j < n; j++)
        high[j] = column_limb(columns, n + j);

    /* The quotient is high + (high reciprocal div X^(64n)). It goes in r for now. */
    pair above = pair_zero();
    BINARY_LOOP
    for (size_t j = 0; j < n; j++) {
        const size_t k = n - 1 - j;
        r[k] = high[k];
        if (k >= tail_limbs)
            continue;
        pair column = pair_zero(); /* number n - 1 + k of that product */
        BINARY_LOOP
        for (size_t i = k; i < n; i++)
            if (i < tail_limbs)
                column = pair_xor(column,
                                  pair_times(high[n - 1 + k - i], pair_of(binary->reciprocal[i])));
        r[k] = pair_xor(pair_xor(r[k], above), pair_high(column));
        above = column;
    }

    BINARY_LOOP
    for (size_t i = 0; i < n; i++) {
        if (i >= tail_limbs)
            continue;
        BINARY_LOOP
        for (size_t k = i; k < n; k++)
            columns[k] = pair_xor(columns[k], pair_times(r[k - i], pair_of(binary->tail[i])));
    }
    BINARY_LOOP
    for (size_t k = 0; k < n; k++)
        r[k] = column_limb(columns, k);
}

/*
 * r = columns mod F, for 2n columns of which the last is zero. Overwrites them. The tails of the
 * standard polynomials get code with no branch in it.
 */
BINARY_KERNEL void binary_reduce(const struct binary_field *binary, pair *r, pair *columns,
                                 pair *high, size_t n)
{
    if (binary->tail_limbs == 1)
        reduce_by_tail(binary, r, columns, high, 1, n);
    else if (binary->tail_limbs == 2)
        reduce_by_tail(binary, r, columns, high, 2, n);
    else
        reduce_by_tail(binary, r, columns, high, binary->tail_limbs, n);
}

/*
 * Karatsuba's identity for every two limbs: a_i b_j + a_j b_i is (a_i + a_j)(b_i + b_j) plus the
 * two diagonal products, which makes n(n + 1)/2 products in all. This sums `terms` such products.
 * Each has its factors' limbs joined in n pairs of `both`. Column i comes with the sum of a_i b_i.
 */
BINARY_KERNEL void binary_columns(pair *columns, const pair *both, size_t terms, size_t n)
{
    /* Column k takes the diagonal products from k - n + 1 to k: a difference of running sums. */
    pair diagonal = pair_zero();
    BINARY_LOOP
    for (size_t i = 0; i < n; i++)
        columns[i] = diagonal = pair_xor(diagonal, columns[i]);
    BINARY_LOOP
    for (size_t i = 0; i < n; i++)
        columns[n + i] = i + 1 < n ? pair_xor(diagonal, columns[i]) : pair_zero();

    BINARY_LOOP
    for (size_t term = 0; term < terms; term++, both += n) {
        BINARY_LOOP
        for (size_t i = 1; i < n; i++) {
            BINARY_LOOP
            for (size_t j = 0; j < i; j++)
                columns[i + j] = pair_xor(columns[i + j], pair_cross(pair_xor(both[i], both[j])));
        }
    }
}

BINARY_KERNEL void binary_multiply(const struct binary_field *binary, pair *r, const pair *a,
                                   const pair *b, pair *scratch, size_t n)
{
    pair *columns = scratch, *both = scratch + 2 * n;
    BINARY_LOOP
    for (size_t i = 0; i < n; i++) {
        both[i] = pair_join(a[i], b[i]);
        columns[i] = pair_times(a[i], b[i]);
    }
    binary_columns(columns, both, 1, n);
    binary_reduce(binary, r, columns, both, n);
}

/* Column i of a x + b y, given column i - 1. Its low limb is limb i of the sum. */
BINARY_KERNEL pair binary_combine(pair below, pair a, pair x, pair b, pair y)
{
    return pair_xor(pair_high(below), pair_xor(pair_times(a, x), pair_times(b, y)));
}

BINARY_KERNEL void binary_square(const struct binary_field *binary, pair *r, const pair *a,
                                 pair *scratch, size_t n)
{
    BINARY_LOOP
    for (size_t i = 0; i < n; i++) {
        scratch[2 * i] = pair_times(a[i], a[i]);
        scratch[2 * i + 1] = pair_zero();
    }
    binary_reduce(binary, r, scratch, scratch + 2 * n, n);
}
