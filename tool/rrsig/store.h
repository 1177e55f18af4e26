/*
 * A file's records, in order and by RRset, in bounded memory. They lie in a spool, where each one
 * points to the last before it that has the same hash.
 */
#ifndef TOOL_RRSIG_STORE_H
#define TOOL_RRSIG_STORE_H

#include "codecs/dns/name.h"
#include "codecs/format.h"
#include "tool/io/spool.h"

struct rrset_name {
    struct dns_name owner; /* in lower case */
    uint16_t class;
    uint16_t type;
    uint16_t covered; /* by a signature; 0 for data */
};

struct record {
    size_t line;
    uint32_t ttl;
    const uint8_t *rdata; /* canonical (RFC 4034 section 6.2) */
    size_t rdata_length;
    /* For printing, or empty: the owner, and the class, type and RDATA with tabs between them. */
    const char *owner_text;
    const char *text;
};

struct store {
    struct spool spool;
    uint64_t *newest; /* for each hash, an offset in the spool plus one; or 0 */
    uint32_t hash_key;
};

/* The caller frees it, also after a failure. */
bool store_init(struct store *store, struct fault *fault);
void store_free(struct store *store);

bool store_add(struct store *store, const struct rrset_name *name, const struct record *record,
               struct fault *fault);

bool store_has(const struct store *store, const struct rrset_name *name, bool *has,
               struct fault *fault);

/* Zero it to start. Free `storage` at the end. */
struct store_cursor {
    struct rrset_name name;
    struct record record;
    bool first; /* of its RRset */
    uint64_t next;
    struct buffer storage;
};

/* SCAN_KEY stands for a record. */
enum scan_result store_next(const struct store *store, struct store_cursor *cursor,
                            struct fault *fault);

/* Zero it before the first use. It may be filled again and again. */
struct rrset {
    struct record *records; /* in canonical order, without duplicates (RFC 4034 section 6.3) */
    size_t count;           /* 0 if there is no such set */
    uint32_t least_ttl;
    bool ttls_differ;
    struct buffer storage;
};

bool store_find(const struct store *store, const struct rrset_name *name, struct rrset *rrset,
                struct fault *fault);
void rrset_free(struct rrset *rrset);

#endif
