/*
 * y^2 = x^3 + Ax + B over GF(P), with the products of one addition side by side in IFMA's lanes.
 * The complete formulas of Renes, Costello and Batina take three rounds, for any A and B, and
 * double a point as they add two:
 *
 *   xx = X1 X2    xy = X1 Y2 + X2 Y1    C = yy - (A zx + 3B zz)    X3 = xy C - yz F
 *   yy = Y1 Y2    yz = Y1 Z2 + Y2 Z1    D = yy + (A zx + 3B zz)    Y3 = E F + D C
 *   zz = Z1 Z2    zx = Z1 X2 + Z2 X1    E = 3xx + A zz             Z3 = yz D + xy E
 *                                       F = A xx + 3B zx - A^2 zz
 *
 * The coordinates are homogeneous, so a common factor does not matter. They therefore become field
 * elements as they are, although their Montgomery factor is another.
 *
 * Bounds, given 16P <= 2^(52n) and 256P <= R: a product is below 3P. A difference adds 6P first,
 * so X is below 9P, and Y and Z are at most 6P. The sum of two coordinates is the greatest
 * operand, below 15P, and (15P)^2/R + 2P is below 3P again.
 */
#include "arith/x86/curve_ifma.h"

#define INDEX(a, b, c, d, e, f) _mm512_setr_epi64(a, b, c, d, e, f, 0, 0)
#define PICK(vector, ...) _mm512_permutexvar_epi64(INDEX(__VA_ARGS__), vector)
#define PICK_IN(mask, vector, ...) _mm512_maskz_permutexvar_epi64(mask, INDEX(__VA_ARGS__), vector)

/* a + b, but a - b + 6P in the lanes of the mask. */
IFMA_KERNEL __m512i add_or_subtract(__m512i a, __m512i b, __mmask8 mask, limb bias)
{
    return _mm512_add_epi64(a, _mm512_mask_sub_epi64(b, mask, broadcast(bias), b));
}

/* Numbers that fit in the registers stay there. Larger ones lose nothing by a call. */
IFMA_KERNEL void multiply_in_round(const struct ifma_curve *kernel, __m512i *r, const __m512i *a,
                                   const __m512i *b, struct ifma_size size)
{
    if (size.n <= 5)
        ifma_multiply(r, &kernel->modulus, a, b, size);
    else
        kernel->multiply(r, &kernel->modulus, a, b);
}

/* X, Y, Z, X + Y, Y + Z, Z + X: Karatsuba's operands. */
IFMA_KERNEL void pair_up(__m512i *r, const __m512i *point, size_t n)
{
    UNROLLED
    for (size_t i = 0; i < n; i++)
        r[i] = _mm512_add_epi64(point[i], PICK_IN(CROSS_LANES, point[i], 0, 0, 0, 1, 2, 0));
    carry(r, n);
}

/* xx, yy, zz, xy, yz, zx. Without a second point, those of the first with itself. */
IFMA_KERNEL void first_round(const struct ifma_curve *kernel, __m512i *r, const __m512i *first,
                             const limb *second, struct ifma_size size)
{
    __m512i a[MAX_DIGITS], b[MAX_DIGITS];
    UNROLLED
    for (size_t i = 0; i < size.n; i++) {
        a[i] = first[i];
        b[i] = PICK(first[i], 0, 1, 2, 1, 2, 0);
    }
    if (second != NULL) {
        UNROLLED
        for (size_t i = 0; i < size.n; i++)
            b[i] = _mm512_loadu_si512(second + i * LANES);
        pair_up(a, a, size.n);
        pair_up(b, b, size.n);
    }
    multiply_in_round(kernel, r, a, b, size);
    UNROLLED
    for (size_t i = 0; i < size.n; i++) {
        const __m512i rest = second != NULL
                                 ? _mm512_sub_epi64(_mm512_sub_epi64(broadcast(kernel->bias[i]),
                                                                     PICK(r[i], 0, 0, 0, 0, 1, 2)),
                                                    PICK(r[i], 0, 0, 0, 1, 2, 0))
                                 : r[i];
        r[i] = _mm512_mask_add_epi64(r[i], CROSS_LANES, r[i], rest);
    }
    carry(r, size.n);
}

