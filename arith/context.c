/* Named and validated domains, remembered without a lock that a fork could inherit. */
#include "arith/domain_internal.h"
#include "arith/field/irreducible.h"
#include "arith/point.h"
#include "arith/validate.h"

#include <stdlib.h>

enum {
    MEMORY_SLOTS = 8,
    UNIT_NANOSECONDS = 1000000000
};

/* A question and its answer: a domain, or else the implicit polynomial for a P and a degree. */
struct memory {
    struct ec_domain *domain;
    struct nat stated_cofactor;
    struct nat p, polynomial;
    size_t degree;
};

struct question {
    const struct ec_parameters *parameters; /* or NULL, for a polynomial */
    enum ec_root root;
    const struct nat *p;
    size_t degree;
};

struct ec_context {
    size_t max_field_bits;
    enum backend backend;
    struct budget *budget;
    _Atomic(struct ec_domain *) named[NAMED_CURVE_COUNT];
    /* A thread empties a slot while it looks at it. Another then misses, and merely works more. */
    _Atomic(struct memory *) memories[MEMORY_SLOTS];
    atomic_size_t next_slot;
};

struct ec_context *ec_context_new(size_t max_field_bits, enum backend backend)
{
    struct ec_context *context = allocate_aligned(sizeof *context);
    if (context == NULL || (context->budget = budget_new()) == NULL) {
        free(context);
        return NULL;
    }
    context->max_field_bits = least(max_field_bits, EC_MAX_FIELD_BITS);
    context->backend = backend;
    return context;
}

void ec_context_limit_work(struct ec_context *context, uint32_t units)
{
    const uint64_t scale = divide_up(context->max_field_bits, EC_DEFAULT_FIELD_BITS);
    budget_limit(context->budget, units, scale * scale * scale * UNIT_NANOSECONDS);
}

static void forget(struct memory *memory)
{
    if (memory != NULL)
        ec_domain_release(memory->domain);
    free(memory);
}

void ec_context_free(struct ec_context *context)
{
    if (context == NULL)
        return;
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++)
        ec_domain_release(atomic_load(&context->named[i]));
    for (size_t i = 0; i < MEMORY_SLOTS; i++)
        forget(atomic_load(&context->memories[i]));
    budget_release(context->budget);
    free(context);
}

/* Whether the domain's generator is the point that the question's root picks. */
static bool same_generator(const struct ec_domain *domain, const struct question *asked)
{
    const struct ec_point *known = &domain->parameters.generator,
                          *given = &asked->parameters->generator;
    if (asked->root == EC_ROOT_GIVEN)
        return ec_point_equal_vartime(known, given);
    return nat_compare_vartime(&known->x, &given->x) == 0 &&
           (asked->root == EC_ROOT_POSITIVE
                ? domain->facts.generator_positive
                : domain->generator_bit == (asked->root == EC_ROOT_BIT_1));
}

static bool answers(const struct memory *known, const struct question *asked)
{
    if (asked->parameters == NULL)
        return known->degree == asked->degree && nat_compare_vartime(&known->p, asked->p) == 0;
    return known->domain != NULL &&
           same_curve_vartime(known->domain, asked->parameters, asked->degree) &&
           nat_compare_vartime(&known->stated_cofactor, &asked->parameters->cofactor) == 0 &&
           same_generator(known->domain, asked);
}

/* Gives a new reference to the domain, or else the polynomial. */
static bool recall(struct ec_context *context, const struct question *asked,
                   struct ec_domain **domain, struct nat *polynomial)
{
    bool found = false;
    for (size_t i = 0; i < MEMORY_SLOTS && !found; i++) {
        struct memory *known = atomic_exchange(&context->memories[i], NULL);
        if (known == NULL)
            continue;
        found = answers(known, asked);
        if (found && domain != NULL)
            *domain = ec_domain_retain(known->domain);
        else if (found)
            *polynomial = known->polynomial;
        forget(atomic_exchange(&context->memories[i], known));
    }
    return found;
}

/* Out of memory, it is simply not remembered. */
static void remember(struct ec_context *context, const struct question *asked,
                     struct ec_domain *domain, const struct nat *polynomial)
{
    struct memory *memory = calloc(1, sizeof *memory);
    if (memory == NULL)
        return;
    if (domain != NULL) {
        memory->domain = ec_domain_retain(domain);
        memory->stated_cofactor = asked->parameters->cofactor;
    } else {
        memory->p = *asked->p;
        memory->degree = asked->degree;
        memory->polynomial = *polynomial;
    }
    const size_t slot = atomic_fetch_add(&context->next_slot, 1) % MEMORY_SLOTS;
    forget(atomic_exchange(&context->memories[slot], memory));
}

