/* A key as `openssl pkey -text` shows it. */
#ifndef PROVIDER_ENCODER_PRINT_KEY_H
#define PROVIDER_ENCODER_PRINT_KEY_H

#include "codecs/buffer.h"
#include "provider/key/pkey.h"

/*
 * The text of the running OpenSSL's default provider, and more for a domain that it cannot hold or
 * that is weak. `out` must be secure if the selection has the private key.
 */
bool print_key(struct buffer *out, const struct pkey *pkey, int selection,
               enum params_choice params, struct fault *fault);

#endif
