/*
 * Finds a DNSKEY's data in text that is no zone file: a mail, a configuration, a tool's report.
 * Whatever stands around it, the data is flags, the protocol 3, an algorithm and base64, and the
 * key's own length tells where it ends. So it may run over several lines.
 */
#ifndef CODECS_DNS_PROSE_H
#define CODECS_DNS_PROSE_H

#include "codecs/dns/name.h"

enum search_stage {
    SEARCH_FOR_FLAGS,
    SEARCH_FOR_PROTOCOL,
    SEARCH_FOR_ALGORITHM,
    SEARCH_FOR_KEY
};

enum search_result {
    SEARCH_NOTHING, /* the text is used up; unless the stage is the first, more may complete a key
                     */
    SEARCH_WHOLE,
    SEARCH_BROKEN, /* surely a key, but cut short or damaged */
    SEARCH_FOREIGN /* a key of another algorithm */
};

/* Zero it before the first use. After a result the first group describes the key. */
struct search {
    size_t line;
    uint32_t flags, algorithm;
    struct dns_name owner; /* none unless the line leaves no doubt */
    bool has_ttl;
    uint32_t ttl;
    uint16_t type;
    struct buffer rdata; /* check it: it fails if memory runs out */

    enum search_stage stage;
    struct word text; /* the line, which the caller keeps */
    size_t text_line, at;
    struct buffer digits; /* of base64, not yet decoded */
    bool has_long_word;
    struct fault ignored;
};

/* Goes on in another line. */
void search_feed(struct search *search, struct word text, size_t line);
enum search_result search_next(struct search *search);

/* No line continues the last: gives up a key that was begun, and what is left of the text. */
enum search_result search_stop(struct search *search);

void search_clear(struct search *search);

#endif
