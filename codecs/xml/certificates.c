#include "codecs/xml/certificates.h"

#include "codecs/asn1/certificate.h"
#include "codecs/asn1/der.h"
#include "codecs/text/base64.h"
#include "codecs/xml/notation.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_KEPT = 8 * 1024 * 1024, /* octets: some 55,000 certificates on P-256 */
    MAX_HEIGHT = 16             /* which also ends a circle of cross-certificates */
};

struct entry {
    uint64_t subject, issuer, key_hash;
    size_t line;
    uint32_t position; /* in the document */
    uint32_t key_start, key_length;
    uint32_t height; /* of the longest chain below it, so 0 for a leaf */
    bool is_copy, is_broken;
};

static struct entry *entries_of(const struct xml_certificates *all)
{
    return (struct entry *)(void *)all->entries.data;
}

static size_t count_of(const struct xml_certificates *all)
{
    return all->entries.length / sizeof(struct entry);
}

/*
 * FNV-1a, blind to letter case and to PrintableString against UTF8String (RFC 5280 section 7.1).
 * Whoever can make two collide could as well have chosen the names.
 */
static uint64_t hash(struct tlv contents)
{
    uint64_t state = 0xcbf29ce484222325;
    for (size_t i = 0; i < contents.length; i++) {
        const uint8_t octet = contents.octets[i];
        const uint8_t folded = octet == 0x13                  ? 0x0c
                               : octet >= 'A' && octet <= 'Z' ? octet | 0x20
                                                              : octet;
        state = (state ^ folded) * 0x100000001b3;
    }
    return state;
}

/* People paste a PEM file into the element, with its first and last line. */
static struct xml_text without_armour(struct xml_text text)
{
    static const char begin[] = "-----BEGIN CERTIFICATE-----", end[] = "-----END CERTIFICATE-----";
    const size_t both = strlen(begin) + strlen(end);
    if (text.length < both || memcmp(text.start, begin, strlen(begin)) != 0 ||
        memcmp(text.start + text.length - strlen(end), end, strlen(end)) != 0)
        return text;
    return (struct xml_text){text.start + strlen(begin), text.length - both};
}

static bool has_room(const struct xml_certificates *all, size_t key_length)
{
    return all->entries.length + all->keys.length + key_length <= MAX_KEPT;
}

static bool keep(struct xml_certificates *all, const struct buffer *der, size_t line,
                 struct fault *fault)
{
    struct tlv in = {der->data, der->length, 0}, contents, issuer, subject;
    if (!tlv_take(&in, TLV_SEQUENCE, "the certificate", &contents, fault) ||
        !certificate_find_names(&contents, &issuer, &subject, fault))
        return false;
    struct tlv key = contents;
    if (!tlv_skip(&contents, TLV_SEQUENCE, "the SubjectPublicKeyInfo", fault))
        return false;
    key.length -= contents.length;
    if (der_identify(key.octets, key.length).structure != DER_PUBLIC)
        key.length = 0;
    if (!has_room(all, key.length)) {
        all->overflowed = true;
        return true;
    }

    const struct entry entry = {.subject = hash(subject),
                                .issuer = hash(issuer),
                                .key_hash = hash(key),
                                .line = line,
                                .position = (uint32_t)count_of(all),
                                .key_start = (uint32_t)all->keys.length,
                                .key_length = (uint32_t)key.length};
    buffer_append(&all->keys, key.octets, key.length);
    buffer_append(&all->entries, &entry, sizeof entry);
    return buffer_check(&all->keys, fault) && buffer_check(&all->entries, fault);
}

static bool read_element(struct xml_certificates *all, const struct xml_outline *outline,
                         struct fault *fault)
{
    if (outline->flaw.rule != FAULT_NONE) {
        *fault = outline->flaw;
        return false;
    }
    const struct xml_text text = without_armour(xml_value(outline, NODE_CERTIFICATE));
    struct buffer der = {0};
    const bool read = text.length == 0 || /* as in a template that is yet to be signed */
                      (base64_decode(&der, text.start, text.length, fault) &&
                       keep(all, &der, outline->elements[NODE_CERTIFICATE].line, fault));
    buffer_free(&der);
    return read || xml_locate(outline, NODE_CERTIFICATE, fault);
}

bool xml_certificates_add(struct xml_certificates *all, const struct xml_outline *outline,
                          struct fault *fault)
{
    if (read_element(all, outline, fault))
        return true;
    if (fault->rule == FAULT_MEMORY)
        return false;
    const struct entry broken = {.line = outline->elements[NODE_CERTIFICATE].line,
                                 .position = (uint32_t)count_of(all),
                                 .is_broken = true};
    if (all->flaw.rule == FAULT_NONE) {
        all->flaw = *fault;
        all->flaw_position = broken.position;
    }
    fault->rule = FAULT_NONE;
    all->overflowed |= !has_room(all, 0);
    if (!all->overflowed)
        buffer_append(&all->entries, &broken, sizeof broken);
    return buffer_check(&all->entries, fault);
}