/* C, D, F, E, xy, yz. */
IFMA_KERNEL void second_round(const struct ifma_curve *kernel, __m512i *r, const __m512i *terms,
                              struct ifma_size size)
{
    __m512i a[MAX_DIGITS], scaled[MAX_DIGITS];
    UNROLLED
    for (size_t i = 0; i < size.n; i++)
        a[i] = PICK(terms[i], 5, 2, 0, 5, 2, 2);
    ifma_scale(scaled, &kernel->modulus, a, kernel->constants, size);
    UNROLLED
    for (size_t i = 0; i < size.n; i++) {
        const __m512i rest = _mm512_add_epi64(PICK_IN(0x0f, scaled[i], 0, 0, 3, 5, 0, 0),
                                              PICK_IN(0x07, scaled[i], 1, 1, 4, 0, 0, 0));
        const __m512i lead =
            _mm512_permutex2var_epi64(terms[i], INDEX(1, 1, LANES + 2, LANES + 6, 3, 4), scaled[i]);
        r[i] = add_or_subtract(lead, rest, 0x01, kernel->bias[i]);
    }
    carry(r, size.n);
}

IFMA_KERNEL void third_round(const struct ifma_curve *kernel, __m512i *point,
                             const __m512i *factors, struct ifma_size size)
{
    __m512i a[MAX_DIGITS], b[MAX_DIGITS], products[MAX_DIGITS];
    UNROLLED
    for (size_t i = 0; i < size.n; i++) {
        a[i] = PICK(factors[i], 4, 3, 5, 5, 1, 4);
        b[i] = PICK(factors[i], 0, 2, 1, 2, 0, 3);
    }
    multiply_in_round(kernel, products, a, b, size);
    UNROLLED
    for (size_t i = 0; i < size.n; i++)
        point[i] = add_or_subtract(PICK(products[i], 0, 1, 2, 0, 1, 2),
                                   PICK(products[i], 3, 4, 5, 3, 4, 5), X_LANES, kernel->bias[i]);
    carry(point, size.n);
}

/* Adds the second point, or doubles if it is NULL, so many times. */
IFMA_KERNEL void step(const struct curve *curve, limb *sum, const limb *second, size_t times,
                      struct ifma_size size)
{
    const struct ifma_curve *kernel = curve->kernel;
    __m512i point[MAX_DIGITS], terms[MAX_DIGITS], factors[MAX_DIGITS];
    UNROLLED
    for (size_t i = 0; i < size.n; i++)
        point[i] = _mm512_loadu_si512(sum + i * LANES);
    for (; times > 0; times--) {
        /* Constants are read where they are used; hoisted, they would only be spilled. */
        __asm__("" : "+r"(kernel));
        first_round(kernel, terms, point, second, size);
        second_round(kernel, factors, terms, size);
        third_round(kernel, point, factors, size);
    }
    UNROLLED
    for (size_t i = 0; i < size.n; i++)
        _mm512_storeu_si512(sum + i * LANES, point[i]);
}

TARGET_AVX512 static void from_entry(const struct curve *curve, limb *point, const limb *entry)
{
    const size_t words = curve->field->words, n = curve->point_words / LANES;
    for (size_t i = 0; i < n; i++) {
        const size_t at = i * DIGIT_BITS;
        __m512i lanes = broadcast(limbs_bits_at(curve->unit, words, at));
        lanes = _mm512_mask_mov_epi64(lanes, X_LANES, broadcast(limbs_bits_at(entry, words, at)));
        lanes = _mm512_mask_mov_epi64(lanes, Y_LANES,
                                      broadcast(limbs_bits_at(entry + words, words, at)));
        _mm512_storeu_si512(point + i * LANES, _mm512_and_si512(lanes, broadcast(digit_mask)));
    }
}

IFMA_KERNEL void negate_if(const struct curve *curve, limb *point, limb mask, size_t n)
{
    const struct ifma_curve *kernel = curve->kernel;
    __m512i digits[MAX_DIGITS];
    UNROLLED
    for (size_t i = 0; i < n; i++)
        digits[i] = add_or_subtract(_mm512_setzero_si512(), _mm512_loadu_si512(point + i * LANES),
                                    (__mmask8)(mask & Y_LANES), kernel->bias[i]);
    carry(digits, n);
    UNROLLED
    for (size_t i = 0; i < n; i++)
        _mm512_storeu_si512(point + i * LANES, digits[i]);
}

