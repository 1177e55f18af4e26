#include "tool/rrsig/store.h"

#include <openssl/rand.h>
#include <stdlib.h>
#include <string.h>

enum {
    BUCKETS = 1 << 21,     /* 16 MiB, of which a small file touches a few pages */
    RRSET_LIMIT = 1 << 20, /* as stored; a DNS message holds a sixteenth of it */
    HASH_PRIME = 0x7fffffff
};

/* In the spool it is followed by the owner, the RDATA and the two texts with their terminators. */
struct header {
    uint64_t previous; /* as in store.newest */
    size_t line, owner_length, rdata_length, size;
    uint32_t ttl;
    uint16_t class, type, covered;
    bool first;
};

bool store_init(struct store *store, struct fault *fault)
{
    *store = (struct store){.newest = calloc(BUCKETS, sizeof *store->newest)};
    if (store->newest == NULL)
        return fault_out_of_memory(fault);
    if (RAND_bytes((uint8_t *)&store->hash_key, sizeof store->hash_key) != 1)
        return fault_set(fault, FAULT_LIBCRYPTO, "the random generator failed");
    store->hash_key %= HASH_PRIME;
    return true;
}

void store_free(struct store *store)
{
    spool_free(&store->spool);
    free(store->newest);
}

/* A polynomial's value at a random point, so that a stranger cannot choose names that collide. */
static uint32_t hash_of(const struct store *store, const struct rrset_name *name)
{
    uint64_t hash = ((uint64_t)name->class << 32 | (uint64_t)name->covered << 16 | name->type);
    for (size_t i = 0; i < name->owner.length; i++)
        hash = hash % HASH_PRIME * store->hash_key + name->owner.octets[i];
    return (uint32_t)(hash % HASH_PRIME);
}

/* Follows the chain from `link` to a record of the set, or to its end, where `link` is 0. */
static bool seek(const struct store *store, const struct rrset_name *name, uint64_t *link,
                 struct header *header, struct fault *fault)
{
    for (; *link != 0; *link = header->previous) {
        if (!spool_read(&store->spool, *link - 1, header, sizeof *header, fault))
            return false;
        if (header->class != name->class || header->type != name->type ||
            header->covered != name->covered || header->owner_length != name->owner.length)
            continue;
        uint8_t owner[DNS_NAME_SIZE];
        if (!spool_read(&store->spool, *link - 1 + sizeof *header, owner, header->owner_length,
                        fault))
            return false;
        if (memcmp(owner, name->owner.octets, header->owner_length) == 0)
            break;
    }
    return true;
}

static uint64_t *bucket_of(const struct store *store, const struct rrset_name *name)
{
    return &store->newest[hash_of(store, name) % BUCKETS];
}

bool store_has(const struct store *store, const struct rrset_name *name, bool *has,
               struct fault *fault)
{
    struct header header;
    uint64_t link = *bucket_of(store, name);
    const bool sought = seek(store, name, &link, &header, fault);
    *has = link != 0;
    return sought;
}

bool store_add(struct store *store, const struct rrset_name *name, const struct record *record,
               struct fault *fault)
{
    bool known = false;
    if (!store_has(store, name, &known, fault))
        return false;
    const size_t owner_size = strlen(record->owner_text) + 1, text_size = strlen(record->text) + 1;
    uint64_t *bucket = bucket_of(store, name);
    const struct header header = {
        .previous = *bucket,
        .line = record->line,
        .owner_length = name->owner.length,
        .rdata_length = record->rdata_length,
        .size = sizeof header + name->owner.length + record->rdata_length + owner_size + text_size,
        .ttl = record->ttl,
        .class = name->class,
        .type = name->type,
        .covered = name->covered,
        .first = !known,
    };
    struct spool *spool = &store->spool;
    *bucket = spool_length(spool) + 1;
    return spool_append(spool, &header, sizeof header, fault) &&
           spool_append(spool, name->owner.octets, name->owner.length, fault) &&
           spool_append(spool, record->rdata, record->rdata_length, fault) &&
           spool_append(spool, record->owner_text, owner_size, fault) &&
           spool_append(spool, record->text, text_size, fault);
}

