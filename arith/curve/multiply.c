#include "arith/curve/multiply.h"

#include "arith/curve/endomorphism.h"
#include "arith/curve/ladder.h"
#include "arith/curve/recoding.h"

#include <stdlib.h>

enum {
    WIDTH = 5,
    SECRET_ROWS = 1 << (WIDTH - 1),
    PUBLIC_ROWS = 1 << (WIDTH - 2),
    MAX_TERMS = 2
};

void curve_odd_multiples_vartime(const struct curve *curve, limb *rows, size_t count)
{
    const size_t words = curve->point_words;
    ALIGNED limb doubled[words];
    limbs_copy(doubled, rows, words);
    curve->law.twice(curve, doubled, 1);
    for (limb *row = rows + words; row < rows + count * words; row += words) {
        limbs_copy(row, row - words, words);
        curve_add_vartime(curve, row, doubled);
    }
}

/* The first term of a product is a multiple of the point; a second, of its endomorphic image. */
static void fill_rows_vartime(const struct curve *curve, limb *rows, size_t count, size_t term,
                              const limb *x, const limb *y)
{
    limb mapped[curve->field->words];
    if (term > 0)
        field_multiply(curve->field, mapped, x, curve->endomorphism->zeta);
    curve_from_affine(curve, rows, term > 0 ? mapped : x, y);
    curve_odd_multiples_vartime(curve, rows, count);
}

/* Both halves of a scalar, each as a magnitude and a sign. */
static void split(const struct curve *curve, struct recoding *halves, limb *room,
                  const limb *scalar)
{
    const size_t n = curve->order_limbs, count = divide_up(curve->endomorphism->bits, WIDTH);
    endomorphism_split(curve, room, scalar);
    for (limb *half = room; half < room + 2 * n; half += n) {
        const limb negative = mask_from_bit(half[n - 1] >> 63);
        for (size_t i = 0; i < n; i++)
            half[i] ^= negative;
        half[0] |= 1; /* the negation of an odd number */
        *halves++ = (struct recoding){half, n, WIDTH, count, negative};
    }
}

/*
 * With one term, the sum before each addition is a multiple of 2^WIDTH and the digit is odd, so
 * the two points are equal or opposite only if their magnitudes add up to Q. That takes the last
 * digit, or a Q within reach of two digits.
 */
void curve_multiply(const struct curve *curve, limb *point, const limb *x, const limb *y,
                    const limb *scalar)
{
    if (curve->ladder != NULL) {
        ladder_multiply(curve, point, x, y, scalar, curve->order_bits);
        return;
    }
    const size_t words = curve->point_words, terms = curve->endomorphism != NULL ? 2 : 1;
    ALIGNED limb rows[terms][SECRET_ROWS * words], addend[words];
    limb room[terms * curve->order_limbs];
    struct recoding k[MAX_TERMS];
    if (terms == 2)
        split(curve, k, room, scalar);
    else
        k[0] = recode(curve, room, scalar, WIDTH);
    for (size_t term = 0; term < terms; term++)
        fill_rows_vartime(curve, rows[term], SECRET_ROWS, term, x, y);

    const bool always_complete = terms == 2 || curve->order_bits <= WIDTH + 2;
    limb *row = point;
    for (size_t i = k[0].count; i-- > 0;)
        for (size_t term = 0; term < terms; term++, row = addend) {
            const struct digit digit = digit_at(&k[term], i);
            curve->lookup(row, rows[term], words, SECRET_ROWS, digit.index);
            curve->law.negate_if(curve, row, digit.negative);
            if (row == point)
                continue;
            if (term == 0)
                curve->law.twice(curve, point, WIDTH);
            (i == 0 || always_complete ? curve_add : curve->law.add)(curve, point, addend);
        }
}

limb curve_multiply_x(const struct curve *curve, limb *x, const limb *y, const limb *scalar)
{
    if (curve->ladder != NULL)
        return ladder_multiply_x(curve, x, scalar);
    ALIGNED limb product[curve->point_words];
    curve_multiply(curve, product, x, y, scalar);
    return curve_to_affine(curve, x, NULL, product);
}

