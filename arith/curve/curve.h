/*
 * A curve over a field, with the group law that suits its equation and this CPU. A point is an
 * array of `point_words` limbs in the law's own coordinates, aligned for its vectors.
 */
#ifndef ARITH_CURVE_CURVE_H
#define ARITH_CURVE_CURVE_H

#include "arith/curve/lookup.h"
#include "arith/domain.h"
#include "arith/field/field.h"

struct curve;

typedef void curve_add_fn(const struct curve *curve, limb *sum, const limb *point,
                          struct work work);
/* Adds an entry, or its negation if the mask says so. */
typedef void add_entry_fn(const struct curve *curve, limb *sum, const limb *entry, limb negative,
                          struct work work);
typedef void twice_fn(const struct curve *curve, limb *point, size_t times, struct work work);

/*
 * The sum of a positive multiple of `batch` entries, each negated if its mask says so. No entry may
 * equal a sum of those before it, or the negation of one.
 */
typedef void sum_entries_fn(const struct curve *curve, limb *point, const limb *entries,
                            const limb *negative, size_t count, struct work work);

/*
 * All in constant time. A law describes a point by x and v, where v is y, or x + y/x on an
 * ordinary binary curve. An `entry` is those two field elements in a row, each times `unit`.
 */
struct group_law {
    void (*from_entry)(const struct curve *curve, limb *point, const limb *entry);
    /* Three field elements X, V and Z, with x = X/Z and v = V/Z; Z = 0 at infinity. */
    void (*project)(const struct curve *curve, limb *xvz, const limb *point, struct work work);
    void (*negate_if)(const struct curve *curve, limb *point, limb mask, struct work work);
    twice_fn *twice; /* times > 0 */
    /*
     * Unless the law is complete, its points are three field elements, neither operand may be
     * infinity, and equal operands give three zeros. curve_add mends both.
     */
    curve_add_fn *add;
    add_entry_fn *add_entry;
    sum_entries_fn *sum_entries; /* where that beats adding them one by one, else NULL */
    size_t batch;
    size_t work_limbs; /* that an operation takes beyond a few points and elements */
    /* No exceptions in a group of odd order. Outside one, three zeros may come, and then stay. */
    bool complete;
};

/* The values of A that save multiplications. */
enum coefficient_kind {
    COEFFICIENT_ANY,
    COEFFICIENT_ZERO,
    COEFFICIENT_ONE,
    COEFFICIENT_MINUS_THREE
};

/* What an addition knows of its second operand's Z. */
enum second_z {
    Z_ANY,
    Z_ONE
};

/* See ladder.h. */
typedef void ladder_fn(const struct curve *curve, limb *state, const limb *x, const limb *scalar,
                       size_t bits, struct work work);

struct curve {
    const struct field *field;
    enum ec_equation equation;
    struct group_law law;
    size_t point_words;
    bool affine_multiples; /* a point's multiples are worth the inversion that makes them entries */
    const limb *unit;      /* 1, or what takes an element to a tuned law's Montgomery form */
    lookup_fn *lookup;
    ladder_fn *ladder;                 /* on ordinary binary curves, else NULL */
    void *kernel;                      /* a tuned law's constants, for free() */
    struct endomorphism *endomorphism; /* or NULL */

    const struct nat *order; /* of the subgroup that secret scalars act on */
    size_t order_bits;
    size_t order_limbs;

    bool characteristic_three;
    enum coefficient_kind a_kind;
    limb *a, *b, *c;
    limb *fourth_root_of_b; /* for the ladder */
    ALIGNED limb storage[];
};

/* The field and the parameters outlive the curve. NULL if out of memory. */
struct curve *curve_new(const struct field *field, const struct ec_parameters *parameters,
                        enum backend backend);
void curve_free(struct curve *curve);

/* Enough working memory for any function in this folder that does not open its own. */
size_t curve_work_limbs(const struct curve *curve);
/* About the nanoseconds for each bit of a scalar in a multiplication, for budgets. */
size_t curve_cost_per_bit(const struct curve *curve);

static inline limb *curve_take(const struct curve *curve, struct work *work)
{
    return work_take(work, curve->point_words);
}

/* On an ordinary binary curve x must not be 0, which is the point of order 2. */
void curve_from_affine(const struct curve *curve, limb *point, const limb *x, const limb *y,
                       struct work work);
/* Returns a mask that is true, with x = 0, for the point at infinity. */
limb curve_to_affine(const struct curve *curve, limb *x, limb *y, const limb *point,
                     struct work work);
/* The same from what `project` gave, with Z inverted. */
void curve_from_projection(const struct curve *curve, limb *x, limb *y, const limb *xvz,
                           struct work work);

/* sum += point, for any two points of a group of odd order. */
curve_add_fn curve_add, curve_add_vartime;

/* Whether a point of a law that is not complete has Z = 0, or three zeros. */
limb curve_infinity_mask(const struct curve *curve, const limb *point, struct work work);
limb curve_all_zero_mask(const struct curve *curve, const limb *point, struct work work);

/* For the laws with no quicker way to add an entry. */
add_entry_fn curve_add_entry_as_point;

/* r = A a */
void curve_times_a(const struct curve *curve, limb *r, const limb *a, struct work work);

/* For the laws whose points are three field elements. */
void curve_triple_from_entry(const struct curve *curve, limb *point, const limb *entry);
void curve_triple_project(const struct curve *curve, limb *xvz, const limb *point,
                          struct work work);

extern const struct group_law jacobian_law, lambda_law, supersingular_law;

#endif
