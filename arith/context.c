/* Named and validated domains, remembered without a lock that a fork could inherit. */
#include "arith/field/irreducible.h"
#include "arith/group.h"
#include "arith/validate.h"

#include <stdlib.h>

enum {
    MEMORY_SLOTS = 8
};

/* A question and its answer: a domain, or else the implicit polynomial for a P and a degree. */
struct memory {
    struct ec_parameters parameters;
    enum ec_root root;
    size_t degree;
    struct ec_domain *domain;
};

struct ec_context {
    size_t max_field_bits;
    enum backend backend;
    uint32_t work_units;
    _Atomic(struct ec_domain *) named[NAMED_CURVE_COUNT];
    /* A thread empties a slot while it looks at it. Another then misses, and merely works more. */
    _Atomic(struct memory *) memories[MEMORY_SLOTS];
    atomic_size_t next_slot;
};

struct ec_context *ec_context_new(size_t max_field_bits, enum backend backend)
{
    struct ec_context *context = allocate_aligned(sizeof *context);
    if (context != NULL) {
        context->max_field_bits = least(max_field_bits, EC_MAX_FIELD_BITS);
        context->backend = backend;
    }
    return context;
}

void ec_context_limit_work(struct ec_context *context, uint32_t units)
{
    context->work_units = units;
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
    free(context);
}

static bool same_question(const struct memory *known, const struct memory *asked)
{
    const struct ec_parameters *a = &known->parameters, *b = &asked->parameters;
    if (known->degree != asked->degree)
        return false;
    if (asked->degree > 0)
        return nat_compare_vartime(&a->p, &b->p) == 0;
    return same_curve_vartime(a, b) && nat_compare_vartime(&a->cofactor, &b->cofactor) == 0 &&
           point_matches_vartime(known->domain, &a->generator, &b->generator, asked->root);
}

/* Fills in the answer, with a new reference to any domain. */
static bool recall(struct ec_context *context, struct memory *asked)
{
    bool found = false;
    for (size_t i = 0; i < MEMORY_SLOTS && !found; i++) {
        struct memory *known = atomic_exchange(&context->memories[i], NULL);
        if (known == NULL)
            continue;
        found = same_question(known, asked);
        if (found) {
            asked->parameters.polynomial = known->parameters.polynomial;
            asked->domain = known->domain != NULL ? ec_domain_retain(known->domain) : NULL;
        }
        forget(atomic_exchange(&context->memories[i], known));
    }
    return found;
}

/* Out of memory, it is simply not remembered. */
static void remember(struct ec_context *context, const struct memory *answered)
{
    struct memory *memory = malloc(sizeof *memory);
    if (memory == NULL)
        return;
    *memory = *answered;
    if (memory->domain != NULL)
        ec_domain_retain(memory->domain);
    const size_t slot = atomic_fetch_add(&context->next_slot, 1) % MEMORY_SLOTS;
    forget(atomic_exchange(&context->memories[slot], memory));
}

static void read_constant(struct nat *r, const char *hex)
{
    nat_from_hex_vartime(r, hex, strlen(hex));
}

static struct ec_domain *build_named(const struct named_curve *curve, enum backend backend,
                                     struct fault *fault)
{
    struct ec_parameters parameters = {.p = {{2}},
                                       .equation = curve->binary ? EC_BINARY : EC_WEIERSTRASS,
                                       .cofactor = {{curve->cofactor}}};
    read_constant(curve->binary ? &parameters.polynomial : &parameters.p, curve->modulus);
    read_constant(&parameters.a, curve->a);
    read_constant(&parameters.b, curve->b);
    read_constant(&parameters.generator.x, curve->x);
    read_constant(&parameters.generator.y, curve->y);
    read_constant(&parameters.order, curve->order);
    struct field_shape shape;
    field_shape_of_vartime(&shape, &parameters.p, &parameters.polynomial, fault);
    struct ec_domain *domain = domain_new(&parameters, &shape, curve, backend, fault);
    if (domain == NULL)
        return NULL;
    domain->whole_curve = curve->cofactor == 1;
    if (domain_set_generator(domain, &parameters.generator, fault))
        return domain;
    ec_domain_release(domain);
    return NULL;
}

