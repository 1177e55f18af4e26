/* The keys in JSON: JWKs at any depth, and strings that hold a key in another format. */
#ifndef CODECS_JOSE_DOCUMENT_H
#define CODECS_JOSE_DOCUMENT_H

#include "codecs/find/recognise.h"

/* A state for the scanner of format_jwk, whose own `open` is this with a quest for JWKs alone. */
void *json_document_open(struct source *source, const struct quest *quest, struct fault *fault);

#endif
