/* What is worked out for the most used curves when building, by mk/make_tables.c. For arith/ alone.
 */
#ifndef ARITH_BUILT_IN_H
#define ARITH_BUILT_IN_H

#include "arith/integer/limb.h"

struct built_in {
    const char *curve;        /* OpenSSL's name; NULL ends the list */
    const limb *entries;      /* of the generator's table, as plain field elements */
    const limb *endomorphism; /* its constants, or NULL */
};

extern const struct built_in built_ins[];

#endif
