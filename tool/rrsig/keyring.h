/* Finds the key that made a signature, among the zone's own or among those that the user gave. */
#ifndef TOOL_RRSIG_KEYRING_H
#define TOOL_RRSIG_KEYRING_H

#include "tool/rrsig/dnskeys.h"
#include "tool/rrsig/rrsig.h"

enum {
    KEYRING_SIZE = 256 /* keys that stay validated */
};

/* Set `store` and `options` in a zeroed struct. */
struct keyring {
    struct store *store;
    const struct codec_options *options;
    bool given; /* the zone's own keys do not count */
    struct rrset candidates;
    struct validated_key *validated[KEYRING_SIZE];
    size_t next; /* the place to fill */
};

/* Its argument is a struct keyring. */
dnskey_fn keyring_give;

/* Tries each key of a type that has the signature's signer, algorithm and key tag. */
bool keyring_verify(struct keyring *keyring, const struct signed_rrset *subject, uint16_t key_type,
                    struct fault *fault);

void keyring_clear(struct keyring *keyring);

#endif