struct ec_domain *ec_domain_named(struct ec_context *context, const struct named_curve *curve,
                                  struct fault *fault)
{
    _Atomic(struct ec_domain *) *slot = &context->named[named_curve_index(curve)];
    struct ec_domain *domain = atomic_load(slot);
    if (domain == NULL) {
        struct ec_domain *built = build_named(curve, context->backend, fault);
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
                       const struct ec_parameters *parameters, enum ec_root root,
                       struct fault *fault)
{
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        /* The order's last digits tell nearly all curves apart. */
        const struct named_curve *curve = named_curve_at(i);
        if (strtoull(curve->order + strlen(curve->order) - 16, NULL, 16) !=
            parameters->order.limb[0])
            continue;
        if ((*match = ec_domain_named(context, curve, fault)) == NULL)
            return false;
        const struct ec_parameters *known = &(*match)->parameters;
        if (same_curve_vartime(known, parameters) &&
            (root == EC_ROOT_POSITIVE
                 ? nat_compare_vartime(&known->generator.x, &parameters->generator.x) == 0
                 : point_matches_vartime(*match, &known->generator, &parameters->generator, root)))
            return true;
        ec_domain_release(*match);
    }
    *match = NULL;
    return true;
}

struct ec_domain *ec_domain_explicit_vartime(struct ec_context *context,
                                             const struct ec_parameters *parameters,
                                             enum ec_root generator_root, struct fault *fault)
{
    struct field_shape shape;
    struct memory question = {.parameters = *parameters, .root = generator_root};
    if (!check_sizes_vartime(&shape, parameters, context->max_field_bits, fault))
        return NULL;
    if (shape.degree == 1)
        nat_set(&question.parameters.polynomial, 0);
    if (!find_named(context, &question.domain, &question.parameters, generator_root, fault))
        return NULL;

    if (question.domain != NULL) {
        if (check_cofactor_vartime(&parameters->cofactor, &question.domain->parameters.cofactor,
                                   fault))
            return question.domain;
        ec_domain_release(question.domain);
        return NULL;
    }
    if (recall(context, &question))
        return question.domain;
    question.domain = validate_domain_vartime(&question.parameters, &shape, generator_root,
                                              context->backend, fault);
    if (question.domain != NULL) {
        question.parameters.generator = question.domain->parameters.generator;
        remember(context, &question);
    }
    return question.domain;
}

bool ec_field_within_limit_vartime(const struct ec_context *context, const struct nat *p,
                                   size_t degree, struct fault *fault)
{
    return check_field_size_vartime(p, degree, context->max_field_bits, fault);
}

bool ec_check_characteristic_vartime(struct ec_context *context, const struct nat *p,
                                     struct fault *fault)
{
    (void)context;
    return check_characteristic_vartime(p, fault);
}

bool ec_implicit_polynomial_vartime(struct ec_context *context, struct nat *polynomial,
                                    const struct nat *p, size_t degree, struct fault *fault)
{
    if (degree == 0)
        return fault_set_part(fault, FAULT_DEGREE_ZERO, PART_POLYNOMIAL,
                              "the field polynomial has degree 0");
    struct memory question = {.parameters.p = *p, .degree = degree};
    if (!recall(context, &question)) {
        struct field_shape shape = {.p = *p, .degree = degree};
        if (!ec_field_within_limit_vartime(context, p, degree, fault) ||
            !check_characteristic_vartime(p, fault))
            return false;
        nat_power_vartime(&shape.size, p, degree);
        if (degree > 1 && !find_first_irreducible_vartime(&shape, context->backend, fault))
            return false;
        nat_add(&question.parameters.polynomial, &shape.size, &shape.tail);
        remember(context, &question);
    }
    *polynomial = question.parameters.polynomial;
    return true;
}
