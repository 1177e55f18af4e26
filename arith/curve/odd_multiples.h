/* The rows that a signed odd digit picks from: 1, 3, 5, ... times a public point. */
#ifndef ARITH_CURVE_ODD_MULTIPLES_H
#define ARITH_CURVE_ODD_MULTIPLES_H

#include "arith/curve/curve.h"

enum {
    MOST_ROWS = 16 /* of odd_multiples_vartime */
};

struct multiples {
    const limb *rows;
    size_t words; /* of a row */
    bool affine;  /* rows are entries, not points */
};

/*
 * Takes room for the rows of (x, y) in multiples[0], and for `terms` = 2 also for those of its
 * endomorphic image in multiples[1].
 */
void odd_multiples_vartime(const struct curve *curve, struct multiples *multiples, size_t terms,
                           const limb *x, const limb *y, size_t count, struct work *work);

/* Always as entries, for a point of odd order above 2 count, with working memory beyond a curve's.
 */
void odd_entries_vartime(const struct curve *curve, limb *entries, const limb *point, size_t count,
                         struct work work);
size_t odd_entries_work_limbs(const struct curve *curve, size_t count);

/* point = row, negated if the mask says so. */
static inline void row_to_point(const struct curve *curve, limb *point,
                                const struct multiples *multiples, const limb *row, limb negative,
                                struct work work)
{
    if (multiples->affine)
        curve->law.from_entry(curve, point, row);
    else
        limbs_copy(point, row, multiples->words);
    curve->law.negate_if(curve, point, negative, work);
}

#endif
