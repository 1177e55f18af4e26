/*
 * y^2 = x^3 - 3x + B in homogeneous coordinates, with four products at a time in AVX2's lanes. A
 * point is one number of digits_kernel.h with the lanes X, Y, Z, and 0, all tight.
 *
 * The including file defines LIMBS, the length of P; `prime_digits`, which start with -1; and
 *
 *   multiply(r, a, b, scratch)   r = ab, tight, for a of size 3 and a tight b, in SCRATCH_VECTORS
 *   from_limbs(r, limbs)         field elements as numbers of size 3; it may spoil the limbs
 *
 * A common factor of the coordinates does not matter. They therefore become field elements again
 * as they are, although their Montgomery factor is another.
 */
#include "arith/curve/curve.h"
#include "arith/field/prime.h"
#include "arith/x86/sum_kernel.h"

enum lane {
    X,
    Y,
    Z,
    NONE
};

#define PICK(vector, a, b, c, d)                                                                   \
    ((packed)_mm256_permute4x64_epi64((__m256i)(vector), (a) | (b) << 2 | (c) << 4 | (d) << 6))
/* The lanes marked 1 come from the second vector. */
#define MERGE(first, second, a, b, c, d)                                                           \
    ((packed)_mm256_blend_epi32((__m256i)(first), (__m256i)(second),                               \
                                (a)*3 | (b)*12 | (c)*48 | (d)*192))
#define SIGNS(vector, a, b, c, d)                                                                  \
    ((packed)_mm256_sign_epi32((__m256i)(vector), (__m256i)(packed){a, a, b, b, c, c, d, d}))

#define NUMBER(name) packed *const name = (packed *)work_take(&work, NUMBER_LIMBS)
#define EACH_VECTOR(i)                                                                             \
    UNROLLED                                                                                       \
    for (size_t i = 0; (i) < VECTORS; (i)++)
#define MUL(r, a, b) multiply(r, a, b, scratch)
#define SCRATCH packed *const scratch = (packed *)work_take(&work, (size_t)LANES * SCRATCH_VECTORS)

LANES_KERNEL packed thrice(packed a)
{
    return a + a + a;
}

static int64_t digit_in_lane(const limb *number, size_t lane, size_t i)
{
    return (int32_t)(number[i % VECTORS * LANES + lane] >> (i / VECTORS * 32));
}

/* A tight multiple kP has k times the digits of P, as those of the difference are below the radix.
 */
static limb zero_mask(const limb *number, size_t lane)
{
    const int64_t minus_k = digit_in_lane(number, lane, 0);
    int64_t differs = 0;
    UNROLLED
    for (size_t i = 1; i < DIGITS; i++)
        differs |= digit_in_lane(number, lane, i) + minus_k * prime_digits[i];
    return mask_if_zero((limb)differs);
}

/*
 * Three rounds:   w = 3 (X - Z)(X + Z)    R = Y s     X3 = (w^2 - 2B) s
 *                 s = 2YZ                 B = m s     Y3 = (3B - w^2) w - 2R^2
 *                 m = 2XY                             Z3 = s^3
 *
 * They take infinity to three zeros, so a run that starts there is undone.
 */
TARGET_ADX static void twice(const struct curve *curve, limb *limbs, size_t times, struct work work)
{
    (void)curve;
    NUMBER(point);
    NUMBER(a);
    NUMBER(b);
    NUMBER(first);
    SCRATCH;
    const packed *from = (const packed *)limbs;
    for (; times > 0; times--, from = point) { /* Y has size 2 between doublings */
        EACH_VECTOR (i) {
            const packed zzx = PICK(from[i], Z, Z, X, NONE), xyy = PICK(from[i], X, Y, Y, NONE);
            a[i] = zzx + MERGE(zzx, xyy, 1, 0, 0, 0);
            b[i] = MERGE(xyy, thrice(xyy - zzx), 1, 0, 0, 0);
        }
        tighten(b);
        MUL(first, a, b); /* w, s, m */
        EACH_VECTOR (i) {
            a[i] = MERGE(first[i], PICK(from[i], Y, Y, Y, Y), 0, 0, 0, 1);
            b[i] = PICK(first[i], 0, 1, 1, 1);
        }
        MUL(a, a, b); /* w^2, s^2, B, R */
        EACH_VECTOR (i) {
            const packed ww = PICK(a[i], 0, 0, 1, 3), bb = PICK(a[i], 2, 2, 2, 3);
            b[i] = MERGE(PICK(first[i], 1, 0, 1, 1), a[i], 0, 0, 0, 1);
            a[i] = SIGNS(ww, 1, -1, 1, 1) + SIGNS(bb + bb, -1, 1, 0, 0) + SIGNS(bb, 0, 1, 0, 1);
        }
        tighten(a);
        MUL(point, a, b);
        EACH_VECTOR (i)
            point[i] -= MERGE(PICK(point[i], 3, 3, 3, 3), (packed){0}, 1, 0, 1, 0);
    }
    tighten(point);
    const packed keep = (packed)((column){0} + zero_mask(limbs, Z));
    EACH_VECTOR (i)
        ((packed *)limbs)[i] = (((packed *)limbs)[i] & keep) | (point[i] & ~keep);
}

