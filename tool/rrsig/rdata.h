/* The RDATA of any type of record, from a zone file's words. libldns knows the types. */
#ifndef TOOL_RRSIG_RDATA_H
#define TOOL_RRSIG_RDATA_H

#include "codecs/dns/master.h"

enum {
    DNS_TYPE_NS = 2,
    DNS_TYPE_DNAME = 39,
    DNS_TYPE_DS = 43,
    DNS_TYPE_RRSIG = 46,
    DNS_TYPE_NSEC = 47,
    DNS_TYPE_NSEC3 = 50,
    DNS_TYPE_TSIG = 250
};

bool type_from_word(uint16_t *type, struct word word, struct fault *fault);
void type_append(struct buffer *out, uint16_t type);

/*
 * Appends the current record's RDATA in canonical form, and unless `text` is NULL its class, type
 * and RDATA with absolute names.
 */
bool rdata_parse(struct buffer *canonical, struct buffer *text, const struct master *master,
                 uint16_t type, struct fault *fault);

#endif