static void project(const struct curve *curve, limb *xvz, const limb *point, struct work work)
{
    const struct field *field = curve->field;
    const size_t n = curve->point_words / LANES;
    for (size_t lane = 0; lane < 3; lane++) {
        limb digits[MAX_DIGITS], integer[MAX_DIGITS];
        for (size_t i = 0; i < n; i++)
            digits[i] = point[i * LANES + lane];
        limbs_from_digits(integer, field->words + 1, digits, n, DIGIT_BITS);
        prime_field_reduce(field, xvz + lane * field->words, integer, field->words + 1, work);
    }
}

IFMA_KERNEL void multiply(__m512i *r, const struct ifma_modulus *modulus, const __m512i *a,
                          const __m512i *b, struct ifma_size size)
{
    __m512i product[MAX_DIGITS];
    ifma_multiply(product, modulus, a, b, size);
    carry(product, size.n);
    UNROLLED
    for (size_t i = 0; i < size.n; i++)
        r[i] = product[i];
}

struct sized_law {
    struct ifma_size size;
    lanes_multiply_fn *multiply;
    struct group_law law;
};

/* clang-format off */
#define DEFINE_LAW(name, n, steps, sparse)                                                         \
    TARGET_AVX512 static void multiply_##name(__m512i *r, const struct ifma_modulus *modulus,      \
                                              const __m512i *a, const __m512i *b)                  \
    { multiply(r, modulus, a, b, (struct ifma_size){n, steps, sparse}); }                          \
    TARGET_AVX512 static void step_##name(const struct curve *curve, limb *sum,                    \
                                          const limb *second, size_t times)                        \
    { step(curve, sum, second, times, (struct ifma_size){n, steps, sparse}); }                     \
    static void twice_##name(const struct curve *curve, limb *point, size_t times,                 \
                             struct work work)                                                     \
    { (void)work; step_##name(curve, point, NULL, times); }                                        \
    static void add_##name(const struct curve *curve, limb *sum, const limb *point,                \
                           struct work work)                                                       \
    { (void)work; step_##name(curve, sum, point, 1); }                                             \
    TARGET_AVX512 static void negate_if_##name(const struct curve *curve, limb *point, limb mask,  \
                                               struct work work)                                   \
    { (void)work; negate_if(curve, point, mask, n); }                                              \
    static const struct sized_law name = {                                                         \
        {n, steps, sparse}, multiply_##name,                                                       \
        {.from_entry = from_entry, .project = project, .negate_if = negate_if_##name,              \
         .twice = twice_##name, .add = add_##name, .add_entry = curve_add_entry_as_point,          \
         .sum_entries = ifma_sum_entries, .batch = LANES, .complete = true}};
/* clang-format on */

DEFINE_LAW(up_to_200, 4, 4, 0)
DEFINE_LAW(up_to_252, 5, 5, 0)
DEFINE_LAW(like_p256, 5, 6, 0x00d)
DEFINE_LAW(up_to_256, 5, 6, 0)
DEFINE_LAW(up_to_356, 7, 7, 0)
DEFINE_LAW(up_to_408, 8, 8, 0)
DEFINE_LAW(up_to_512, 10, 10, 0)
DEFINE_LAW(like_p521, 11, 11, 0x200)
DEFINE_LAW(up_to_564, 11, 11, 0)

/* The cheapest first. */
static const struct sized_law *const laws[] = {&up_to_200, &up_to_252, &like_p256,
                                               &up_to_256, &up_to_356, &up_to_408,
                                               &up_to_512, &like_p521, &up_to_564};

static void find_modulus(struct ifma_modulus *modulus, const struct prime_field *prime)
{
    const limb *p = prime->field.shape.p.limb;
    const size_t words = prime->field.words;
    limb multiple[MAX_DIGITS] = {1}, digits[MAX_DIGITS + 1];
    modulus->montgomery = prime->montgomery & digit_mask;
    multiple[words] = limbs_add_multiple(multiple, p, modulus->montgomery, words);
    limbs_to_digits(digits, MAX_DIGITS + 1, DIGIT_BITS, multiple, words + 1);
    limbs_copy(modulus->fold, digits + 1, MAX_DIGITS);
    limbs_to_digits(modulus->p, MAX_DIGITS, DIGIT_BITS, p, words);
}

