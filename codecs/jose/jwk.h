/* One JSON Web Key on an elliptic curve: RFC 7517, RFC 7518 section 6.2, and RFC 8812. */
#ifndef CODECS_JOSE_JWK_H
#define CODECS_JOSE_JWK_H

#include "codecs/format.h"
#include "codecs/jose/json.h"

enum jwk_member {
    JWK_KTY,
    JWK_CRV,
    JWK_X,
    JWK_Y,
    JWK_D,
    JWK_MEMBER_COUNT
};

/* An object's members, as the tokens of their values. 0 stands for one that is missing. */
struct jwk {
    size_t values[JWK_MEMBER_COUNT];
    const char *repeated; /* the name of one that is given twice, or NULL */
};

/* False if the object is no JWK, of any type. */
bool jwk_find(struct jwk *jwk, const struct json *json, size_t object);

/* False with FAULT_NO_KEY for another type or curve, which a set may hold (RFC 7517 section 5). */
bool jwk_is_ours(const struct jwk *jwk, const struct json *json, struct fault *fault);

/* `key` is empty before the call, and after a failure. */
bool jwk_load(struct key *key, const struct jwk *jwk, const struct json *json,
              const struct codec_options *options, struct fault *fault);

bool jwk_write(struct buffer *out, const struct key *key, enum key_part part,
               const struct codec_options *options, struct fault *fault);

#endif
