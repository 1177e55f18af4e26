#include "arith/curve/multiply.h"

#include "arith/curve/endomorphism.h"
#include "arith/curve/ladder.h"
#include "arith/curve/odd_multiples.h"
#include "arith/curve/recoding.h"

enum {
    WIDTH = 5,
    ROWS = 1 << (WIDTH - 1),
    MAX_TERMS = 2
};
_Static_assert((int)ROWS <= (int)MOST_ROWS, "working memory has room for the rows");

/*
 * Whether an addition before the last digit's might meet equal or opposite points.
 *
 * With one term, the sum before each addition is a multiple of 2^WIDTH and the digit is odd, so
 * their magnitudes would have to add up to Q. That takes a Q within reach of two digits.
 *
 * With two, the sum and the addend differ by a + b lambda for an odd a. That is 0 only if Q divides
 * a^2 - ab + b^2, so only if a or b reaches sqrt(Q/3). Before the last digit both are below
 * 4 sqrt(Q)/2^WIDTH + 2^(WIDTH + 1), which is less once Q has 16 bits.
 */
static bool may_meet_early(const struct curve *curve, size_t terms)
{
    return curve->order_bits <= (terms == 1 ? WIDTH + 2 : 16);
}

void curve_multiply(const struct curve *curve, limb *point, const limb *x, const limb *y,
                    const limb *scalar, struct work work)
{
    if (curve->ladder != NULL) {
        ladder_multiply(curve, point, x, y, scalar, curve->order_bits, work);
        return;
    }
    const size_t n = curve->order_limbs, terms = curve->endomorphism != NULL ? 2 : 1;
    limb *room = work_take(&work, terms * n);
    struct recoding k[MAX_TERMS];
    if (terms == 2) {
        limb negative[MAX_TERMS];
        endomorphism_split(curve, room, negative, scalar, work);
        for (size_t term = 0; term < terms; term++)
            k[term] =
                (struct recoding){room + term * n, n, WIDTH,
                                  divide_up(curve->endomorphism->bits, WIDTH), negative[term]};
    } else {
        k[0] = recode(curve, room, scalar, WIDTH);
    }
    struct multiples multiples[MAX_TERMS];
    odd_multiples_vartime(curve, multiples, terms, x, y, ROWS, &work);

    limb *row = curve_take(curve, &work), *addend = curve_take(curve, &work);
    for (size_t i = k[0].count; i-- > 0;)
        for (size_t term = 0; term < terms; term++) {
            const struct multiples *from = &multiples[term];
            const struct digit digit = digit_at(&k[term], i);
            curve->lookup(row, from->rows, from->words, ROWS, digit.index);
            if (term == 0 && i + 1 == k[0].count) {
                row_to_point(curve, point, from, row, digit.negative, work);
                continue;
            }
            if (term == 0)
                curve->law.twice(curve, point, WIDTH, work);
            if (i == 0 || may_meet_early(curve, terms)) {
                row_to_point(curve, addend, from, row, digit.negative, work);
                curve_add(curve, point, addend, work);
            } else if (from->affine) {
                curve->law.add_entry(curve, point, row, digit.negative, work);
            } else {
                curve->law.negate_if(curve, row, digit.negative, work);
                curve->law.add(curve, point, row, work);
            }
        }
}
