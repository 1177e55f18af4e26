/* Chooses among the tuned primes. They all keep elements as prime.h says, so they mix freely. */
#include "arith/tuned/prime.h"

#include "arith/taint.h"

static const struct tuned_prime *const candidates[] = {
#if ASSEMBLY_ALLOWED
    &tuned_p224, &tuned_p256, &tuned_secp256k1, &tuned_p384, &tuned_p521, &tuned_3,
    &tuned_4,    &tuned_5,    &tuned_6,         &tuned_7,    &tuned_8,    &tuned_9,
#endif
    NULL};

static bool fits(const struct tuned_prime *tuned, const struct field *field)
{
    return tuned->p != NULL ? field_has_prime(field, tuned->p, tuned->n)
                            : tuned->n == field->words && !as_prime(field)->folds;
}

void prime_field_use_rows(struct prime_field *prime)
{
    struct field *field = &prime->field;
    for (const struct tuned_prime *const *each = candidates; *each != NULL; each++) {
        if (!fits(*each, field))
            continue;
        field->add = (*each)->add;
        field->subtract = (*each)->subtract;
        field->halve = (*each)->halve;
        field->multiply = (*each)->multiply;
        field->square = (*each)->square;
        field->cost = 10 + 2 * field->words * field->words;
        return;
    }
}

void curve_use_rows(struct curve *curve)
{
    if (curve->equation != EC_WEIERSTRASS || curve->field->shape.degree != 1)
        return;
    for (const struct tuned_prime *const *each = candidates; *each != NULL; each++)
        if (fits(*each, curve->field) &&
            ((*each)->a_kind == COEFFICIENT_ANY || (*each)->a_kind == curve->a_kind)) {
            curve->law.twice = (*each)->twice;
            curve->law.add_entry = (*each)->add_entry;
            return;
        }
}
