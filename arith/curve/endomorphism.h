/*
 * On y^2 = x^3 + B with P = 1 mod 3, the map (x, y) -> (zeta x, y) multiplies by a scalar lambda.
 * Writing k as k1 + k2 lambda halves the doublings (Gallant, Lambert and Vanstone).
 */
#ifndef ARITH_CURVE_ENDOMORPHISM_H
#define ARITH_CURVE_ENDOMORPHISM_H

#include "arith/curve/curve.h"

/* Q = alpha^2 - alpha beta + beta^2, and beta + alpha lambda = 0 mod Q. */
struct endomorphism {
    size_t bits;                    /* of k1 and k2 at most */
    limb *alpha, *beta;             /* order_limbs each */
    limb *alpha_share, *beta_share; /* each times 2^(64 (order_limbs + 1)) / Q, in a limb more */
    limb *zeta;
    size_t limbs;
    limb constants[]; /* those five */
};

/*
 * Sets curve->endomorphism if the curve has one. All of its points must have order Q, and (x, y)
 * is one of them. False if out of memory.
 */
bool curve_find_endomorphism_vartime(struct curve *curve, const struct field *scalars,
                                     const limb *x, const limb *y, struct work work);
/* The same from the constants that were found when building. */
bool curve_set_endomorphism(struct curve *curve, const limb *constants);

/* k1 and then k2, as odd magnitudes of order_limbs each, with masks for signs. In constant time. */
void endomorphism_split(const struct curve *curve, limb *halves, limb negative[2],
                        const limb *scalar, struct work work);

#endif