/* The non-adjacent form: bits + WIDTH digits, zero or odd and below 2^(WIDTH - 1), well apart. */
static void non_adjacent_form_vartime(int8_t *digits, const limb *scalar, size_t bits, bool negate)
{
    limb carry = 0;
    memset(digits, 0, bits + WIDTH);
    for (size_t at = 0; at < bits || carry != 0;) {
        const limb rest = limbs_bits_at(scalar, divide_up(bits, LIMB_BITS), at);
        const limb window = rest % (1 << WIDTH) + carry;
        if (window % 2 == 0) { /* so the bits that equal the carry are all zero digits */
            at += (size_t)__builtin_ctzll((rest ^ (0 - carry)) | (limb)1 << 63);
            continue;
        }
        carry = window >> (WIDTH - 1);
        const int digit = (int)window - (int)(carry << WIDTH);
        digits[at] = (int8_t)(negate ? -digit : digit);
        at += WIDTH;
    }
}

/* Rows from PUBLIC_ROWS on are the negatives of those before. */
static void fill_signed_rows_vartime(const struct curve *curve, limb *rows, size_t term,
                                     const limb *x, const limb *y)
{
    const size_t words = curve->point_words;
    fill_rows_vartime(curve, rows, PUBLIC_ROWS, term, x, y);
    limbs_copy(rows + PUBLIC_ROWS * words, rows, PUBLIC_ROWS * words);
    for (size_t i = 0; i < PUBLIC_ROWS; i++)
        curve->law.negate_if(curve, rows + (PUBLIC_ROWS + i) * words, ~(limb)0);
}

void curve_multiply_vartime(const struct curve *curve, limb *point, const limb *x, const limb *y,
                            const limb *scalar, size_t bits)
{
    if (curve->ladder != NULL) {
        ladder_multiply(curve, point, x, y, scalar, bits);
        return;
    }
    const size_t words = curve->point_words;
    const size_t terms = curve->endomorphism != NULL && bits == curve->order_bits ? 2 : 1;
    limb room[MAX_TERMS * curve->order_limbs];
    struct recoding k[MAX_TERMS] = {{.odd = scalar}};
    if (terms == 2) {
        split(curve, k, room, scalar);
        bits = curve->endomorphism->bits;
    }
    ALIGNED limb rows[terms][(size_t)2 * PUBLIC_ROWS * words];
    int8_t digits[terms][bits + WIDTH];
    for (size_t term = 0; term < terms; term++) {
        fill_signed_rows_vartime(curve, rows[term], term, x, y);
        non_adjacent_form_vartime(digits[term], k[term].odd, bits, k[term].negated != 0);
    }

    bool started = false;
    size_t owed = 0; /* doublings, which are cheaper in a run */
    for (size_t at = bits + WIDTH; at-- > 0;) {
        owed += started;
        for (size_t term = 0; term < terms; term++) {
            const int digit = (int)digits[term][at];
            if (digit == 0)
                continue;
            const limb *row =
                rows[term] + (size_t)(abs(digit) / 2 + (digit < 0) * PUBLIC_ROWS) * words;
            if (owed > 0)
                curve->law.twice(curve, point, owed);
            if (started)
                curve_add_vartime(curve, point, row);
            else
                limbs_copy(point, row, words);
            started = true;
            owed = 0;
        }
    }
    if (owed > 0)
        curve->law.twice(curve, point, owed);
    if (!started) { /* infinity, in whatever form the law gives it */
        limbs_copy(point, rows[0], words);
        curve_add_vartime(curve, point, rows[0] + PUBLIC_ROWS * words);
    }
}

bool curve_has_order_vartime(const struct curve *curve, const limb *x, const limb *y)
{
    if (curve->ladder != NULL)
        return ladder_has_order_vartime(curve, x);
    const struct field *field = curve->field;
    ALIGNED limb point[curve->point_words], xvz[3][field->words];
    curve_multiply_vartime(curve, point, x, y, curve->order->limb, curve->order_bits);
    curve->law.project(curve, (limb *)xvz, point);
    /* Three zeros from a complete law show that a point of order 2 was involved. */
    return field_is_zero_vartime(field, xvz[2]) &&
           !(curve->law.complete && field_is_zero_vartime(field, xvz[1]));
}
