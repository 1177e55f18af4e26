/* The types and classes of record, by name and by number. */
#ifndef CODECS_DNS_TYPE_H
#define CODECS_DNS_TYPE_H

#include "codecs/dns/word.h"

/* Those that the code speaks of. */
enum dns_type {
    DNS_TYPE_A = 1,
    DNS_TYPE_NS = 2,
    DNS_TYPE_SOA = 6,
    DNS_TYPE_SIG = 24,
    DNS_TYPE_KEY = 25,
    DNS_TYPE_NXT = 30,
    DNS_TYPE_DNAME = 39,
    DNS_TYPE_DS = 43,
    DNS_TYPE_RRSIG = 46,
    DNS_TYPE_NSEC = 47,
    DNS_TYPE_DNSKEY = 48,
    DNS_TYPE_NSEC3 = 50,
    DNS_TYPE_CDNSKEY = 60,
    DNS_TYPE_TSIG = 250
};

enum dns_class {
    DNS_CLASS_IN = 1,
    DNS_CLASS_NONE = 254, /* these two are of messages, and of no zone */
    DNS_CLASS_ANY = 255
};

enum {
    DNS_LONGEST_MNEMONIC = 16
};

/* A name, or RFC 3597's TYPEnn and CLASSnn. */
bool dns_type_parse(struct word word, uint16_t *type);
bool dns_class_parse(struct word word, uint16_t *class);

/* NULL if it has none. */
const char *dns_type_name(uint16_t type);

static inline bool dns_type_holds_key(uint16_t type)
{
    return type == DNS_TYPE_DNSKEY || type == DNS_TYPE_CDNSKEY || type == DNS_TYPE_KEY;
}

#endif
