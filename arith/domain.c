/* The life of a domain. Strangers' parameters are checked in validate.c. */
#include "arith/curve/endomorphism.h"
#include "arith/curve/multiply.h"
#include "arith/field/prime.h"
#include "arith/group.h"
#include "arith/point.h"

#include <stdlib.h>

/* A table costs about as much as it saves over this many uses. */
enum {
    USES_BEFORE_TABLE = 32
};

bool field_shape_of_vartime(struct field_shape *shape, const struct nat *p,
                            const struct nat *polynomial, struct fault *fault)
{
    *shape = (struct field_shape){.p = *p, .degree = 1, .size = *p};
    if (nat_equals_vartime(polynomial, 0))
        return true;
    if (nat_compare_vartime(polynomial, p) < 0)
        return fault_set_part(fault, FAULT_DEGREE_ZERO, PART_POLYNOMIAL,
                              "the field polynomial has degree 0");

    /* P^D <= polynomial, which the lengths settle in the binary case and nearly so elsewhere. */
    const size_t p_bits = nat_bits_vartime(p) - nat_equals_vartime(p, 2);
    shape->degree = (nat_bits_vartime(polynomial) - 1) / p_bits;
    nat_power_vartime(&shape->size, p, shape->degree);
    struct nat next;
    while (nat_multiply_vartime(&next, &shape->size, p) &&
           nat_compare_vartime(&next, polynomial) <= 0) {
        shape->size = next;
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
    domain->parameters = *parameters;
    if (shape->degree == 1) /* every X + K gives the same field */
        nat_set(&domain->parameters.polynomial, 0);
    domain->facts.named = named;
    find_facts(domain, shape);

    const bool prime_order = named == NULL || !named->composite_order;
    if ((domain->field = field_new(shape, backend)) != NULL &&
        (domain->curve = curve_new(domain->field, &domain->parameters, backend)) != NULL &&
        (domain->generator = allocate_aligned(2 * domain->field->words * sizeof(limb))) != NULL &&
        (!prime_order || (domain->scalars = prime_field_new(&parameters->order, backend)) != NULL))
        return domain;
    ec_domain_release(domain);
    fault_out_of_memory(fault);
    return NULL;
}

bool domain_set_generator(struct ec_domain *domain, const struct ec_point *generator,
                          struct fault *fault)
{
    limb *x = domain->generator, *y = x + domain->field->words;
    domain->parameters.generator = *generator;
    field_from_nat_vartime(domain->field, x, &generator->x);
    field_from_nat_vartime(domain->field, y, &generator->y);
    domain->facts.generator_positive = ec_point_is_positive_vartime(domain, generator);
    return !domain->whole_curve ||
           curve_find_endomorphism_vartime(domain->curve, domain->scalars, x, y) ||
           fault_out_of_memory(fault);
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
    return a == b || (same_curve_vartime(&a->parameters, &b->parameters) &&
                      ec_point_equal_vartime(&a->parameters.generator, &b->parameters.generator));
}

bool same_curve_vartime(const struct ec_parameters *a, const struct ec_parameters *b)
{
    return nat_compare_vartime(&a->order, &b->order) == 0 && a->equation == b->equation &&
           nat_compare_vartime(&a->p, &b->p) == 0 &&
           nat_compare_vartime(&a->polynomial, &b->polynomial) == 0 &&
           nat_compare_vartime(&a->a, &b->a) == 0 && nat_compare_vartime(&a->b, &b->b) == 0 &&
           nat_compare_vartime(&a->c, &b->c) == 0;
}

/*
 * Nobody waits for the table: other threads do without until it is published. Trying again at
 * each power of two covers a failed allocation, and a fork that left the builder behind.
 */
static const struct table *generator_table(const struct ec_domain *domain)
{
    struct domain_state *state = domain->state;
    struct table *table = atomic_load_explicit(&state->table, memory_order_acquire);
    if (table != NULL || domain->scalars == NULL)
        return table;
    const size_t uses = atomic_fetch_add_explicit(&state->uses, 1, memory_order_relaxed);
    if (uses < USES_BEFORE_TABLE || (uses & (uses - 1)) != 0)
        return NULL;
    struct table *built = table_new_vartime(domain->curve, domain->generator,
                                            domain->generator + domain->field->words);
    if (atomic_compare_exchange_strong(&state->table, &table, built))
        return built;
    free(built);
    return table;
}

void domain_multiply_generator(const struct ec_domain *domain, limb *point, const limb *scalar)
{
    const struct table *table = generator_table(domain);
    const limb *x = domain->generator, *y = x + domain->field->words;
    if (table != NULL)
        table_multiply(domain->curve, point, table, scalar);
    else
        curve_multiply(domain->curve, point, x, y, scalar);
}

void domain_multiply_generator_vartime(const struct ec_domain *domain, limb *point,
                                       const limb *scalar)
{
    const struct table *table = generator_table(domain);
    const limb *x = domain->generator, *y = x + domain->field->words;
    if (table != NULL)
        table_multiply_vartime(domain->curve, point, table, scalar);
    else
        curve_multiply_vartime(domain->curve, point, x, y, scalar, domain->facts.order_bits);
}

/* Sixteen rows for each term and some working points, field temporaries, and what the kernels
 * spill.
 */
void domain_wipe_stack(const struct ec_domain *domain)
{
    const size_t points = domain->curve->endomorphism != NULL ? 40 : 24;
    const size_t limbs = points * domain->curve->point_words + 48 * domain->field->words;
    wipe_stack(limbs * sizeof(limb) + (size_t)12 * 1024);
}
