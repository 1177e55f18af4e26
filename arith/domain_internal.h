/* Inside a domain: the working objects behind its parameters. For arith/ alone. */
#ifndef ARITH_GROUP_H
#define ARITH_GROUP_H

#include "arith/curve/table.h"
#include "arith/domain.h"

#include <stdatomic.h>

struct ec_domain {
    struct ec_parameters parameters;
    struct ec_facts facts;
    struct field *field;
    struct curve *curve;
    struct field *scalars; /* integers modulo Q; NULL if Q is composite */
    limb *generator;       /* x, then y */
    bool whole_curve;      /* Q is known to be the number of all points */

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
 * in range. The generator follows by domain_set_generator.
 */
struct ec_domain *domain_new(const struct ec_parameters *parameters,
                             const struct field_shape *shape, const struct named_curve *named,
                             enum backend backend, struct fault *fault);
bool domain_set_generator(struct ec_domain *domain, const struct ec_point *generator,
                          struct fault *fault);

/* Finds the degree and the tail, and checks that the polynomial is monic. P is at least 2. */
bool field_shape_of_vartime(struct field_shape *shape, const struct nat *p,
                            const struct nat *polynomial, struct fault *fault);

/* point = scalar G, for order_limbs below Q. They build the table once it will pay. */
void domain_multiply_generator(const struct ec_domain *domain, limb *point, const limb *scalar);
void domain_multiply_generator_vartime(const struct ec_domain *domain, limb *point,
                                       const limb *scalar);

/* Clears the stack that a secret operation on this domain has used below the caller. */
void domain_wipe_stack(const struct ec_domain *domain);

/* Reads a secret or a nonce. Returns a mask that is true if it is between 0 and Q. */
limb scalar_from_octets(const struct ec_domain *domain, limb *scalar, const uint8_t *octets);

/* All but the generator and the cofactor. */
bool same_curve_vartime(const struct ec_parameters *a, const struct ec_parameters *b);

bool check_element_vartime(const struct nat *field_size, const struct nat *element,
                           const char *name, enum fault_part part, struct fault *fault);

/* The steps of ec_point_validate_vartime, for the generator (PART_GENERATOR) or a key. */
bool point_check_range_vartime(const struct nat *field_size, const struct ec_point *point,
                               enum ec_root root, enum fault_part part, struct fault *fault);
bool point_place_on_curve_vartime(const struct ec_domain *domain, struct ec_point *point,
                                  enum ec_root root, enum fault_part part, struct fault *fault);
bool point_check_order_vartime(const struct ec_domain *domain, const struct ec_point *point,
                               enum fault_part part, struct fault *fault);

/* Whether a valid point is the one that `root` picks for `given`. */
bool point_matches_vartime(const struct ec_domain *domain, const struct ec_point *point,
                           const struct ec_point *given, enum ec_root root);

#endif
