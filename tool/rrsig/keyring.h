/* Finds the key that made an RRSIG, among the zone's own or among those that the user gave. */
#ifndef TOOL_RRSIG_KEYRING_H
#define TOOL_RRSIG_KEYRING_H

#include "tool/rrsig/rrsig.h"
#include "tool/rrsig/zone.h"

enum {
    /* Keys that stay validated, and the most with one key tag that are tried (CVE-2023-50387). */
    KEYRING_SIZE = 16
};

struct validated_key {
    struct buffer rdata;
    struct key key; /* empty if it was refused */
    struct fault refusal;
};

/* Set `store` and `options` in a zeroed struct. */
struct keyring {
    struct store *store;
    const struct codec_options *options;
    bool given; /* the zone's own keys do not count */
    struct rrset candidates;
    struct validated_key validated[KEYRING_SIZE];
    size_t oldest;
};

/* Its argument is a struct keyring. */
dnskey_fn keyring_give;

/* Tries each key that has the RRSIG's signer, algorithm and key tag. */
bool keyring_verify(struct keyring *keyring, const struct signed_rrset *subject,
                    struct fault *fault);

void keyring_clear(struct keyring *keyring);

#endif
