/* RRSIG and SIG records (RFC 4034 section 3, RFC 2535 section 4), which differ in name alone. */
#ifndef TOOL_RRSIG_RRSIG_H
#define TOOL_RRSIG_RRSIG_H

#include "arith/ecdsa.h"
#include "tool/rrsig/store.h"

struct rrsig {
    uint16_t covered;
    uint8_t algorithm;
    uint8_t labels;
    uint32_t original_ttl;
    uint32_t expiration, inception;
    uint16_t key_tag;
    struct dns_name signer; /* in lower case */
    const uint8_t *signature;
    size_t signature_length;
};

/* Moves past the number. */
uint32_t take_big_endian(const uint8_t **next, size_t width);

/* Of a record whose data was read as one of these two types. */
struct rrsig rrsig_parse(const struct record *record);

/* Without the root. */
size_t name_labels(const struct dns_name *name);
/* The last `labels` labels, of which the name has at least as many. */
struct dns_name name_suffix(const struct dns_name *name, size_t labels);
bool name_within(const struct dns_name *name, const struct dns_name *zone);

bool dnskey_has_tag(const struct record *dnskey, uint8_t algorithm, uint16_t key_tag);

/* Whether a key may sign RRsets at all: as a DNSKEY for RRSIG, or as a KEY for SIG. */
bool dnskey_may_sign(uint16_t type, uint16_t flags, uint8_t protocol, struct fault *fault);

/* Whether the signature has the length that the key's octets ask for. No arithmetic. */
bool rrsig_suits(const struct rrsig *rrsig, const struct record *dnskey, struct fault *fault);

/* What an RRSIG is about. rrsig->labels is at most the owner's. */
struct signed_rrset {
    const struct rrsig *rrsig;
    const struct rrset_name *name;
    const struct rrset *rrset;
};

/* Appends the signature's octets. Their width depends on the DNSKEY. */
bool rrsig_sign(struct buffer *out, const struct signed_rrset *subject, const struct key *secret,
                const struct key *dnskey, struct fault *fault);

/* The signature alone: not its period, its signer or its key tag. */
bool rrsig_verify(const struct signed_rrset *subject, const struct key *dnskey,
                  struct ecdsa_key_memo *memo, struct fault *fault);

#endif
