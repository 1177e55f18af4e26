/* What a signature that could not be read looks like instead. */
#ifndef CODECS_SIGNATURE_LOOKALIKE_H
#define CODECS_SIGNATURE_LOOKALIKE_H

#include "codecs/signature/formats.h"

/* Whether there are two equal halves, each `width` octets after leading zeros. */
bool signature_is_padded(const uint8_t *octets, size_t length, size_t width);

/* Whether there are two equal halves, each a little short of `width`. */
bool signature_is_shortened(size_t length, size_t width);

/* Adds what the octets look like, if anything, to the end of a fault's text. Returns false. */
bool signature_explain(struct fault *fault, const struct key *key, const uint8_t *octets,
                       size_t length);

#endif
