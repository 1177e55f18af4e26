/* Straus's method: non-adjacent forms side by side, which share one run of doublings. */
#include "arith/curve/public_products.h"

#include "arith/curve/endomorphism.h"
#include "arith/curve/ladder.h"
#include "arith/curve/odd_multiples.h"

#include <stdlib.h>

enum {
    FRESH_WIDTH = 5,
    FRESH_ROWS = 1 << (FRESH_WIDTH - 2),
    MAX_TERMS = 4
};

/*
 * A scalar's digits and the rows that they pick. Digits beyond the run of doublings wrap around,
 * and each time they do, their rows lie `stride` limbs further on in a table.
 */
struct term {
    int8_t *digits;
    size_t length;
    struct multiples multiples;
    size_t stride;
};

struct sum {
    struct term terms[MAX_TERMS];
    size_t count;
    size_t span; /* of the run of doublings */
};

/* bits + 1 digits, zero or odd and below 2^(width - 1), and `width` places apart at least. */
static struct term *add_digits_vartime(struct sum *sum, const limb *scalar, size_t bits,
                                       size_t width, bool negate, struct work *work)
{
    struct term *term = &sum->terms[sum->count++];
    *term = (struct term){.digits = (int8_t *)work_take_zeros(work, bits / sizeof(limb) + 1),
                          .length = bits + 1};
    limb carry = 0;
    for (size_t at = 0; at < bits || carry != 0;) {
        const limb rest = limbs_bits_at(scalar, divide_up(bits, LIMB_BITS), at);
        const limb window = rest % ((limb)1 << width) + carry;
        if (window % 2 == 0) { /* so the bits that equal the carry are all zero digits */
            at += (size_t)__builtin_ctzll((rest ^ (0 - carry)) | (limb)1 << 63);
            continue;
        }
        carry = window >> (width - 1);
        const int digit = (int)window - (int)(carry << width);
        CHECK(at <= bits);
        term->digits[at] = (int8_t)(negate ? -digit : digit);
        at += width;
    }
    return term;
}

/* A scalar of the order's length splits in two where there is an endomorphism. */
static void add_fresh_terms_vartime(const struct curve *curve, struct sum *sum,
                                    const struct product *product, size_t bits, struct work *work)
{
    const size_t terms = curve->endomorphism != NULL && bits == curve->order_bits ? 2 : 1;
    const limb *parts = product->scalar;
    limb negative[2] = {0, 0};
    if (terms == 2) {
        limb *halves = work_take(work, 2 * curve->order_limbs);
        endomorphism_split(curve, halves, negative, product->scalar, *work);
        parts = halves;
        bits = curve->endomorphism->bits;
    }
    struct multiples multiples[2];
    odd_multiples_vartime(curve, multiples, terms, product->x, product->y, FRESH_ROWS, work);
    for (size_t i = 0; i < terms; i++)
        add_digits_vartime(sum, parts + i * curve->order_limbs, bits, FRESH_WIDTH, negative[i] != 0,
                           work)
            ->multiples = multiples[i];
    sum->span = bits + 1;
}

/* The span is a multiple of the table's spacing. */
static void add_table_term_vartime(const struct curve *curve, struct sum *sum,
                                   const struct product *product, struct work *work)
{
    const struct table *table = product->table;
    struct term *term =
        add_digits_vartime(sum, product->scalar, curve->order_bits, table->width + 1, false, work);
    term->multiples = (struct multiples){table->entries, 2 * curve->field->words, true};
    term->stride = sum->span / table->spacing * table_window_words(curve, table->width);
}

static void add_row_vartime(const struct curve *curve, limb *sum, const struct multiples *multiples,
                            const limb *row, limb negative, struct work work)
{
    const struct group_law *law = &curve->law;
    if (!multiples->affine && negative == 0) {
        curve_add_vartime(curve, sum, row, work);
    } else if (!multiples->affine || law->complete || curve_infinity_mask(curve, sum, work) != 0) {
        limb *addend = curve_take(curve, &work);
        row_to_point(curve, addend, multiples, row, negative, work);
        curve_add_vartime(curve, sum, addend, work);
    } else {
        law->add_entry(curve, sum, row, negative, work);
        if (curve_infinity_mask(curve, sum, work) != 0 &&
            curve_all_zero_mask(curve, sum, work) != 0) {
            row_to_point(curve, sum, multiples, row, negative, work);
            law->twice(curve, sum, 1, work);
        }
    }
}