static bool fetch(const struct store *store, uint64_t offset, size_t size, struct buffer *storage,
                  struct fault *fault)
{
    uint8_t *room = buffer_extend(storage, size);
    return buffer_check(storage, fault) && spool_read(&store->spool, offset, room, size, fault);
}

/* Returns what follows the record. */
static const uint8_t *unpack(struct record *record, const uint8_t *stored)
{
    struct header header;
    memcpy(&header, stored, sizeof header);
    const uint8_t *rdata = stored + sizeof header + header.owner_length;
    const char *owner_text = (const char *)rdata + header.rdata_length;
    *record = (struct record){header.line,         header.ttl, rdata,
                              header.rdata_length, owner_text, strchr(owner_text, '\0') + 1};
    return stored + header.size;
}

enum scan_result store_next(const struct store *store, struct store_cursor *cursor,
                            struct fault *fault)
{
    if (cursor->next == spool_length(&store->spool))
        return SCAN_END;
    struct header header;
    cursor->storage.length = 0;
    if (!spool_read(&store->spool, cursor->next, &header, sizeof header, fault) ||
        !fetch(store, cursor->next, header.size, &cursor->storage, fault))
        return SCAN_FAULT;
    unpack(&cursor->record, cursor->storage.data);
    cursor->name = (struct rrset_name){
        {.length = header.owner_length}, header.class, header.type, header.covered};
    memcpy(cursor->name.owner.octets, cursor->storage.data + sizeof header, header.owner_length);
    cursor->first = header.first;
    cursor->next += header.size;
    return SCAN_KEY;
}

static int compare_rdata(const void *left, const void *right)
{
    const struct record *a = left, *b = right;
    const size_t common = a->rdata_length < b->rdata_length ? a->rdata_length : b->rdata_length;
    const int order = memcmp(a->rdata, b->rdata, common);
    return order != 0 ? order : (a->rdata_length > common) - (b->rdata_length > common);
}

static bool arrange(struct rrset *rrset, size_t count, struct fault *fault)
{
    struct record *records = realloc(rrset->records, count * sizeof *records);
    if (records == NULL)
        return fault_out_of_memory(fault);
    rrset->records = records;
    const uint8_t *stored = rrset->storage.data;
    for (size_t i = 0; i < count; i++)
        stored = unpack(&records[i], stored);
    qsort(records, count, sizeof *records, compare_rdata);

    rrset->least_ttl = records[0].ttl;
    for (size_t i = 0; i < count; i++) {
        rrset->ttls_differ |= records[i].ttl != rrset->least_ttl;
        if (records[i].ttl < rrset->least_ttl)
            rrset->least_ttl = records[i].ttl;
        if (i == 0 || compare_rdata(&records[rrset->count - 1], &records[i]) != 0)
            records[rrset->count++] = records[i];
    }
    return true;
}

bool store_find(const struct store *store, const struct rrset_name *name, struct rrset *rrset,
                struct fault *fault)
{
    rrset->count = rrset->storage.length = 0;
    rrset->ttls_differ = false;
    struct header header;
    uint64_t link = *bucket_of(store, name);
    for (size_t count = 0;; count++, link = header.previous) {
        if (!seek(store, name, &link, &header, fault))
            return false;
        if (link == 0)
            return count == 0 || arrange(rrset, count, fault);
        if (rrset->storage.length + header.size > RRSET_LIMIT)
            return fault_set(fault, FAULT_LIMIT,
                             "the RRset of line %zu is far larger than a DNS message", header.line);
        if (!fetch(store, link - 1, header.size, &rrset->storage, fault))
            return false;
    }
}

void rrset_free(struct rrset *rrset)
{
    free(rrset->records);
    buffer_free(&rrset->storage);
}
