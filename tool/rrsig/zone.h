/* The records that `rrsig` works on, and the keys that --dnskey names. */
#ifndef TOOL_RRSIG_ZONE_H
#define TOOL_RRSIG_ZONE_H

#include "tool/keys.h"
#include "tool/rrsig/store.h"

struct zone {
    struct store store;
    struct dns_name origin; /* before any $ORIGIN; or none */
    bool printable;         /* the records keep their text */
    struct input input;
};

extern const struct flag flag_origin;

/* None if the flag was not given. */
bool argument_origin(const struct invocation *invocation, struct dns_name *origin,
                     struct fault *fault);

/* Adds a file's records to the store. Any record that cannot be read is a fault. */
bool zone_read(struct zone *zone, const char *path, struct fault *fault);

/* A DNSKEY record and its owner, in lower case. */
typedef bool dnskey_fn(void *argument, const struct key *key, const struct dns_name *owner,
                       struct fault *fault);

/*
 * Visits the keys in a value of --dnskey, which is a file or the record itself. A record without
 * an owner has the origin.
 */
bool dnskeys_visit(const struct invocation *invocation, const char *value, dnskey_fn *visit,
                   void *argument, struct fault *fault);

#endif
