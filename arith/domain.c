/* The life of a domain. Strangers' parameters are checked in validate.c. */
#include "arith/built_in.h"
#include "arith/curve/endomorphism.h"
#include "arith/curve/equation.h"
#include "arith/curve/multiply.h"
#include "arith/domain_internal.h"
#include "arith/field/prime.h"
#include "arith/point.h"
#include "arith/taint.h"

#include <stdlib.h>

/* A table costs about as much as it saves over this many uses. */
enum {
    USES_BEFORE_TABLE = 32
};

bool field_shape_of_vartime(struct field_shape *shape, const struct nat *p,
                            const struct nat *polynomial, struct fault *fault)
{
    shape->p = shape->size = *p;
    shape->degree = 1;
    nat_set(&shape->tail, 0);
    if (nat_equals_vartime(polynomial, 0))
        return true;
    if (nat_compare_vartime(polynomial, p) < 0)
        return fault_set_part(fault, FAULT_DEGREE_ZERO, PART_POLYNOMIAL,
                              "the field polynomial has degree 0");

    /* P^D <= polynomial, which the lengths settle in the binary case and nearly so elsewhere. */
    const size_t p_bits = nat_bits_vartime(p) - nat_equals_vartime(p, 2);
    shape->degree = (nat_bits_vartime(polynomial) - 1) / p_bits;
    nat_power_vartime(&shape->size, p, shape->degree);
    struct nat *next = &shape->tail;
    while (nat_multiply_vartime(next, &shape->size, p) &&
           nat_compare_vartime(next, polynomial) <= 0) {
        shape->size = *next;
        shape->degree++;
    }
    nat_subtract(&shape->tail, polynomial, &shape->size);
    if (nat_compare_vartime(&shape->tail, &shape->size) >= 0)
        return fault_set_part(fault, FAULT_NOT_MONIC, PART_POLYNOMIAL,
                              "the leading coefficient of the field polynomial is not 1");
    return true;
}

static void find_facts(struct ec_domain *domain, const struct field_shape *shape)
{
    struct ec_facts *facts = &domain->facts;
    const bool binary = nat_equals_vartime(&shape->p, 2);
    facts->field_kind = binary               ? EC_FIELD_BINARY
                        : shape->degree == 1 ? EC_FIELD_PRIME
                                             : EC_FIELD_EXTENSION;
    facts->degree = shape->degree;
    facts->field_size = shape->size;
    facts->field_bits = nat_bits_vartime(&shape->size) - binary;
    facts->field_octets = divide_up(facts->field_bits, 8);
    facts->order_bits = nat_bits_vartime(&domain->parameters.order);
    facts->order_octets = divide_up(facts->order_bits, 8);
}

/* The curve's, the scalars', and what signing and verifying hold themselves. */
static size_t find_work_limbs(const struct ec_domain *domain)
{
    const struct curve *curve = domain->curve;
    const size_t integer = greatest(curve->order_limbs, domain->field->integer_limbs) + 1;
    return greatest(curve_work_limbs(curve),
                    domain->scalars != NULL ? domain->scalars->work_limbs : 0) +
           work_span(curve->point_words) + 5 * work_span(domain->field->words) +
           6 * work_span(integer);
}

