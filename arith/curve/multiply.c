#include "arith/curve/multiply.h"

#include "arith/curve/ladder.h"
#include "arith/curve/recoding.h"

#include <stdlib.h>

enum {
    WIDTH = 5,
    SECRET_ROWS = 1 << (WIDTH - 1),
    PUBLIC_ROWS = 1 << (WIDTH - 2)
};

void curve_odd_multiples_vartime(const struct curve *curve, limb *rows, size_t count)
{
    const size_t words = curve->point_words;
    ALIGNED limb doubled[words];
    limbs_copy(doubled, rows, words);
    curve->law->twice(curve, doubled, 1);
    for (limb *row = rows + words; row < rows + count * words; row += words) {
        limbs_copy(row, row - words, words);
        curve_add_vartime(curve, row, doubled);
    }
}

/*
 * Before each addition the sum is a multiple of 2^WIDTH and the digit is odd, so the two points
 * are equal or opposite only if their magnitudes add up to Q. That takes the last digit, or a Q
 * within reach of two digits.
 */
void curve_multiply(const struct curve *curve, limb *point, const limb *x, const limb *y,
                    const limb *scalar)
{
    if (curve->ladder != NULL) {
        ladder_multiply(curve, point, x, y, scalar, curve->order_bits);
        return;
    }
    const size_t words = curve->point_words;
    ALIGNED limb rows[SECRET_ROWS * words], addend[words];
    limb room[curve->order_limbs];
    curve_from_affine(curve, rows, x, y);
    curve_odd_multiples_vartime(curve, rows, SECRET_ROWS);

    const struct recoding k = recode(curve, room, scalar, WIDTH);
    const bool tiny_order = curve->order_bits <= WIDTH + 2;
    for (size_t i = k.count; i-- > 0;) {
        const struct digit digit = digit_at(&k, i);
        limb *row = i + 1 == k.count ? point : addend;
        curve->lookup(row, rows, words, SECRET_ROWS, digit.index);
        curve->law->negate_if(curve, row, digit.negative);
        if (row == point)
            continue;
        curve->law->twice(curve, point, WIDTH);
        (i == 0 || tiny_order ? curve_add : curve->law->add)(curve, point, addend);
    }
}

/* The non-adjacent form: odd digits below 2^(WIDTH - 1), WIDTH places apart. Returns its length. */
static size_t non_adjacent_form_vartime(int8_t *digits, const limb *scalar, size_t bits)
{
    size_t length = 0;
    limb carry = 0;
    memset(digits, 0, bits + WIDTH);
    for (size_t at = 0; at < bits || carry != 0; at++) {
        const limb window =
            limbs_bits_at(scalar, divide_up(bits, LIMB_BITS), at) % (1 << WIDTH) + carry;
        if (window % 2 == 0)
            continue;
        carry = window >> (WIDTH - 1);
        digits[at] = (int8_t)((int)window - (int)(carry << WIDTH));
        length = at + 1;
        at += WIDTH - 1;
    }
    return length;
}

void curve_multiply_vartime(const struct curve *curve, limb *point, const limb *x, const limb *y,
                            const limb *scalar, size_t bits)
{
    if (curve->ladder != NULL) {
        ladder_multiply(curve, point, x, y, scalar, bits);
        return;
    }
    const size_t words = curve->point_words;
    ALIGNED limb rows[2][PUBLIC_ROWS * words]; /* positive, negative */
    curve_from_affine(curve, rows[0], x, y);
    curve_odd_multiples_vartime(curve, rows[0], PUBLIC_ROWS);
    limbs_copy(rows[1], rows[0], PUBLIC_ROWS * words);
    for (size_t i = 0; i < PUBLIC_ROWS; i++)
        curve->law->negate_if(curve, rows[1] + i * words, ~(limb)0);

    int8_t digits[bits + WIDTH];
    size_t top = non_adjacent_form_vartime(digits, scalar, bits);
    if (top-- == 0) {
        limbs_copy(point, rows[0], words);
        curve_add_vartime(curve, point, rows[1]);
        return;
    }
    limbs_copy(point, rows[0] + (size_t)(digits[top] / 2) * words, words);
    for (size_t at = top; at-- > 0;) {
        if (digits[at] == 0 && at > 0)
            continue;
        curve->law->twice(curve, point, top - at);
        top = at;
        if (digits[at] != 0)
            curve_add_vartime(curve, point,
                              rows[digits[at] < 0] + (size_t)abs(digits[at] / 2) * words);
    }
}

bool curve_has_order_vartime(const struct curve *curve, const limb *x, const limb *y)
{
    if (curve->ladder != NULL)
        return ladder_has_order_vartime(curve, x);
    const struct field *field = curve->field;
    ALIGNED limb point[curve->point_words], xvz[3][field->words];
    curve_multiply_vartime(curve, point, x, y, curve->order->limb, curve->order_bits);
    curve->law->project(curve, (limb *)xvz, point);
    /* Three zeros from a complete law show that a point of order 2 was involved. */
    return field_is_zero_vartime(field, xvz[2]) &&
           !(curve->law->complete && field_is_zero_vartime(field, xvz[1]));
}
