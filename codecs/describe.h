/* A domain in words, for `openssl pkey -text` and `eccwire show`. One line of ASCII each. */
#ifndef CODECS_DESCRIBE_H
#define CODECS_DESCRIBE_H

#include "arith/strength.h"
#include "codecs/buffer.h"

/* "GF(P), P of 256 bits", "GF(2^163)", "GF(7^61)" or "GF(P^3), P of 89 bits". */
void describe_field(struct buffer *out, const struct ec_domain *domain);

/* "X^163 + X^7 + X^6 + X^3 + 1" or "X^5 + 3*X + 2", in decimal. Not for a prime field. */
void describe_polynomial(struct buffer *out, const struct ec_domain *domain);

/* Such as "y^2 = x^3 + A*x + B". */
const char *describe_equation(const struct ec_domain *domain);

enum {
    WEAKNESS_MAX_COUNT = 5,
    WEAKNESS_TEXT_SIZE = 128
};

struct weaknesses {
    size_t count;
    struct {
        /* supersingular, anomalous, embedding-degree, composite-degree or small-degree */
        const char *name;
        char text[WEAKNESS_TEXT_SIZE];
    } list[WEAKNESS_MAX_COUNT];
};

/* Known attacks that do better than Pollard's rho on this domain. */
void describe_weaknesses(struct weaknesses *weaknesses, const struct ec_strength *strength);

#endif
