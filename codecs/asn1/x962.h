/* Which domains X9.62 can describe. XML Signature's formats have the same binary fields. */
#ifndef CODECS_ASN1_X962_H
#define CODECS_ASN1_X962_H

#include "codecs/buffer.h"
#include "codecs/key.h"

/* X^degree + X^middle[2] + X^middle[1] + X^middle[0] + 1, or with middle[0] alone. */
struct x962_basis {
    size_t count;     /* 1 for a trinomial, 3 for a pentanomial */
    size_t middle[3]; /* ascending */
};

/* False unless the field is binary and its polynomial a trinomial or a pentanomial. */
bool x962_basis(struct x962_basis *basis, const struct ec_domain *domain);

/* A prime field, or such a binary one with the standard equation. */
bool x962_holds(const struct ec_domain *domain);

/* The seed of explicit parameters: the key's own, or else the named curve's unless omitted. */
bool x962_has_seed(const struct key *key);
void x962_seed(struct buffer *out, const struct key *key);

#endif