/*
 * The complete formulas of Renes, Costello and Batina, named as in curve_ifma.c, in four rounds:
 *
 *   C = yy + 3zx - 3B zz    E = 3 (xx - zz)
 *   D = yy - 3zx + 3B zz    F = 3B zx - 3 (xx + 3zz)
 */
TARGET_ADX static void add(const struct curve *curve, limb *sum, const limb *other,
                           struct work work)
{
    const packed *b3 = curve->kernel, *second = (const packed *)other;
    packed *point = (packed *)sum;
    NUMBER(a);
    NUMBER(b);
    NUMBER(straight);
    NUMBER(small);
    NUMBER(cross);
    NUMBER(factors);
    SCRATCH;
    EACH_VECTOR (i) {
        a[i] = PICK(point[i], X, Y, Z, Z) + PICK(point[i], NONE, NONE, NONE, X);
        b[i] = PICK(second[i], X, Y, Z, Z) + PICK(second[i], NONE, NONE, NONE, X);
    }
    tighten(b);
    MUL(straight, a, b); /* xx, yy, zz, zx + zz + xx */
    EACH_VECTOR (i) {
        const packed xx = PICK(straight[i], 0, 0, 0, 0), zz = PICK(straight[i], 2, 2, 2, 2);
        const packed zx = PICK(straight[i], 3, 3, 3, 3) - xx - zz;
        small[i] = MERGE(zx, xx + MERGE(-zz, thrice(zz), 0, 0, 0, 1), 0, 0, 1, 1);
        a[i] = MERGE(PICK(point[i], X, Y, Y, Y) + PICK(point[i], Y, Z, Z, Z),
                     MERGE(zz, zx, 0, 0, 0, 1), 0, 0, 1, 1);
        b[i] = MERGE(second[i] + PICK(second[i], Y, Z, Z, Z), b3[i], 0, 0, 1, 1);
    }
    tighten(small); /* zx, zx, xx - zz, xx + 3zz */
    tighten(b);
    MUL(cross, a, b); /* xy + xx + yy, yz + yy + zz, 3B zz, 3B zx */
    EACH_VECTOR (i) {
        factors[i] = SIGNS(thrice(small[i]), 1, -1, 1, -1) +
                     SIGNS(PICK(cross[i], 2, 2, 2, 3), -1, 1, 0, 1) +
                     SIGNS(PICK(straight[i], 1, 1, 1, 1), 1, 1, 0, 0);
        cross[i] -= straight[i] + PICK(straight[i], 1, 2, 2, 2); /* xy, yz */
    }
    tighten(factors); /* C, D, E, F */
    EACH_VECTOR (i) {
        a[i] = SIGNS(MERGE(PICK(cross[i], 0, 0, 1, 1), factors[i], 0, 1, 0, 0), 1, 1, 1, 0);
        b[i] = PICK(factors[i], 0, 0, 1, 1);
    }
    MUL(point, a, b); /* xy C, D C, yz D */
    EACH_VECTOR (i) {
        a[i] = SIGNS(MERGE(PICK(cross[i], 1, 1, 0, 0), PICK(factors[i], 2, 2, 2, 2), 0, 1, 0, 0),
                     -1, 1, 1, 0);
        b[i] = PICK(factors[i], 3, 3, 2, 2);
    }
    MUL(a, a, b); /* -yz F, E F, xy E */
    EACH_VECTOR (i)
        point[i] += a[i];
    tighten(point);
}

/* Four field elements, one to each lane. */
TARGET_ADX static void load(packed *r, const limb *a, const limb *b, const limb *c, const limb *d)
{
    column limbs[LIMBS + 1];
    UNROLLED
    for (size_t i = 0; i < LIMBS; i++)
        limbs[i] = (column){a[i], b[i], c[i], d[i]};
    limbs[LIMBS] = (column){0};
    from_limbs(r, limbs);
    tighten(r);
}

static void from_entry(const struct curve *curve, limb *point, const limb *entry)
{
    load((packed *)point, entry, entry + LIMBS, curve->field->one, curve->field->zero);
}

