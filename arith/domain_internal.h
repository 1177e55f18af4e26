/* Inside a domain: the working objects behind its parameters. For arith/ alone. */
#ifndef ARITH_DOMAIN_INTERNAL_H
#define ARITH_DOMAIN_INTERNAL_H

#include "arith/budget.h"
#include "arith/curve/table.h"
#include "arith/domain.h"

#include <stdatomic.h>

struct ec_domain {
    const struct kernels *kernels;
    struct field *field;
    struct curve *curve;
    struct field *scalars; /* integers modulo Q; NULL if Q is composite */
    limb *generator;       /* x, then y */
    struct table built_in; /* the generator's, made when building; or without entries */
    struct budget *budget; /* NULL on a named curve */
    size_t work_limbs;     /* enough for any operation */
    size_t embedding_degree;
    bool generator_bit; /* of the compressed point */
    bool whole_curve;   /* Q is known to be the number of all points */
    struct ec_facts facts;
    struct ec_parameters parameters;

    /* All that changes, away from the cache lines that every operation reads. */
    struct domain_state {
        ALIGNED _Atomic(struct table *) table;
        atomic_size_t uses; /* of the generator, until there is a table */
        ALIGNED atomic_size_t references;
    } * state;
    struct domain_state state_storage;
};

/*
 * Builds a domain without checking it. P is 2 or odd, the polynomial is monic, and A, B and C are
 * in range. domain_finish follows, once the generator in its parameters has both coordinates.
 */
struct ec_domain *domain_new(const struct ec_parameters *parameters,
                             const struct field_shape *shape, const struct named_curve *named,
                             enum backend backend, struct fault *fault);
bool domain_finish(struct ec_domain *domain, struct work work, struct fault *fault);

/* Builds a named curve's domain, and tries its kernels on a known answer. */
struct ec_domain *domain_new_named(const struct named_curve *curve, enum backend backend,
                                   struct fault *fault);

/* Finds the degree and the tail, and checks that the polynomial is monic. P is at least 2. */
bool field_shape_of_vartime(struct field_shape *shape, const struct nat *p,
                            const struct nat *polynomial, struct fault *fault);

static inline bool domain_open_work(const struct ec_domain *domain, struct workspace *space,
                                    struct fault *fault)
{
    return workspace_open(space, domain->work_limbs, fault);
}

/* Wipes the working memory, and the stack that an operation on secrets has used below the caller.
 */
KERNEL void domain_close_work(const struct ec_domain *domain, struct workspace *space)
{
    workspace_close(space);
    kernels_wipe_stack(domain->kernels);
}

/* Takes from the budget the price of so many bits of scalars, and so many inversions. */
bool domain_spend(const struct ec_domain *domain, size_t bits, size_t inversions,
                  struct fault *fault);

/* Counts a use of the generator, and builds its table once that will pay. Or NULL. */
const struct table *domain_generator_table(const struct ec_domain *domain, struct work work);
/* point = scalar G in constant time, for order_limbs below Q. */
void domain_multiply_generator(const struct ec_domain *domain, limb *point, const limb *scalar,
                               struct work work);

/*
 * FAULT_SELF_CHECK unless a product of a secret is on the curve. One that is not might give the
 * secret away. Only the verdict becomes public.
 */
bool domain_check_product(const struct ec_domain *domain, const limb *x, const limb *y,
                          struct work work, struct fault *fault);

/* Reads a secret or a nonce. Returns a mask that is true if it is between 0 and Q. */
limb scalar_from_octets(const struct ec_domain *domain, limb *scalar, const uint8_t *octets);

/* All but the generator and the cofactor. The polynomial counts only from degree 2. */
bool same_curve_vartime(const struct ec_domain *domain, const struct ec_parameters *parameters,
                        size_t degree);

bool check_element_vartime(const struct nat *field_size, const struct nat *element,
                           const char *name, enum fault_part part, struct fault *fault);

/* The steps of ec_point_validate_vartime, for the generator (PART_GENERATOR) or a key. */
bool point_check_range_vartime(const struct nat *field_size, const struct ec_point *point,
                               enum ec_root root, enum fault_part part, struct fault *fault);
bool point_place_on_curve_vartime(const struct ec_domain *domain, struct ec_point *point,
                                  enum ec_root root, enum fault_part part, struct work work,
                                  struct fault *fault);
bool point_check_order_vartime(const struct ec_domain *domain, const struct ec_point *point,
                               enum fault_part part, struct work work, struct fault *fault);
bool point_compression_bit_vartime(const struct ec_domain *domain, const struct ec_point *point,
                                   struct work work);

/* The least k up to 100 with Q dividing size^k - 1, or 0. */
size_t find_embedding_degree_vartime(const struct ec_domain *domain, struct work work);

#endif
