/*
 * y^2 + xy = x^3 + Ax^2 + B in the lambda coordinates of Oliveira, Lopez, Aranha and
 * Rodriguez-Henriquez ("Two is the fastest prime"): x = X/Z, x + y/x = L/Z. They cannot hold the
 * point of order 2, so points of unknown order go through the ladder instead.
 */
#include "arith/curve/formula.h"
#include "arith/curve/ladder.h"

void lambda_from_homogeneous(const struct field *field, limb *point, const limb *x, const limb *y,
                             const limb *z)
{
    limb *l = point + field->words;
    SQR(point, x);
    MUL(l, y, z);
    ADD(l, l, point);
    MUL(l + field->words, x, z);
}

static void twice(const struct curve *curve, limb *point, size_t times)
{
    const struct field *field = curve->field;
    limb *x = point, *l = x + field->words, *z = l + field->words;
    limb t[field->words], lz[field->words], zz[field->words];
    for (; times > 0; times--) {
        MUL(lz, l, z);
        SQR(zz, z);
        SQR(l, l);
        curve_times_a(curve, t, zz);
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

KERNEL void add_with(const struct curve *curve, limb *sum, const limb *point, enum second_z known)
{
    const struct field *field = curve->field;
    limb *x = sum, *l = x + field->words, *z = l + field->words;
    const limb *x2 = point, *l2 = x2 + field->words, *z2 = l2 + field->words;
    limb room[5][field->words];
    limb *a = room[0], *b = room[1], *v = room[2];

    MUL(v, x2, z);
    MUL(a, l2, z);
    const limb *u = times_z(field, room[3], x, z2, known);
    ADD(b, u, v);
    ADD(a, a, times_z(field, room[4], l, z2, known));
    ADD(l, l, z);
    SQR(b, b);
    MUL(v, v, a);
    MUL(x, u, a);
    MUL(a, a, b);
    const limb *ab = times_z(field, a, a, z2, known);
    ADD(b, b, v);
    MUL(x, x, v);
    SQR(b, b);
    MUL(z, z, ab);
    MUL(l, l, ab);
    ADD(l, l, b);
}

static void add(const struct curve *curve, limb *sum, const limb *point)
{
    add_with(curve, sum, point, Z_ANY);
}

static void add_entry(const struct curve *curve, limb *sum, const limb *point)
{
    add_with(curve, sum, point, Z_ONE);
}

/* Negation adds 1 to lambda. */
static void negate_if(const struct curve *curve, limb *point, limb mask)
{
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
