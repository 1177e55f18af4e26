/* What a domain is worth against the known attacks. */
#ifndef ARITH_STRENGTH_H
#define ARITH_STRENGTH_H

#include "arith/domain.h"

struct ec_strength {
    size_t generic_bits;  /* against Pollard's rho: half of the order's length */
    size_t security_bits; /* against the best attack below; at most generic_bits */
    bool supersingular;
    bool anomalous;          /* Q = P: logarithms take polynomial time */
    size_t embedding_degree; /* for the MOV attack; 0 if above 100 */
    bool composite_degree;   /* Weil descent may apply; named, but not priced */
    bool small_degree;       /* a small degree over a large prime (Gaudry, Diem) */
};

/* Costs about a hundred multiplications. */
struct ec_strength ec_domain_strength_vartime(const struct ec_domain *domain);

#endif
