/* The one key type. Every codec converts to and from it, never to another codec. */
#ifndef CODECS_KEY_H
#define CODECS_KEY_H

#include "arith/domain.h"

/* SEC 1 section 2.3.3 and X9.62's hybrid form. */
enum point_form {
    POINT_UNCOMPRESSED,
    POINT_COMPRESSED,
    POINT_HYBRID
};

/* How a key was written, kept so that it is written that way again. */
struct key_style {
    bool explicit_parameters;   /* even if the domain has a name */
    bool decoded_from_explicit; /* certificate verification asks */
    bool omit_public;           /* a SEC 1 private key without its point */
    bool omit_seed;             /* explicit parameters without the named curve's seed */
    enum point_form point_form;
    enum point_form generator_form; /* in explicit parameters */
    uint8_t *seed;                  /* of explicit parameters; owned, or NULL */
    size_t seed_length;
    size_t dns_order_octets; /* the width of Q in the DNS key that was read; else 0 */
    uint8_t *dns_key; /* that key's octets, which its key tag and DS depend on; owned, or NULL */
    size_t dns_key_length;
};

enum {
    DNS_NAME_TEXT_SIZE = 1024 /* 255 octets, each perhaps as \DDD */
};

/* Why a record's owner is not known for sure. No DS is made for such a one. */
enum owner_doubt {
    OWNER_NO_DOUBT, /* it is known, or there simply is none */
    OWNER_RELATIVE, /* to an origin that is not known, so it was taken from the root */
    OWNER_UNCLEAR   /* what stands before the key cannot be relied on, so there is none */
};

/* The DNS record that a key came from. Writers use it where the settings are silent. */
struct key_record {
    bool present;
    char owner[DNS_NAME_TEXT_SIZE]; /* escaped as in a zone file; empty if there was none */
    enum owner_doubt owner_doubt;
    bool has_ttl;
    uint32_t ttl;
    uint16_t type;
    uint16_t flags;
    uint8_t protocol;
    uint8_t algorithm;
    uint16_t key_tag;
    /* Of the first $INCLUDE so far, which was not followed; or 0. Also given with SCAN_END. */
    size_t include_line;
};

/* A zeroed struct is an empty key. Whatever a key holds has been validated. */
struct key {
    struct ec_domain *domain; /* an owned reference, or NULL */
    bool has_point;
    struct ec_point point;
    uint8_t *secret; /* order_octets long, on the secure heap; or NULL */
    struct key_style style;
    struct key_record record;
};

/* Releases and wipes everything, and leaves an empty key. */
void key_clear(struct key *key);

/* `to` is empty before the call, and after a failure. */
bool key_copy(struct key *to, const struct key *from, struct fault *fault);

/* The setters need the domain. This one validates the point, and finds y as `root` says. */
bool key_set_point(struct key *key, const struct ec_point *point, enum ec_root root,
                   struct fault *fault);

/* Big-endian, shorter or zero-padded as it comes. Checks the range; leaves the point alone. */
bool key_set_secret(struct key *key, const uint8_t *octets, size_t length, struct fault *fault);

/* Computes the point from the secret. If the key has a point already, the two must agree. */
bool key_derive_point(struct key *key, struct fault *fault);

bool key_set_seed(struct key *key, const uint8_t *seed, size_t length, struct fault *fault);

/* Call it last: a new point drops these octets. */
bool key_set_dns_key(struct key *key, const uint8_t *octets, size_t length, struct fault *fault);

#endif