LANES_KERNEL void negate_lanes(packed *r, column mask)
{
    EACH_VECTOR (i)
        r[i] = (r[i] ^ (packed)mask) - (packed)mask;
}

TARGET_ADX static void negate_if(const struct curve *curve, limb *point, limb mask,
                                 struct work work)
{
    (void)curve, (void)work;
    negate_lanes((packed *)point, (column){0, mask, 0, 0});
}

/* A coordinate is above -4P. */
static void project(const struct curve *curve, limb *xvz, const limb *point, struct work work)
{
    limb *digits = work_take(&work, DIGITS), *integer = work_take(&work, LIMBS + 1);
    for (size_t lane = X; lane <= Z; lane++) {
        int64_t carry = 0;
        for (size_t i = 0; i < DIGITS; i++, carry >>= DIGIT_BITS) {
            carry += digit_in_lane(point, lane, i) + 4 * (int64_t)prime_digits[i];
            digits[i] = (limb)(i + 1 < DIGITS ? carry & DIGIT_MASK : carry);
        }
        limbs_from_digits(integer, LIMBS + 1, digits, DIGITS, DIGIT_BITS);
        prime_field_reduce(curve->field, xvz + lane * LIMBS, integer, LIMBS + 1, work);
    }
}

TARGET_ADX static void load_entries(packed *x, packed *y, const limb *entries, const limb *negative)
{
    const size_t stride = (size_t)2 * LIMBS;
    for (size_t half = 0; half < 2; half++, entries += LIMBS)
        load(half == 0 ? x : y, entries, entries + stride, entries + 2 * stride,
             entries + 3 * stride);
    negate_lanes(y, (column)_mm256_loadu_si256((const void *)negative));
}

#define LINEAR(r, expression, taken)                                                               \
    do {                                                                                           \
        EACH_VECTOR (i)                                                                            \
            (r)[i] = (expression);                                                                 \
        tighten(r);                                                                                \
    } while (0)

TARGET_ADX static void add_entries(packed *x, packed *y, packed *z, const limb *entries,
                                   const limb *negative, struct work work)
{
    NUMBER(u);
    NUMBER(v);
    NUMBER(r);
    NUMBER(a);
    NUMBER(cube);
    SCRATCH;
    load_entries(v, u, entries, negative);
    ADD_ENTRIES_TO_SUMS();
}

static void sum_entries(const struct curve *curve, limb *point, const limb *entries,
                        const limb *negative, size_t count, struct work work)
{
    const limb *one = curve->field->one;
    limb *x = curve_take(curve, &work), *y = curve_take(curve, &work),
         *z = curve_take(curve, &work);
    load_entries((packed *)x, (packed *)y, entries, negative);
    load((packed *)z, one, one, one, one);
    for (size_t done = LANES; done < count; done += LANES)
        add_entries((packed *)x, (packed *)y, (packed *)z, entries + done * 2 * LIMBS,
                    negative + done, work);

    limb *addend = curve_take(curve, &work);
    for (size_t lane = 0; lane < LANES; lane++) {
        limb *to = lane == 0 ? point : addend;
        for (size_t i = 0; i < NUMBER_LIMBS; i += LANES) {
            to[i + X] = x[i + lane];
            to[i + Y] = y[i + lane];
            to[i + Z] = z[i + lane];
            to[i + NONE] = 0;
        }
        if (lane > 0)
            add(curve, point, addend, work);
    }
}

/* False if out of memory. */
static bool use_lanes(struct curve *curve, const limb *p, struct work work)
{
    const struct field *field = curve->field;
    if (curve->equation != EC_WEIERSTRASS || !field_has_prime(field, p, LIMBS) ||
        curve->a_kind != COEFFICIENT_MINUS_THREE)
        return true;
    curve->kernel = allocate_aligned(NUMBER_LIMBS * sizeof(limb));
    if (curve->kernel == NULL)
        return false;
    limb *b3 = field_take(field, &work);
    field_add(field, b3, curve->b, curve->b);
    field_add(field, b3, b3, curve->b);
    load(curve->kernel, b3, b3, b3, b3);
    curve->affine_multiples = false;
    curve->point_words = NUMBER_LIMBS;
    curve->law = (struct group_law){.from_entry = from_entry,
                                    .project = project,
                                    .negate_if = negate_if,
                                    .twice = twice,
                                    .add = add,
                                    .add_entry = curve_add_entry_as_point,
                                    .sum_entries = sum_entries,
                                    .batch = LANES,
                                    .work_limbs = 6 * work_span(NUMBER_LIMBS) +
                                                  work_span((size_t)LANES * SCRATCH_VECTORS),
                                    .complete = true};
    return true;
}