struct ec_domain *ec_domain_named(struct ec_context *context, const struct named_curve *curve,
                                  struct fault *fault)
{
    _Atomic(struct ec_domain *) *slot = &context->named[named_curve_index(curve)];
    struct ec_domain *domain = atomic_load(slot);
    if (domain == NULL) {
        struct ec_domain *built = domain_new_named(curve, context->backend, fault);
        if (built == NULL)
            return NULL;
        if (atomic_compare_exchange_strong(slot, &domain, built))
            domain = built;
        else
            ec_domain_release(built);
    }
    return ec_domain_retain(domain);
}

/* Sets `match` to a new reference, or to NULL if no named curve matches. */
static bool find_named(struct ec_context *context, struct ec_domain **match,
                       const struct question *asked, struct fault *fault)
{
    const struct ec_parameters *parameters = asked->parameters;
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        /* The order's last digits tell nearly all curves apart. */
        const struct named_curve *curve = named_curve_at(i);
        if (strtoull(curve->order + strlen(curve->order) - 16, NULL, 16) !=
            parameters->order.limb[0])
            continue;
        if ((*match = ec_domain_named(context, curve, fault)) == NULL)
            return false;
        if (same_curve_vartime(*match, parameters, asked->degree) &&
            (asked->root == EC_ROOT_POSITIVE
                 ? nat_compare_vartime(&(*match)->parameters.generator.x,
                                       &parameters->generator.x) == 0
                 : same_generator(*match, asked)))
            return true;
        ec_domain_release(*match);
    }
    *match = NULL;
    return true;
}

static struct ec_domain *find_or_validate(struct ec_context *context,
                                          const struct stranger *stranger, struct fault *fault)
{
    const struct question asked = {.parameters = stranger->parameters,
                                   .root = stranger->root,
                                   .degree = stranger->shape.degree};
    struct ec_domain *domain;
    if (!find_named(context, &domain, &asked, fault))
        return NULL;
    if (domain != NULL) {
        if (check_cofactor_vartime(&asked.parameters->cofactor, &domain->parameters.cofactor,
                                   fault))
            return domain;
        ec_domain_release(domain);
        return NULL;
    }
    if (!recall(context, &asked, &domain, NULL) &&
        (domain = validate_domain_vartime(stranger, fault)) != NULL)
        remember(context, &asked, domain, NULL);
    return domain;
}

static struct ec_domain *receive(struct ec_context *context, const struct ec_parameters *parameters,
                                 enum ec_root root, enum generator_source source,
                                 struct fault *fault)
{
    struct stranger *stranger = malloc(sizeof *stranger);
    if (stranger == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    stranger->parameters = parameters;
    stranger->root = root;
    stranger->source = source;
    stranger->backend = context->backend;
    stranger->budget = context->budget;
    struct ec_domain *domain = NULL;
    if (check_sizes_vartime(&stranger->shape, parameters, context->max_field_bits, fault))
        domain = source == GENERATOR_GIVEN ? find_or_validate(context, stranger, fault)
                                           : validate_domain_vartime(stranger, fault);
    free(stranger);
    return domain;
}

struct ec_domain *ec_domain_explicit_vartime(struct ec_context *context,
                                             const struct ec_parameters *parameters,
                                             enum ec_root generator_root, struct fault *fault)
{
    return receive(context, parameters, generator_root, GENERATOR_GIVEN, fault);
}

struct ec_domain *ec_domain_choose_generator_vartime(struct ec_context *context,
                                                     const struct ec_parameters *parameters,
                                                     struct fault *fault)
{
    return receive(context, parameters, EC_ROOT_POSITIVE, GENERATOR_TO_CHOOSE, fault);
}

bool ec_field_within_limit_vartime(const struct ec_context *context, const struct nat *p,
                                   size_t degree, struct fault *fault)
{
    return check_field_size_vartime(p, degree, context->max_field_bits, fault);
}

bool ec_check_characteristic_vartime(struct ec_context *context, const struct nat *p,
                                     struct fault *fault)
{
    return check_characteristic_vartime(p, context->budget, fault);
}

bool ec_implicit_polynomial_vartime(struct ec_context *context, struct nat *polynomial,
                                    const struct nat *p, size_t degree, struct fault *fault)
{
    if (degree == 0)
        return fault_set_part(fault, FAULT_DEGREE_ZERO, PART_POLYNOMIAL,
                              "the field polynomial has degree 0");
    const struct question asked = {.p = p, .degree = degree};
    if (recall(context, &asked, NULL, polynomial))
        return true;
    if (!ec_field_within_limit_vartime(context, p, degree, fault) ||
        !ec_check_characteristic_vartime(context, p, fault))
        return false;
    struct field_shape *shape = calloc(1, sizeof *shape);
    if (shape == NULL)
        return fault_out_of_memory(fault);
    shape->p = *p;
    shape->degree = degree;
    nat_power_vartime(&shape->size, p, degree);
    const bool found = degree == 1 || find_first_irreducible_vartime(shape, context->backend,
                                                                     context->budget, fault);
    if (found) {
        nat_add(&shape->size, &shape->size, &shape->tail);
        remember(context, &asked, NULL, &shape->size);
        *polynomial = shape->size;
    }
    free(shape);
    return found;
}
