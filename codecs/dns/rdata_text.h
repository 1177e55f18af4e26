/* A key record's RDATA from its text (RFC 4034 section 2.2, RFC 3597 section 5). */
#ifndef CODECS_DNS_RDATA_TEXT_H
#define CODECS_DNS_RDATA_TEXT_H

#include "codecs/dns/master.h"

/* Whether the current record is a key record. Says no more than which algorithm it claims. */
bool rdata_text_algorithm(const struct master *master, uint32_t *algorithm);

/* Appends the RDATA of a record that passed that test: at least its header. */
bool rdata_text_read(struct buffer *out, const struct master *master, struct fault *fault);

/* A number or names, such as ZONE|KSK and DNSSEC. The caller checks the range. */
bool rdata_text_flags(struct word word, uint32_t *flags);
bool rdata_text_protocol(struct word word, uint32_t *protocol);

#endif
