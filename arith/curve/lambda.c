/*
 * y^2 + xy = x^3 + Ax^2 + B in the lambda coordinates of Oliveira, Lopez, Aranha and
 * Rodriguez-Henriquez ("Two is the fastest prime"): x = X/Z, x + y/x = L/Z. They cannot hold the
 * point of order 2, so points of unknown order go through the ladder instead.
 */
#include "arith/curve/formula.h"
#include "arith/curve/ladder.h"

void lambda_from_homogeneous(const struct field *field, limb *point, const limb *x, const limb *y,
                             const limb *z, struct work work)
{
    limb *l = point + field->words;
    SQR(point, x);
    MUL(l, y, z);
    ADD(l, l, point);
    MUL(l + field->words, x, z);
}

static void twice(const struct curve *curve, limb *point, size_t times, struct work work)
{
    const struct field *field = curve->field;
    limb *x = point, *l = x + field->words, *z = l + field->words;
    TEMPORARY(t);
    TEMPORARY(lz);
    TEMPORARY(zz);
    for (; times > 0; times--) {
        MUL(lz, l, z);
        SQR(zz, z);
        SQR(l, l);
        curve_times_a(curve, t, zz, work);
        ADD(t, t, l);
        ADD(t, t, lz); /* T = L^2 + LZ + AZ^2 */
        MUL(l, x, z);
        SQR(x, t);
        MUL(z, t, zz);
        MUL(t, t, lz);
        SQR(l, l);
        ADD(t, t, x);
        ADD(t, t, z);
        ADD(l, l, t);
    }
}

/* a z, in `room` unless z is known to be 1. */
KERNEL const limb *times_z(const struct field *field, limb *room, const limb *a, const limb *z,
                           enum second_z known, struct work work)
{
    if (known == Z_ONE)
        return a;
    MUL(room, a, z);
    return room;
}

/* Negation adds 1 to lambda, so the mask applies to an entry alone. */
KERNEL void add_with(const struct curve *curve, limb *sum, const limb *point, limb negative,
                     enum second_z known, struct work work)
{
    const struct field *field = curve->field;
    limb *x = sum, *l = x + field->words, *z = l + field->words;
    const limb *x2 = point, *l2 = x2 + field->words, *z2 = l2 + field->words;
    TEMPORARY(a);
    TEMPORARY(b);
    TEMPORARY(v);
    TEMPORARY(room);

    MUL(v, x2, z);
    MUL(a, l2, z);
    for (size_t i = 0; known == Z_ONE && i < field->words; i++)
        a[i] ^= z[i] & negative;
    ADD(a, a, times_z(field, room, l, z2, known, work));
    const limb *u = times_z(field, room, x, z2, known, work);
    ADD(b, u, v);
    ADD(l, l, z);
    SQR(b, b);
    MUL(v, v, a);
    MUL(x, u, a);
    MUL(a, a, b);
    const limb *ab = times_z(field, a, a, z2, known, work);
    ADD(b, b, v);
    MUL(x, x, v);
    SQR(b, b);
    MUL(z, z, ab);
    MUL(l, l, ab);
    ADD(l, l, b);
}

static void add(const struct curve *curve, limb *sum, const limb *point, struct work work)
{
    add_with(curve, sum, point, 0, Z_ANY, work);
}

static void add_entry(const struct curve *curve, limb *sum, const limb *entry, limb negative,
                      struct work work)
{
    add_with(curve, sum, entry, negative, Z_ONE, work);
}

static void negate_if(const struct curve *curve, limb *point, limb mask, struct work work)
{
    (void)work;
    const size_t words = curve->field->words;
    for (size_t i = 0; i < words; i++)
        point[words + i] ^= point[2 * words + i] & mask;
}

const struct group_law lambda_law = {
    .from_entry = curve_triple_from_entry,
    .project = curve_triple_project,
    .negate_if = negate_if,
    .twice = twice,
    .add = add,
    .add_entry = add_entry,
};
