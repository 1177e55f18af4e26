/* Points as octet strings: SEC 1 sections 2.3.3 and 2.3.4, and X9.62's hybrid form. */
#ifndef CODECS_ASN1_POINT_H
#define CODECS_ASN1_POINT_H

#include "codecs/buffer.h"
#include "codecs/key.h"

void point_octets_write(struct buffer *out, const struct ec_domain *domain,
                        const struct ec_point *point, enum point_form form);

/* A point that has been taken apart, but not validated. */
struct point_octets {
    struct ec_point point;
    enum ec_root root; /* as ec_point_validate_vartime and ec_domain_explicit_vartime take it */
    enum point_form form;
    bool hybrid_bit;
};

/* For a generator, which is read before there is a domain. Refuses the point at infinity. */
bool point_octets_parse(struct point_octets *parsed, const uint8_t *octets, size_t length,
                        size_t field_octets, struct fault *fault);

/* Once the point is known to be valid: whether a hybrid form's bit agrees with its y. */
bool point_octets_check_hybrid(const struct point_octets *parsed, const struct ec_domain *domain,
                               struct fault *fault);

/* Validates a point in any form, and makes it the key's. `form` receives the form, or is NULL. */
bool point_octets_read(struct key *key, enum point_form *form, const uint8_t *octets, size_t length,
                       struct fault *fault);

#endif
