/* An algorithm 4 record has no room for a point's sign, so it stands for one of Y and -Y. */
#ifndef TOOL_RECORD_SIGN_H
#define TOOL_RECORD_SIGN_H

#include "arith/point.h"
#include "arith/secret.h"
#include "codecs/dns/ecc.h"

/* Of X and Q - X, takes the one that its record stands for. Whether that was the other one. */
static inline bool key_match_record(struct key *key)
{
    if (!dns_ecc_negates(key))
        return false;
    if (key->secret != NULL)
        ec_secret_negate(key->domain, key->secret, key->secret);
    ec_point_negate_vartime(key->domain, &key->point);
    return true;
}

#endif
