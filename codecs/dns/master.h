/*
 * The records of a master file or of dig's output, of any type, with owner and TTL filled in.
 * Any text can be read: a line that does not begin as a record does is prose.
 */
#ifndef CODECS_DNS_MASTER_H
#define CODECS_DNS_MASTER_H

#include "codecs/dns/lexer.h"
#include "codecs/dns/name.h"
#include "codecs/dns/type.h"
#include "codecs/format.h"

/* In a zeroed struct set these three, and perhaps entry.exact. The rest describes the entry. */
struct master {
    struct source *source;
    struct dns_name given_origin; /* before any $ORIGIN; or none */
    bool certain;                 /* this is a master file; a directive or a class also shows it */

    struct entry entry;
    bool is_prose;         /* nothing below is of use then, up to `include_line` */
    struct dns_name owner; /* none if the file has not said */
    enum owner_doubt owner_doubt;
    bool has_ttl;
    uint32_t ttl;
    uint16_t class;     /* the last one stated, or IN */
    struct word type;   /* empty for RDATA alone, as `dig +short` prints it */
    uint16_t type_code; /* 0 if that is empty or not known */
    size_t rdata_index; /* of the entry's first word of RDATA; at most 4 */
    /* What is wrong with the record's owner, TTL or brackets, with its line; or FAULT_NONE. */
    struct fault flaw;

    size_t include_line, generate_line; /* of the first of each, which are passed over; or 0 */
    bool has_default_ttl;               /* from $TTL */
    uint32_t default_ttl;

    struct dns_name stated_origin; /* by the last $ORIGIN; or none */
    enum owner_doubt origin_doubt;
    uint16_t stated_class;
    bool begun, owner_stated;
    struct fault owner_flaw;
};

/* SCAN_KEY stands for an entry. Only failed input and a broken directive are SCAN_FAULT. */
enum scan_result master_next(struct master *master, struct fault *fault);
void master_clear(struct master *master);

/* What @ and relative names refer to here; perhaps none. */
const struct dns_name *master_origin(const struct master *master);

#endif
