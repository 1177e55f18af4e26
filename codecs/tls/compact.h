/* CompactRepresentation, section 3 of the compact TLS draft: a point as its X alone. */
#ifndef CODECS_TLS_COMPACT_H
#define CODECS_TLS_COMPACT_H

#include "codecs/key.h"

/* Validates X on the key's domain, and gives the key the point with the even Y. */
bool compact_point_read(struct key *key, const uint8_t *octets, size_t length, struct fault *fault);

#endif
