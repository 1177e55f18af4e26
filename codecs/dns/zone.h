/* Finds the key records in a master file, among records of other types and algorithms. */
#ifndef CODECS_DNS_ZONE_H
#define CODECS_DNS_ZONE_H

#include "codecs/format.h"

/* For algorithms 4, 13 and 14 together, in text that may be no zone at all. */
extern const struct scanner zone_scanner;
extern const struct scanner zone_ecc_scanner;    /* algorithm 4 */
extern const struct scanner zone_dnssec_scanner; /* 13 and 14 */

/* Whether the text that one of them has read so far is DNS data for sure, and no mere prose. */
bool zone_is_certain(const void *state);

#endif