static int order_of(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

static int by_subject(const void *left, const void *right)
{
    const struct entry *a = left, *b = right;
    if (a->subject != b->subject)
        return order_of(a->subject, b->subject);
    return a->key_hash != b->key_hash ? order_of(a->key_hash, b->key_hash)
                                      : order_of(a->position, b->position);
}

static int by_height(const void *left, const void *right)
{
    const struct entry *a = left, *b = right;
    return a->height != b->height ? order_of(a->height, b->height)
                                  : order_of(a->position, b->position);
}

/* Among entries in the order of their subjects. NULL if there is none. */
static struct entry *first_named(const struct xml_certificates *all, uint64_t name)
{
    struct entry *entries = entries_of(all);
    size_t low = 0;
    for (size_t high = count_of(all); low < high;) {
        const size_t middle = (low + high) / 2;
        if (entries[middle].subject < name)
            low = middle + 1;
        else
            high = middle;
    }
    return low < count_of(all) && entries[low].subject == name ? &entries[low] : NULL;
}

/* Lifts the issuers of all that are this high, and all of their name. Whether there were any. */
static bool lift_issuers(struct xml_certificates *all, uint32_t height)
{
    struct entry *entries = entries_of(all);
    bool lifted = false;
    for (size_t i = 0; i < count_of(all); i++) {
        struct entry *issuer =
            entries[i].height >= height && entries[i].issuer != entries[i].subject
                ? first_named(all, entries[i].issuer)
                : NULL;
        if (issuer != NULL) {
            issuer->height = height + 1;
            lifted = true;
        }
    }
    for (size_t i = 1; i < count_of(all); i++)
        if (entries[i].subject == entries[i - 1].subject)
            entries[i].height = entries[i - 1].height;
    return lifted;
}

static bool is_copy(const struct xml_certificates *all, const struct entry *a,
                    const struct entry *b)
{
    return a->subject == b->subject && a->key_length > 0 && a->key_length == b->key_length &&
           memcmp(all->keys.data + a->key_start, all->keys.data + b->key_start, a->key_length) == 0;
}

void xml_certificates_order(struct xml_certificates *all)
{
    struct entry *entries = entries_of(all);
    if (count_of(all) < 2)
        return;
    qsort(entries, count_of(all), sizeof *entries, by_subject);
    for (size_t i = 1; i < count_of(all); i++)
        entries[i].is_copy = is_copy(all, &entries[i - 1], &entries[i]);
    for (uint32_t height = 0; height < MAX_HEIGHT && lift_issuers(all, height); height++)
        continue;
    qsort(entries, count_of(all), sizeof *entries, by_height);
}

bool xml_certificates_next(struct xml_certificates *all, bool broken_too, struct key_origin *origin)
{
    const struct entry *entries = entries_of(all);
    for (size_t i = all->passed; i < count_of(all); i++) {
        if (entries[i].is_broken ? !broken_too : entries[i].key_length == 0 || entries[i].is_copy)
            continue;
        if (entries[i].height > 0 && all->passed == 0)
            break;
        all->passed = i + 1;
        origin->line = entries[i].line;
        origin->standing = entries[i].height == 0 ? KEY_OF_LEAF_CERTIFICATE : KEY_OF_ISSUER;
        return true;
    }
    return false;
}

bool xml_certificates_load(const struct xml_certificates *all, struct key *key,
                           const struct codec_options *options, struct fault *fault)
{
    const struct entry *entry = &entries_of(all)[all->passed - 1];
    if (entry->is_broken && entry->position != all->flaw_position)
        return fault_set(fault, FAULT_SYNTAX, "line %zu, X509Certificate: it holds no certificate",
                         entry->line);
    if (entry->is_broken) {
        *fault = all->flaw;
        return false;
    }
    return der_read(key, all->keys.data + entry->key_start, entry->key_length, options, fault) ||
           fault_locate(fault, "line %zu, the key in X509Certificate", entry->line);
}

size_t xml_certificates_unread(const struct xml_certificates *all, bool broken_too)
{
    const struct entry *entries = entries_of(all);
    for (size_t i = 0; i < count_of(all); i++)
        if (entries[i].height == 0 && entries[i].key_length == 0 &&
            (broken_too || !entries[i].is_broken))
            return entries[i].line;
    return 0;
}

void xml_certificates_free(struct xml_certificates *all)
{
    buffer_free(&all->entries);
    buffer_free(&all->keys);
}
