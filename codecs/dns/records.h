/* What a user should know about a DNS record that we write. */
#ifndef CODECS_DNS_RECORDS_H
#define CODECS_DNS_RECORDS_H

#include "codecs/format.h"

struct dns_caveats {
    bool owner_assumed;    /* example., or a relative name taken from the root; a DS is refused */
    bool flags_assumed;    /* 256, as neither a setting nor a record gives them */
    bool zone_signing;     /* a DS for a key without the SEP flag */
    bool revoked;          /* a DS for a key with the REVOKE flag */
    uint16_t key_tag_read; /* of the key's own record; 0 without one */
};

/* All false for a format that is no DNS record. */
struct dns_caveats dns_caveats_of(const struct format *written, const struct key *key,
                                  const struct codec_options *options);

#endif
