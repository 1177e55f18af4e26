/* The RDATA of DNSKEY, CDNSKEY and KEY records (RFC 4034 section 2), for our three algorithms. */
#ifndef CODECS_DNS_RDATA_H
#define CODECS_DNS_RDATA_H

#include "codecs/dns/type.h"
#include "codecs/format.h"

enum dns_algorithm {
    DNS_ALGORITHM_ECC = 4,
    DNS_ALGORITHM_P256 = 13,
    DNS_ALGORITHM_P384 = 14
};

enum dns_key_flag {
    DNS_KEY_SEP = 0x0001,
    DNS_KEY_REVOKE = 0x0080, /* RFC 5011 */
    DNS_KEY_ZONE = 0x0100,
    DNS_KEY_HOST = 0x0200 /* of a KEY record */
};

enum {
    DNS_RDATA_HEADER_SIZE = 4, /* flags, protocol, algorithm */
    DNS_PROTOCOL_DNSSEC = 3,
    DNS_RECORD_LIMIT = 65536 /* of a key record, as text or as octets */
};

/* Any number, or the mnemonic of one of ours. */
bool dns_algorithm_parse(struct word word, uint32_t *algorithm);
bool dns_algorithm_is_ours(uint32_t algorithm);

/* The curve of algorithm 13 or 14 (RFC 6605). NULL for any other. */
const struct named_curve *dns_algorithm_curve(uint32_t algorithm);

/* 13 or 14 by the key's curve, or FAULT_CANNOT_HOLD. */
bool dns_dnssec_algorithm(enum dns_algorithm *algorithm, const struct key *key,
                          struct fault *fault);

/* RFC 4034 appendix B. */
uint16_t dns_key_tag(const uint8_t *rdata, size_t length);

/* Whether a header has protocol 3 and no flags but those in use today. */
bool dns_header_is_usual(uint32_t flags, uint32_t protocol);

/* Whether RDATA of at least a header has the length that its key needs. No arithmetic. */
bool dns_rdata_is_whole(const uint8_t *rdata, size_t length);

/* Fills in what RDATA of at least a header says of itself, and leaves owner, TTL and type. */
void dns_rdata_describe(struct key_origin *origin, const uint8_t *rdata, size_t length);

/* Validates in full, and fills in key->record. `key` is empty before, and after a failure. */
bool dns_rdata_read(struct key *key, const uint8_t *rdata, size_t length,
                    const struct codec_options *options, struct fault *fault);

void dns_rdata_write_header(struct buffer *out, uint16_t flags, uint8_t protocol,
                            uint8_t algorithm);

/* The setting's, or else those of the key's record, or else 256. */
uint16_t dns_written_flags(const struct key *key, const struct codec_options *options);

bool dns_rdata_write(struct buffer *out, const struct key *key, enum dns_algorithm algorithm,
                     const struct codec_options *options, struct fault *fault);

/*
 * The RDATA that a key tag or a DS refers to. A key from DNS has its own algorithm and octets,
 * which need not be the shortest. Any other has algorithm 13 or 14 if it can, or else 4.
 */
bool dns_rdata_published(struct buffer *out, const struct key *key,
                         const struct codec_options *options, struct fault *fault);

#endif
