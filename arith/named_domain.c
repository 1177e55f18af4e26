/* A named curve's domain. Its constants are trusted, but its kernels are tried first. */
#include "arith/curve/equation.h"
#include "arith/curve/public_products.h"
#include "arith/domain_internal.h"
#include "arith/field/prime.h"

#include <stdlib.h>

struct constants {
    struct ec_parameters parameters;
    struct field_shape shape;
};

static void read_constant(struct nat *r, const char *hex)
{
    nat_from_hex_vartime(r, hex, strlen(hex));
}

static void read_constants(struct ec_parameters *parameters, const struct named_curve *curve)
{
    parameters->equation = curve->binary ? EC_BINARY : EC_WEIERSTRASS;
    nat_set(&parameters->p, 2);
    nat_set(&parameters->cofactor, curve->cofactor);
    read_constant(curve->binary ? &parameters->polynomial : &parameters->p, curve->modulus);
    read_constant(&parameters->a, curve->a);
    read_constant(&parameters->b, curve->b);
    read_constant(&parameters->generator.x, curve->x);
    read_constant(&parameters->generator.y, curve->y);
    read_constant(&parameters->order, curve->order);
}

/* The portable code made the table when building. Its second window ends with a short multiple. */
static bool matches_table_vartime(const struct ec_domain *domain, struct work work)
{
    const struct field *field = domain->field;
    const struct curve *curve = domain->curve;
    const size_t width = domain->built_in.width, words = field->words;
    const limb scalar = (((limb)1 << width) - 1) << width;
    const limb *expected =
        domain->built_in.entries + 2 * table_window_words(curve, width) - 2 * words;
    limb *point = curve_take(curve, &work), *xy = work_take(&work, 2 * words);
    curve_multiply_vartime(curve, point, domain->generator, domain->generator + words, &scalar,
                           2 * width, work);
    curve_to_affine(curve, xy, xy + words, point, work);
    return memcmp(xy, expected, 2 * words * sizeof *xy) == 0;
}

static bool scalars_invert_vartime(const struct field *scalars, const struct nat *value,
                                   struct work work)
{
    limb *element = field_take(scalars, &work), *inverse = field_take(scalars, &work);
    prime_field_reduce(scalars, element, value->limb, scalars->words, work);
    scalars->invert(scalars, inverse, element, work);
    field_multiply(scalars, inverse, inverse, element, work);
    return field_equal_vartime(scalars, inverse, scalars->one, work);
}

/* The published G is on the curve and has order Q. Validating a stranger's domain tries the same.
 */
static bool gives_known_answers_vartime(const struct ec_domain *domain, struct work work)
{
    const limb *x = domain->generator, *y = x + domain->field->words;
    return curve_contains_mask(domain->curve, x, y, work) != 0 &&
           (domain->built_in.entries != NULL
                ? matches_table_vartime(domain, work)
                : curve_has_order_vartime(domain->curve, x, y, work)) &&
           (domain->scalars == NULL ||
            scalars_invert_vartime(domain->scalars, &domain->parameters.generator.y, work));
}

static bool finish(struct ec_domain *domain, enum backend backend, struct fault *fault)
{
    struct workspace space;
    if (!domain_open_work(domain, &space, fault))
        return false;
    domain->whole_curve = domain->facts.named->cofactor == 1;
    const bool ok =
        domain_finish(domain, space.work, fault) &&
        (backend == BACKEND_PORTABLE || gives_known_answers_vartime(domain, space.work) ||
         fault_set(fault, FAULT_SELF_CHECK,
                   "the back end %s gives a wrong answer on %s; the setting backend = portable "
                   "does without it",
                   backend_name(backend), domain->facts.named->name));
    workspace_close_vartime(&space);
    return ok;
}

struct ec_domain *domain_new_named(const struct named_curve *curve, enum backend backend,
                                   struct fault *fault)
{
    struct constants *constants = calloc(1, sizeof *constants);
    if (constants == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    struct ec_parameters *parameters = &constants->parameters;
    read_constants(parameters, curve);
    field_shape_of_vartime(&constants->shape, &parameters->p, &parameters->polynomial, fault);
    struct ec_domain *domain = domain_new(parameters, &constants->shape, curve, backend, fault);
    free(constants);
    if (domain == NULL || finish(domain, backend, fault))
        return domain;
    ec_domain_release(domain);
    return NULL;
}
