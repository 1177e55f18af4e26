/* The curves that have names: all that OpenSSL knows, prime and binary, in its order. */
#ifndef ARITH_NAMED_H
#define ARITH_NAMED_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct named_curve {
    const char *name;  /* OpenSSL's short name, such as "prime256v1" */
    const char *nist;  /* such as "P-256", or NULL */
    const char *alias; /* SEC 2's name where that is another, such as "secp256r1", or NULL */
    const char *oid;   /* dotted, or NULL for the two Oakley groups */
    /* Hexadecimal. The modulus is P, or the field polynomial. The seed may be NULL. */
    const char *modulus, *a, *b, *x, *y, *order, *seed;
    uint32_t cofactor;
    bool binary;
    bool composite_order; /* the two Oakley groups: fit for ECDH, not for ECDSA */
};

enum {
    NAMED_CURVE_COUNT = 82
};

extern const struct named_curve named_curves[NAMED_CURVE_COUNT];

const struct named_curve *named_curve_at(size_t index); /* index < NAMED_CURVE_COUNT */
size_t named_curve_index(const struct named_curve *curve);

/* By any of its names in any letter case, or by its dotted OID. NULL if there is none. */
const struct named_curve *named_curve_find(const char *name);

#endif
