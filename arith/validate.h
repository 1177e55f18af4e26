/* The checks on a stranger's parameters, each with its own fault. For arith/ alone. */
#ifndef ARITH_VALIDATE_H
#define ARITH_VALIDATE_H

#include "arith/domain_internal.h"

bool check_field_size_vartime(const struct nat *p, size_t degree, size_t max_bits,
                              struct fault *fault);
bool check_characteristic_vartime(const struct nat *p, struct budget *budget, struct fault *fault);

/* A stated cofactor of 0 is no claim. */
bool check_cofactor_vartime(const struct nat *stated, const struct nat *actual,
                            struct fault *fault);

/* What must hold before any arithmetic: the limits, and a polynomial that gives a shape. */
bool check_sizes_vartime(struct field_shape *shape, const struct ec_parameters *parameters,
                         size_t max_bits, struct fault *fault);

enum generator_source {
    GENERATOR_GIVEN,
    GENERATOR_TO_CHOOSE /* see ec_domain_choose_generator_vartime */
};

struct stranger {
    const struct ec_parameters *parameters;
    enum ec_root root;
    enum generator_source source;
    enum backend backend;
    struct budget *budget;
    struct field_shape shape;
};

/* All the rest, cheapest first. */
struct ec_domain *validate_domain_vartime(const struct stranger *stranger, struct fault *fault);

#endif
