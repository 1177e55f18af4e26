/*
 * The records of a master file or of dig's output, of any type, with owner and TTL filled in.
 * Any text can be read: a line of prose is a record of an unknown type, perhaps with a fault.
 */
#ifndef CODECS_DNS_MASTER_H
#define CODECS_DNS_MASTER_H

#include "codecs/dns/lexer.h"
#include "codecs/dns/name.h"

enum {
    DNS_CLASS_IN = 1
};

/* Set `source`, a text source, in a zeroed struct. The rest describes the current record. */
struct master {
    struct source *source;
    struct entry entry;
    struct dns_name origin; /* none before a $ORIGIN */
    struct dns_name owner;  /* none if the file has not said */
    bool has_ttl;
    uint32_t ttl;
    uint16_t class;     /* IN if the record has none */
    struct word type;   /* empty for RDATA alone, as `dig +short` prints it */
    size_t rdata_index; /* of the entry's first word of RDATA; at most 4 */
    /* What is wrong with the record's owner, TTL or brackets, with its line; or FAULT_NONE. */
    struct fault flaw;

    bool certain;        /* a directive or a class has shown that this is a master file */
    size_t include_line; /* of the first $INCLUDE or $GENERATE, which are passed over; or 0 */

    struct fault owner_flaw;
    bool has_default_ttl; /* from $TTL */
    uint32_t default_ttl;
};

/* SCAN_KEY stands for a record. Only failed input and a broken directive are SCAN_FAULT. */
enum scan_result master_next(struct master *master, struct fault *fault);
void master_clear(struct master *master);

/* DNSKEY, CDNSKEY or KEY, by name or as TYPEnn. */
bool master_key_type(struct word word, uint16_t *type);

#endif
