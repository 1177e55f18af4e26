/*
 * A domain: field, curve, generator and order, validated once and then immutable. Domains are
 * counted references and may be shared between threads. Nothing here takes a lock.
 *
 * Field elements and polynomials cross this interface as radix-P integers (DNS draft section 5,
 * IEEE 1363a section 5.3.3): the residue itself in GF(P), the bit string in GF(2^D).
 */
#ifndef ARITH_DOMAIN_H
#define ARITH_DOMAIN_H

#include "arith/backend.h"
#include "arith/fault.h"
#include "arith/integer/nat.h"
#include "arith/named.h"

enum {
    EC_DEFAULT_FIELD_BITS = 1024,
    EC_DEFAULT_WORK_UNITS = 8,
    EC_MAX_FIELD_BITS = 6400,
    EC_MAX_OCTETS = EC_MAX_FIELD_BITS / 8 /* of a field element or an order */
};

enum ec_field_kind {
    EC_FIELD_PRIME,
    EC_FIELD_BINARY,
    EC_FIELD_EXTENSION /* GF(P^D) for odd P */
};

/* DNS draft section 3, which writes W and Z for x and y. */
enum ec_equation {
    EC_WEIERSTRASS,     /* y^2 = x^3 + Ax + B, for odd P */
    EC_TERNARY,         /* y^2 = x^3 + Ax^2 + B, the alternate one for P = 3 */
    EC_BINARY,          /* y^2 + xy = x^3 + Ax^2 + B, for P = 2 */
    EC_BINARY_ALTERNATE /* y^2 + Cy = x^3 + Ax + B, for P = 2 */
};

/* Which y goes with an x. */
enum ec_root {
    EC_ROOT_GIVEN, /* the one in the struct */
    EC_ROOT_BIT_0, /* by the bit of a compressed point: see ec_point_compression_bit_vartime */
    EC_ROOT_BIT_1,
    EC_ROOT_POSITIVE /* DNS draft section 4 */
};

/* Never the point at infinity. */
struct ec_point {
    struct nat x, y;
};

struct ec_parameters {
    struct nat p;          /* the characteristic */
    struct nat polynomial; /* with its leading 1; zero for a prime field */
    enum ec_equation equation;
    struct nat a, b, c; /* c is zero but in EC_BINARY_ALTERNATE */
    struct ec_point generator;
    struct nat order;
    struct nat cofactor; /* zero if unknown */
};

/* What follows from the parameters. */
struct ec_facts {
    const struct named_curve *named; /* or NULL */
    enum ec_field_kind field_kind;
    size_t degree;         /* 1 for a prime field */
    struct nat field_size; /* P^degree */
    size_t field_bits;     /* of the greatest element */
    size_t field_octets;
    size_t order_bits;
    size_t order_octets;
    bool generator_positive;
};

/* The limits and the back end for new domains, and a memory of those already validated. */
struct ec_context;
struct ec_domain;

/* Does no arithmetic. max_field_bits <= EC_MAX_FIELD_BITS. NULL if out of memory. */
struct ec_context *ec_context_new(size_t max_field_bits, enum backend backend);
/*
 * Gives the context a budget for all its work on domains without a name: validating them and their
 * points, finding the point of a secret, and verifying. Work past it is refused with FAULT_BUDGET
 * before it starts. A unit is about a second on a slow CPU, and grows with the cube of a raised
 * max_field_bits. Call this before the context is shared; without it there is no budget.
 */
void ec_context_limit_work(struct ec_context *context, uint32_t units);
/* Domains stay valid after their context is freed. */
void ec_context_free(struct ec_context *context);

/* A new reference, or NULL with a fault. After the first call for a curve it costs nothing. */
struct ec_domain *ec_domain_named(struct ec_context *context, const struct named_curve *curve,
                                  struct fault *fault);

/*
 * Validates a stranger's parameters in full, the size limit first and then the cheapest check.
 * Returns a new reference, or NULL with a fault that names the part. An unknown cofactor is filled
 * in where Hasse's bound leaves one choice.
 *
 * Parameters that match a named curve give that curve's domain, under its SEC or NIST name if it
 * has several. With EC_ROOT_POSITIVE the match is up to the generator's sign: the domain then has
 * the standard generator, and `generator_positive` tells the caller to negate the public point.
 */
struct ec_domain *ec_domain_explicit_vartime(struct ec_context *context,
                                             const struct ec_parameters *parameters,
                                             enum ec_root generator_root, struct fault *fault);

/*
 * The same checks, but with a generator that is chosen as the DNS draft's section 4 says: the
 * cofactor, which must be given, times a point, with the positive y. That point has the first x
 * from generator.x on, counting up and wrapping to 0, for which this is not infinity.
 */
struct ec_domain *ec_domain_choose_generator_vartime(struct ec_context *context,
                                                     const struct ec_parameters *parameters,
                                                     struct fault *fault);

struct ec_domain *ec_domain_retain(struct ec_domain *domain);
void ec_domain_release(struct ec_domain *domain); /* NULL is allowed */

const struct ec_parameters *ec_domain_parameters(const struct ec_domain *domain);
const struct ec_facts *ec_domain_facts(const struct ec_domain *domain);
/* The same field, curve, generator and order, whatever the names. */
bool ec_domain_equal_vartime(const struct ec_domain *a, const struct ec_domain *b);

/* Checks P^degree against the context's limit. Codecs call it before they expand a polynomial. */
bool ec_field_within_limit_vartime(const struct ec_context *context, const struct nat *p,
                                   size_t degree, struct fault *fault);

/* FAULT_P_COMPOSITE unless p is prime. */
bool ec_check_characteristic_vartime(struct ec_context *context, const struct nat *p,
                                     struct fault *fault);

/*
 * The first irreducible polynomial of a degree in the DNS draft's order (FMT=2). Checks the limit
 * and that p is prime.
 */
bool ec_implicit_polynomial_vartime(struct ec_context *context, struct nat *polynomial,
                                    const struct nat *p, size_t degree, struct fault *fault);

/* Whether a curve over a field of this size can have this many points. */
bool ec_hasse_allows_vartime(const struct nat *field_size, const struct nat *point_count);

#endif
