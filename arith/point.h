/* Public points: validation, decompression and signs. */
#ifndef ARITH_POINT_H
#define ARITH_POINT_H

#include "arith/domain.h"

/*
 * Fills in y unless root is EC_ROOT_GIVEN, and validates the point in full: coordinates in range,
 * on the curve, of the domain's order. Every other function takes only points that passed.
 */
bool ec_point_validate_vartime(const struct ec_domain *domain, struct ec_point *point,
                               enum ec_root root, struct fault *fault);

void ec_point_negate_vartime(const struct ec_domain *domain, struct ec_point *point);
bool ec_point_equal_vartime(const struct ec_point *a, const struct ec_point *b);

/* DNS draft section 4. */
bool ec_point_is_positive_vartime(const struct ec_domain *domain, const struct ec_point *point);

/*
 * SEC 1 section 2.3.3: the low bit of y in GF(P), of y/x in GF(2^D). Where SEC 1 is silent, it is
 * the low bit of y/C for the alternate binary equation, and of y's lowest non-zero coefficient in
 * an odd extension field.
 */
bool ec_point_compression_bit_vartime(const struct ec_domain *domain, bool *bit,
                                      const struct ec_point *point, struct fault *fault);

#endif