static void evaluate_vartime(const struct curve *curve, limb *point, const struct sum *sum,
                             struct work work)
{
    bool started = false;
    size_t owed = 0; /* doublings, which are cheaper in a run */
    for (size_t offset = sum->span; offset-- > 0;) {
        owed += started;
        for (const struct term *term = sum->terms; term < sum->terms + sum->count; term++)
            for (size_t at = offset, skipped = 0; at < term->length;
                 at += sum->span, skipped += term->stride) {
                const int digit = (int)term->digits[at];
                if (digit == 0)
                    continue;
                const struct multiples *from = &term->multiples;
                const limb *row = from->rows + skipped + (size_t)abs(digit) / 2 * from->words;
                if (owed > 0)
                    curve->law.twice(curve, point, owed, work);
                (started ? add_row_vartime : row_to_point)(curve, point, from, row,
                                                           0 - (limb)(digit < 0), work);
                started = true;
                owed = 0;
            }
    }
    if (owed > 0)
        curve->law.twice(curve, point, owed, work);
    if (!started) { /* infinity, in whatever form the law gives it */
        const struct multiples *from = &sum->terms[0].multiples;
        row_to_point(curve, point, from, from->rows, 0, work);
        add_row_vartime(curve, point, from, from->rows, ~(limb)0, work);
    }
}

void curve_multiply_vartime(const struct curve *curve, limb *point, const limb *x, const limb *y,
                            const limb *scalar, size_t bits, struct work work)
{
    if (curve->ladder != NULL) {
        ladder_multiply(curve, point, x, y, scalar, bits, work);
        return;
    }
    struct sum sum = {.count = 0};
    add_fresh_terms_vartime(curve, &sum, &(struct product){scalar, x, y, NULL}, bits, &work);
    evaluate_vartime(curve, point, &sum, work);
}

bool curve_has_order_vartime(const struct curve *curve, const limb *x, const limb *y,
                             struct work work)
{
    if (curve->ladder != NULL)
        return ladder_has_order_vartime(curve, x, work);
    const struct field *field = curve->field;
    limb *point = curve_take(curve, &work);
    curve_multiply_vartime(curve, point, x, y, curve->order->limb, curve->order_bits, work);
    limb *xvz = work_take(&work, 3 * field->words);
    curve->law.project(curve, xvz, point, work);
    /* Three zeros from a complete law show that a point of order 2 was involved. */
    return field_is_zero_vartime(field, xvz + 2 * field->words, work) &&
           !(curve->law.complete && field_is_zero_vartime(field, xvz + field->words, work));
}

/* The key's product, and the generator's too if that is quicker than apart. Returns whether. */
static bool start_with_key_vartime(const struct curve *curve, limb *point,
                                   const struct product *key, const struct product *generator,
                                   struct work work)
{
    const size_t bits = curve->order_bits;
    const struct table *table = generator->table;
    struct sum sum = {.count = 0};
    if (key->table != NULL) {
        sum.span = key->table->spacing;
        add_table_term_vartime(curve, &sum, key, &work);
    } else if (curve->ladder != NULL) {
        ladder_multiply(curve, point, key->x, key->y, key->scalar, bits, work);
        return false;
    } else {
        add_fresh_terms_vartime(curve, &sum, key, bits, &work);
        if (table != NULL)
            sum.span = divide_up(sum.span, table->spacing) * table->spacing;
    }

    /* A generator's table has no window for a digit that starts a new span at the very top. */
    const bool joins = table == NULL ? key->table == NULL
                                     : curve->law.sum_entries == NULL && curve->ladder == NULL &&
                                           sum.span % table->spacing == 0 && bits % sum.span != 0;
    if (joins && table != NULL)
        add_table_term_vartime(curve, &sum, generator, &work);
    else if (joins)
        add_fresh_terms_vartime(curve, &sum, generator, bits, &work);
    evaluate_vartime(curve, point, &sum, work);
    return joins;
}

void curve_add_products_vartime(const struct curve *curve, limb *point, const struct product *key,
                                const struct product *generator, struct work work)
{
    if (start_with_key_vartime(curve, point, key, generator, work))
        return;
    limb *other = curve_take(curve, &work);
    if (generator->table != NULL)
        table_multiply_vartime(curve, other, generator->table, generator->scalar, work);
    else
        curve_multiply_vartime(curve, other, generator->x, generator->y, generator->scalar,
                               curve->order_bits, work);
    curve_add_vartime(curve, point, other, work);
}