static bool fits(struct ifma_size size, const struct ifma_modulus *modulus, size_t bits)
{
    bool sparse = modulus->montgomery == 1;
    for (size_t i = 0; i < MAX_DIGITS; i++)
        sparse &= modulus->fold[i] == 0 || (size.sparse >> i & 1) != 0;
    return bits + 4 <= size.n * DIGIT_BITS && bits + 8 <= size.steps * DIGIT_BITS &&
           (size.sparse == 0 || sparse);
}

static void set_constant(struct ifma_curve *kernel, const struct field *field, size_t lane,
                         const limb *c, struct work work)
{
    const limb digit = (limb)1 << DIGIT_BITS;
    limb radix[MAX_DIGITS], value[MAX_DIGITS], digits[MAX_DIGITS];
    prime_field_reduce(field, radix, &digit, 1, work);
    field->to_integer(field, value, c, work); /* an integer times an element is an integer again */
    for (size_t i = 0; i < CONSTANT_STEPS; i++)
        field_multiply(field, value, value, radix, work);
    for (size_t i = 0; i < kernel->n; i++, field_multiply(field, value, value, radix, work)) {
        limbs_to_digits(digits, kernel->n, DIGIT_BITS, value, field->words);
        for (size_t j = 0; j < kernel->n; j++)
            kernel->constants[i * kernel->n + j][lane] = (int64_t)digits[j];
    }
}

static void find_constants(struct ifma_curve *kernel, const struct curve *curve, struct work work)
{
    const struct field *field = curve->field;
    limb three[MAX_DIGITS], b3[MAX_DIGITS], minus_aa[MAX_DIGITS], bias[MAX_DIGITS] = {0};
    prime_field_reduce(field, three, &(const limb){3}, 1, work);
    field_multiply(field, b3, curve->b, three, work);
    field_square(field, minus_aa, curve->a, work);
    field_negate(field, minus_aa, minus_aa);
    const limb *const constants[] = {curve->a, b3, curve->a, b3, minus_aa, curve->a, three};
    for (size_t lane = 0; lane < sizeof constants / sizeof *constants; lane++)
        set_constant(kernel, field, lane, constants[lane], work);

    limbs_add_multiple(bias, field->shape.p.limb, 3, field->words + 1);
    limbs_to_digits(kernel->half_bias, kernel->n, DIGIT_BITS, bias, field->words + 1);
    limbs_add(bias, bias, bias, field->words + 1);
    limbs_to_digits(kernel->bias, kernel->n, DIGIT_BITS, bias, field->words + 1);
}

static void find_unit(struct ifma_curve *kernel, const struct field *field, size_t steps)
{
    limb r[MAX_DIGITS] = {0};
    r[steps * DIGIT_BITS / LIMB_BITS] = (limb)1 << (steps * DIGIT_BITS % LIMB_BITS);
    limbs_divide_vartime(NULL, r, MAX_DIGITS, field->shape.p.limb, field->words);
    limbs_copy(kernel->unit, r, field->words);
}

bool curve_use_ifma(struct curve *curve, struct work work)
{
    const struct field_shape *shape = &curve->field->shape;
    if (shape->degree != 1 || curve->equation != EC_WEIERSTRASS ||
        nat_bits_vartime(&shape->p) + 8 > (size_t)MAX_DIGITS * DIGIT_BITS)
        return true;
    struct ifma_modulus modulus;
    find_modulus(&modulus, as_prime(curve->field));
    const struct sized_law *const *chosen = laws;
    while (!fits((*chosen)->size, &modulus, as_prime(curve->field)->bits))
        chosen++;
    const size_t n = (*chosen)->size.n;
    struct ifma_curve *kernel =
        allocate_aligned(sizeof *kernel + n * n * sizeof *kernel->constants);
    if (kernel == NULL)
        return false;
    curve->kernel = kernel;
    kernel->n = n;
    kernel->modulus = modulus;
    kernel->multiply = (*chosen)->multiply;
    find_constants(kernel, curve, work);
    find_unit(kernel, curve->field, (*chosen)->size.steps);
    curve->affine_multiples = false;
    curve->unit = kernel->unit;
    curve->law = (*chosen)->law;
    curve->point_words = kernel->n * LANES;
    return true;
}
