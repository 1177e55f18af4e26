#include "tool/rrsig/rrsig.h"

#include "codecs/dns/layout.h"
#include "codecs/dns/rdata.h"
#include "provider/ecdsa/sign_verify.h"
#include "tool/rrsig/data/reading.h"

#include <openssl/evp.h>
#include <string.h>

enum {
    KEY_NOT_FOR_SIGNATURES = 0x8000,
    PROTOCOL_ALL = 255
};

uint32_t take_big_endian(const uint8_t **next, size_t width)
{
    uint32_t value = 0;
    while (width-- > 0)
        value = value << 8 | *(*next)++;
    return value;
}

struct rrsig rrsig_parse(const struct record *record)
{
    struct rrsig rrsig = {0};
    const uint8_t *next = record->rdata;
    rrsig.covered = (uint16_t)take_big_endian(&next, 2);
    rrsig.algorithm = (uint8_t)take_big_endian(&next, 1);
    rrsig.labels = (uint8_t)take_big_endian(&next, 1);
    rrsig.original_ttl = take_big_endian(&next, 4);
    rrsig.expiration = take_big_endian(&next, 4);
    rrsig.inception = take_big_endian(&next, 4);
    rrsig.key_tag = (uint16_t)take_big_endian(&next, 2);

    size_t root = 0;
    while (next[root] != 0)
        root += 1U + next[root];
    rrsig.signer.length = root + 1;
    memcpy(rrsig.signer.octets, next, rrsig.signer.length);
    rrsig.signature = next + rrsig.signer.length;
    rrsig.signature_length = (size_t)(record->rdata + record->rdata_length - rrsig.signature);
    return rrsig;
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

bool name_within(const struct dns_name *name, const struct dns_name *zone)
{
    if (name_labels(name) < name_labels(zone))
        return false;
    const struct dns_name suffix = name_suffix(name, name_labels(zone));
    return dns_name_equal(&suffix, zone);
}

bool dnskey_has_tag(const struct record *dnskey, uint8_t algorithm, uint16_t key_tag)
{
    return dnskey->rdata_length >= DNS_RDATA_HEADER_SIZE &&
           dnskey->rdata[DNS_RDATA_HEADER_SIZE - 1] == algorithm &&
           dns_key_tag(dnskey->rdata, dnskey->rdata_length) == key_tag;
}

/* RFC 4034 section 2.1, and for a KEY RFC 3008 section 3. */
bool dnskey_may_sign(uint16_t type, uint16_t flags, uint8_t protocol, struct fault *fault)
{
    const bool old = type == DNS_TYPE_KEY;
    if (protocol != DNS_PROTOCOL_DNSSEC && !(old && protocol == PROTOCOL_ALL))
        return fault_set(fault, FAULT_SIGNATURE, "the key has protocol %d, not 3", protocol);
    if ((flags & DNS_KEY_ZONE) == 0)
        return fault_set(fault, FAULT_SIGNATURE, "the key is no zone key: its flags, %d, lack 256",
                         flags);
    return !old || (flags & (KEY_NOT_FOR_SIGNATURES | DNS_KEY_HOST)) == 0 ||
           fault_set(fault, FAULT_SIGNATURE, "the flags of the KEY, %d, forbid it to sign a zone",
                     flags);
}

/* Only a key with a domain of its own is costly. If it is broken, validating it says how. */
bool rrsig_suits(const struct rrsig *rrsig, const struct record *dnskey, struct fault *fault)
{
    struct dns_layout layout;
    if (rrsig->algorithm != DNS_ALGORITHM_ECC ||
        !dns_layout_parse(&layout, dnskey->rdata + DNS_RDATA_HEADER_SIZE,
                          dnskey->rdata_length - DNS_RDATA_HEADER_SIZE, fault))
        return true;
    const size_t wanted = 2 * layout.item[DNS_Q].value_length;
    return wanted == 0 || rrsig->signature_length == wanted ||
           fault_set(fault, FAULT_SIGNATURE,
                     "the signature has %zu octets, and this key's have %zu",
                     rrsig->signature_length, wanted);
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

bool rrsig_verify(const struct signed_rrset *subject, const struct key *dnskey,
                  struct ecdsa_key_memo *memo, struct fault *fault)
{
    struct digest digest;
    struct ecdsa_signature signature;
    return compute_digest(&digest, subject, dnskey, fault) &&
           signature_read(digest.format, &signature, dnskey, subject->rrsig->signature,
                          subject->rrsig->signature_length, fault) &&
           verify_digest(digest.format, &signature, dnskey, memo, digest.octets, digest.length,
                         fault);
}