struct ec_domain *domain_new(const struct ec_parameters *parameters,
                             const struct field_shape *shape, const struct named_curve *named,
                             enum backend backend, struct fault *fault)
{
    struct ec_domain *domain = allocate_aligned(sizeof *domain);
    if (domain == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    domain->state = &domain->state_storage;
    atomic_init(&domain->state->references, 1);
    domain->kernels = kernels_of(backend);
    domain->parameters = *parameters;
    if (shape->degree == 1) /* every X + K gives the same field */
        nat_set(&domain->parameters.polynomial, 0);
    domain->facts.named = named;
    find_facts(domain, shape);

    const bool prime_order = named == NULL || !named->composite_order;
    if ((domain->field = field_new(shape, backend)) != NULL &&
        (domain->curve = curve_new(domain->field, &domain->parameters, backend)) != NULL &&
        (domain->generator = allocate_aligned(2 * domain->field->words * sizeof(limb))) != NULL &&
        (!prime_order ||
         (domain->scalars = prime_field_new(&parameters->order, backend)) != NULL)) {
        domain->work_limbs = find_work_limbs(domain);
        return domain;
    }
    ec_domain_release(domain);
    fault_out_of_memory(fault);
    return NULL;
}

static const struct built_in *find_built_in(const struct named_curve *curve)
{
    for (const struct built_in *each = built_ins; curve != NULL && each->curve != NULL; each++)
        if (strcmp(each->curve, curve->name) == 0)
            return each;
    return NULL;
}

bool domain_finish(struct ec_domain *domain, struct work work, struct fault *fault)
{
    const struct ec_point *generator = &domain->parameters.generator;
    struct curve *curve = domain->curve;
    limb *x = domain->generator, *y = x + domain->field->words;
    field_from_nat_vartime(domain->field, x, &generator->x, work);
    field_from_nat_vartime(domain->field, y, &generator->y, work);
    domain->facts.generator_positive = ec_point_is_positive_vartime(domain, generator);
    domain->generator_bit = point_compression_bit_vartime(domain, generator, work);
    domain->embedding_degree = find_embedding_degree_vartime(domain, work);

    const struct built_in *built_in = find_built_in(domain->facts.named);
    if (built_in == NULL)
        return !domain->whole_curve ||
               curve_find_endomorphism_vartime(curve, domain->scalars, x, y, work) ||
               fault_out_of_memory(fault);
    const size_t width = generator_table_width(curve);
    domain->built_in =
        (struct table){width, width, built_in->entries, curve->unit != domain->field->one};
    return built_in->endomorphism == NULL ||
           curve_set_endomorphism(curve, built_in->endomorphism) || fault_out_of_memory(fault);
}

struct ec_domain *ec_domain_retain(struct ec_domain *domain)
{
    atomic_fetch_add_explicit(&domain->state->references, 1, memory_order_relaxed);
    return domain;
}

void ec_domain_release(struct ec_domain *domain)
{
    if (domain == NULL || atomic_fetch_sub(&domain->state->references, 1) > 1)
        return;
    free(atomic_load(&domain->state->table));
    budget_release(domain->budget);
    free(domain->generator);
    free(domain->scalars);
    curve_free(domain->curve);
    free(domain->field);
    free(domain);
}

const struct ec_parameters *ec_domain_parameters(const struct ec_domain *domain)
{
    return &domain->parameters;
}

const struct ec_facts *ec_domain_facts(const struct ec_domain *domain)
{
    return &domain->facts;
}

bool ec_domain_equal_vartime(const struct ec_domain *a, const struct ec_domain *b)
{
    return a == b || (same_curve_vartime(a, &b->parameters, b->facts.degree) &&
                      ec_point_equal_vartime(&a->parameters.generator, &b->parameters.generator));
}

bool same_curve_vartime(const struct ec_domain *domain, const struct ec_parameters *parameters,
                        size_t degree)
{
    const struct ec_parameters *a = &domain->parameters, *b = parameters;
    return nat_compare_vartime(&a->order, &b->order) == 0 && a->equation == b->equation &&
           nat_compare_vartime(&a->p, &b->p) == 0 && domain->facts.degree == degree &&
           (degree == 1 || nat_compare_vartime(&a->polynomial, &b->polynomial) == 0) &&
           nat_compare_vartime(&a->a, &b->a) == 0 && nat_compare_vartime(&a->b, &b->b) == 0 &&
           nat_compare_vartime(&a->c, &b->c) == 0;
}

/*
 * Nobody waits for the table: other threads do without until it is published. Trying again at
 * each power of two covers a failed allocation, and a fork that left the builder behind.
 */
const struct table *domain_generator_table(const struct ec_domain *domain, struct work work)
{
    const struct table *built_in = domain->built_in.entries != NULL ? &domain->built_in : NULL;
    if (domain->scalars == NULL || (built_in != NULL && !built_in->lacks_unit))
        return built_in;
    struct domain_state *state = domain->state;
    struct table *table = atomic_load_explicit(&state->table, memory_order_acquire);
    if (table != NULL)
        return table;
    const size_t uses = atomic_fetch_add_explicit(&state->uses, 1, memory_order_relaxed);
    if (uses < USES_BEFORE_TABLE || (uses & (uses - 1)) != 0)
        return built_in;
    const limb *x = domain->generator, *y = x + domain->field->words;
    struct table *built = built_in != NULL
                              ? generator_table_with_unit(domain->curve, built_in, work)
                              : generator_table_new_vartime(domain->curve, x, y);
    if (built == NULL)
        return built_in;
    if (atomic_compare_exchange_strong(&state->table, &table, built))
        return built;
    free(built);
    return table;
}

void domain_multiply_generator(const struct ec_domain *domain, limb *point, const limb *scalar,
                               struct work work)
{
    const struct table *table = domain_generator_table(domain, work);
    const limb *x = domain->generator, *y = x + domain->field->words;
    if (table != NULL)
        table_multiply(domain->curve, point, table, scalar, work);
    else
        curve_multiply(domain->curve, point, x, y, scalar, work);
}

bool domain_check_product(const struct ec_domain *domain, const limb *x, const limb *y,
                          struct work work, struct fault *fault)
{
    return declassify_bool(curve_contains_mask(domain->curve, x, y, work) != 0) ||
           fault_set(fault, FAULT_SELF_CHECK,
                     "a result is not on the curve: the processor, its memory or the back end is "
                     "at fault");
}

bool domain_spend(const struct ec_domain *domain, size_t bits, size_t inversions,
                  struct fault *fault)
{
    /* Only an inversion by a power is dear. */
    const size_t products =
        domain->facts.field_kind == EC_FIELD_EXTENSION ? domain->facts.field_bits * 5 / 4 : 0;
    return budget_spend(domain->budget, bits, curve_cost_per_bit(domain->curve), fault) &&
           budget_spend(domain->budget, inversions * products, domain->field->cost, fault);
}
