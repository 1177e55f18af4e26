/* A key as `openssl pkey -text` shows it. */
#ifndef PROVIDER_ENCODER_PRINT_KEY_H
#define PROVIDER_ENCODER_PRINT_KEY_H

#include "codecs/buffer.h"
#include "codecs/options.h"

/*
 * The default provider's text, and more for a domain that it cannot hold or that is weak. `out`
 * must be secure if the selection has the private key.
 */
bool text_write(struct buffer *out, const struct key *key, int selection, enum params_choice params,
                struct fault *fault);

#endif
