/* The three curves of the TLS draft, in its order, with their groups and signature schemes. */
#ifndef PROVIDER_CORE_COMPACT_CURVES_H
#define PROVIDER_CORE_COMPACT_CURVES_H

#include "arith/domain.h"

enum {
    COMPACT_P256,
    COMPACT_P384,
    COMPACT_P521,
    COMPACT_CURVE_COUNT
};

struct compact_curve {
    const char *curve; /* OpenSSL's name */
    const char *digest;
    const char *group;
    const char *scheme;
    const char *scheme_oid;
    unsigned security_bits;
    uint16_t group_code, scheme_code; /* the defaults, from the ranges for private use */
};

extern const struct compact_curve compact_curves[COMPACT_CURVE_COUNT];

bool compact_curve_is(const struct compact_curve *compact, const struct ec_domain *domain);

#endif
