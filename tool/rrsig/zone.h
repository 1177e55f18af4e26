/* The records that `rrsig` works on. */
#ifndef TOOL_RRSIG_ZONE_H
#define TOOL_RRSIG_ZONE_H

#include "tool/io/input.h"
#include "tool/rrsig/store.h"

enum zone_purpose {
    ZONE_TO_VERIFY, /* what cannot be read is named and counted */
    ZONE_TO_SIGN    /* it is a fault, and the records keep their text */
};

struct zone {
    enum zone_purpose purpose;
    struct dns_name origin; /* before any $ORIGIN; or none */
    struct store store;
    struct input input;
    size_t unread;           /* records and directives */
    size_t assumed_ttl_line; /* of the first record for which nothing gives a TTL; or 0 */
};

/* Adds a file's records to the store. A SIG is there twice: as data, and by the type it covers. */
bool zone_read(struct zone *zone, const char *path, struct fault *fault);

/* Whether a stored record stands for a signature, or for a record that could not be read. */
bool zone_is_signature(const struct rrset_name *name);
bool zone_is_unread(const struct rrset_name *name);

/* Whether an RRset lacks a record that could not be read. */
bool zone_has_unread(const struct zone *zone, const struct rrset_name *name, bool *has,
                     struct fault *fault);

#endif
