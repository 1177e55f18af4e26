/* The format `point`: a public key as its octets alone. */
#ifndef CODECS_BARE_POINT_H
#define CODECS_BARE_POINT_H

#include "arith/named.h"

/* Whether a point of the curve can have this many octets, in any form. */
bool bare_point_fits(const struct named_curve *curve, size_t length);
/* The same for a point's X or a private key. */
bool bare_number_fits(const struct named_curve *curve, size_t length);

#endif
