/* Random keys. No provider API: the command calls this too. */
#ifndef PROVIDER_ECDSA_RANDOM_KEY_H
#define PROVIDER_ECDSA_RANDOM_KEY_H

#include "codecs/key.h"

#include <openssl/types.h>

/* Gives a key that has a domain a new secret and its point, in place of any that it had. */
bool key_generate(struct key *key, OSSL_LIB_CTX *libctx, struct fault *fault);

#endif
