#include "tool/rrsig/rrsig.h"

#include "codecs/dns/rdata.h"
#include "provider/ecdsa/sign_verify.h"

#include <openssl/evp.h>
#include <string.h>

enum {
    FIXED_OCTETS = 18,
    LONGEST_LABEL = 63,
    ZONE_KEY_FLAG = 0x0100
};

static uint32_t take_number(const uint8_t **next, size_t width)
{
    uint32_t value = 0;
    while (width-- > 0)
        value = value << 8 | *(*next)++;
    return value;
}

static void append_number(struct buffer *out, size_t value, size_t width)
{
    while (width-- > 0)
        buffer_append_octet(out, (uint8_t)(value >> 8 * width));
}

bool rrsig_parse(struct rrsig *rrsig, const struct record *record)
{
    *rrsig = (struct rrsig){0};
    if (record->rdata_length < FIXED_OCTETS)
        return false;
    const uint8_t *next = record->rdata;
    rrsig->covered = (uint16_t)take_number(&next, 2);
    rrsig->algorithm = (uint8_t)take_number(&next, 1);
    rrsig->labels = (uint8_t)take_number(&next, 1);
    rrsig->original_ttl = take_number(&next, 4);
    rrsig->expiration = take_number(&next, 4);
    rrsig->inception = take_number(&next, 4);
    rrsig->key_tag = (uint16_t)take_number(&next, 2);

    const size_t left = record->rdata_length - FIXED_OCTETS;
    size_t end = 0;
    while (end < left && next[end] != 0 && next[end] <= LONGEST_LABEL)
        end += 1U + next[end];
    if (end >= left || end >= DNS_NAME_SIZE || next[end] != 0)
        return false;
    rrsig->signer.length = end + 1;
    memcpy(rrsig->signer.octets, next, rrsig->signer.length);
    dns_name_to_lower_case(&rrsig->signer);
    rrsig->signature = next + rrsig->signer.length;
    rrsig->signature_length = left - rrsig->signer.length;
    return true;
}

size_t name_labels(const struct dns_name *name)
{
    size_t labels = 0;
    for (size_t at = 0; name->octets[at] != 0; at += 1U + name->octets[at])
        labels++;
    return labels;
}

struct dns_name name_suffix(const struct dns_name *name, size_t labels)
{
    size_t at = 0;
    for (size_t extra = name_labels(name) - labels; extra > 0; extra--)
        at += 1U + name->octets[at];
    struct dns_name suffix = {.length = name->length - at};
    memcpy(suffix.octets, name->octets + at, suffix.length);
    return suffix;
}

bool name_equal(const struct dns_name *a, const struct dns_name *b)
{
    return a->length == b->length && memcmp(a->octets, b->octets, a->length) == 0;
}

bool name_within(const struct dns_name *name, const struct dns_name *zone)
{
    if (name_labels(name) < name_labels(zone))
        return false;
    const struct dns_name suffix = name_suffix(name, name_labels(zone));
    return name_equal(&suffix, zone);
}

bool dnskey_has_tag(const struct record *dnskey, uint8_t algorithm, uint16_t key_tag)
{
    return dnskey->rdata_length >= DNS_RDATA_HEADER_SIZE &&
           dnskey->rdata[DNS_RDATA_HEADER_SIZE - 1] == algorithm &&
           dns_key_tag(dnskey->rdata, dnskey->rdata_length) == key_tag;
}

bool dnskey_may_sign(const struct key_record *record, struct fault *fault)
{
    if (record->protocol != DNS_PROTOCOL_DNSSEC)
        return fault_set(fault, FAULT_SIGNATURE, "the key has protocol %d, not 3",
                         record->protocol);
    return (record->flags & ZONE_KEY_FLAG) != 0 ||
           fault_set(fault, FAULT_SIGNATURE, "the key is no zone key: its flags, %d, lack 256",
                     record->flags);
}

/* RFC 4034 section 3.1.8.1. Fewer labels than the owner's stand for a wildcard (RFC 4035 5.3.2). */
static void append_signed_data(struct buffer *out, const struct signed_rrset *subject)
{
    const struct rrsig *rrsig = subject->rrsig;
    append_number(out, rrsig->covered, 2);
    append_number(out, rrsig->algorithm, 1);
    append_number(out, rrsig->labels, 1);
    append_number(out, rrsig->original_ttl, 4);
    append_number(out, rrsig->expiration, 4);
    append_number(out, rrsig->inception, 4);
    append_number(out, rrsig->key_tag, 2);
    buffer_append(out, rrsig->signer.octets, rrsig->signer.length);

    const struct dns_name owner = name_suffix(&subject->name->owner, rrsig->labels);
    for (size_t i = 0; i < subject->rrset->count; i++) {
        const struct record *record = &subject->rrset->records[i];
        if (owner.length < subject->name->owner.length)
            buffer_append_text(out, "\1*");
        buffer_append(out, owner.octets, owner.length);
        append_number(out, rrsig->covered, 2);
        append_number(out, subject->name->class, 2);
        append_number(out, rrsig->original_ttl, 4);
        append_number(out, record->rdata_length, 2);
        buffer_append(out, record->rdata, record->rdata_length);
    }
}

struct digest {
    const struct signature_format *format;
    uint8_t octets[EVP_MAX_MD_SIZE];
    size_t length;
};

static bool compute_digest(struct digest *digest, const struct signed_rrset *subject,
                           const struct key *dnskey, struct fault *fault)
{
    digest->format = signature_format_find(
        subject->rrsig->algorithm == DNS_ALGORITHM_ECC ? "dns-ecc" : "dnssec");
    const char *name = NULL;
    struct buffer data = {0};
    append_signed_data(&data, subject);
    const bool computed =
        buffer_check(&data, fault) &&
        signature_format_suits(digest->format, dnskey, &name, fault) &&
        (EVP_Q_digest(NULL, name, NULL, data.data, data.length, digest->octets, &digest->length) ||
         fault_set(fault, FAULT_LIBCRYPTO, "%s failed", name));
    buffer_free(&data);
    return computed;
}

bool rrsig_sign(struct buffer *out, const struct signed_rrset *subject, const struct key *secret,
                const struct key *dnskey, struct fault *fault)
{
    struct digest digest;
    struct ecdsa_signature signature;
    return compute_digest(&digest, subject, dnskey, fault) &&
           sign_digest(digest.format, &signature, secret, digest.octets, digest.length,
                       &(struct nonce_source){0}, fault) &&
           signature_write(digest.format, out, dnskey, &signature, fault);
}

bool rrsig_verify(const struct signed_rrset *subject, const struct key *dnskey, struct fault *fault)
{
    struct digest digest;
    struct ecdsa_signature signature;
    return compute_digest(&digest, subject, dnskey, fault) &&
           signature_read(digest.format, &signature, dnskey, subject->rrsig->signature,
                          subject->rrsig->signature_length, fault) &&
           verify_digest(digest.format, &signature, dnskey, NULL, digest.octets, digest.length,
                         fault);
}
