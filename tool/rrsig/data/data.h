/* The data of any type of record, from a zone file's words, as BIND reads it. */
#ifndef TOOL_RRSIG_DATA_DATA_H
#define TOOL_RRSIG_DATA_DATA_H

#include "codecs/dns/master.h"

/*
 * Fills `wire` with the current record's RDATA in canonical form, and `text` with its class, type
 * and RDATA, with tabs between them and absolute names.
 */
bool data_read(struct buffer *wire, struct buffer *text, const struct master *master, uint16_t type,
               struct fault *fault);

/* Refuses a DS whose digest lost or gained octets, as a name server would. */
bool data_check_digest(const struct buffer *wire, uint16_t type, struct fault *fault);

#endif
