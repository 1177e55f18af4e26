/* The words before a record's data: which are there, and whether the line is a record at all. */
#ifndef CODECS_DNS_HEAD_H
#define CODECS_DNS_HEAD_H

#include "codecs/dns/lexer.h"

enum head_verdict {
    HEAD_PROSE,
    HEAD_UNFINISHED, /* a record perhaps, if more words follow */
    HEAD_RECORD,
    HEAD_RDATA_ALONE /* of a key, as `dig +short` prints it */
};

struct head {
    enum head_verdict verdict;
    bool has_owner, has_class;
    struct word ttl; /* or empty */
    uint16_t class;
    size_t type_index;
    uint16_t type; /* 0 if the word is no type that we know */
};

/* What the text before an entry has shown. */
struct head_context {
    bool in_zone;     /* this is a master file, so a bare name and a type make a record */
    bool names_began; /* after an owner or an $ORIGIN and no prose: any first column is one */
};

struct head head_read(const struct entry *entry, struct head_context context);

#endif
