#include "tool/rrsig/keyring.h"

#include "codecs/dns/rdata.h"
#include "tool/io/message.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SHARING_A_TAG = 16 /* that are tried (CVE-2023-50387) */
};

struct validated_key {
    struct buffer rdata;
    struct key key; /* empty if it was refused */
    struct ecdsa_key_memo memo;
    struct fault refusal;
};

static void forget(struct validated_key *validated)
{
    if (validated == NULL)
        return;
    ecdsa_key_memo_clear(&validated->memo);
    key_clear(&validated->key);
    buffer_free(&validated->rdata);
    free(validated);
}

static bool is_costly(const struct validated_key *validated)
{
    return validated != NULL && validated->key.record.algorithm == DNS_ALGORITHM_ECC;
}

/* An empty place. In a full ring the oldest key gives way, and a costly one only if all are. */
static struct validated_key *make_room(struct keyring *keyring, struct fault *fault)
{
    for (size_t i = 0; i < KEYRING_SIZE && is_costly(keyring->validated[keyring->next]); i++)
        keyring->next = (keyring->next + 1) % KEYRING_SIZE;
    struct validated_key **place = &keyring->validated[keyring->next];
    keyring->next = (keyring->next + 1) % KEYRING_SIZE;
    forget(*place);
    if ((*place = calloc(1, sizeof **place)) == NULL)
        fault_out_of_memory(fault);
    return *place;
}

/* Given keys are stored under type 0, which no record of a file has. */
static struct rrset_name given_keys_of(const struct dns_name *owner)
{
    return (struct rrset_name){.owner = *owner};
}

static bool store_given(struct keyring *keyring, const struct buffer *rdata,
                        const struct dns_name *owner, size_t line, struct fault *fault)
{
    const struct rrset_name name = given_keys_of(owner);
    return buffer_check(rdata, fault) &&
           store_add(keyring->store, &name,
                     &(struct record){line, 0, rdata->data, rdata->length, "", ""}, fault);
}

/* A key of algorithm 4 is validated only once a signature asks for it. */
bool keyring_give(void *argument, struct key_file *file, const struct dns_name *owner,
                  struct fault *fault)
{
    struct keyring *keyring = argument;
    const struct key_origin *origin = &file->origin;
    keyring->given = true;
    if (origin->dns_key == NULL) {
        struct validated_key *place = make_room(keyring, fault);
        return place != NULL && key_file_load(file, &place->key, fault) &&
               dns_rdata_published(&place->rdata, &place->key, keyring->options, fault) &&
               store_given(keyring, &place->rdata, owner, origin->line, fault);
    }
    struct buffer rdata = {0};
    dns_rdata_write_header(&rdata, origin->record.flags, origin->record.protocol,
                           DNS_ALGORITHM_ECC);
    buffer_append(&rdata, origin->dns_key, origin->dns_key_length);
    const bool stored = store_given(keyring, &rdata, owner, origin->line, fault);
    buffer_free(&rdata);
    return stored;
}

static struct validated_key *validate(struct keyring *keyring, const struct record *dnskey,
                                      struct fault *fault)
{
    for (size_t i = 0; i < KEYRING_SIZE; i++) {
        struct validated_key *known = keyring->validated[i];
        if (known != NULL && known->rdata.length == dnskey->rdata_length &&
            memcmp(known->rdata.data, dnskey->rdata, dnskey->rdata_length) == 0)
            return known;
    }
    struct validated_key *place = make_room(keyring, fault);
    if (place == NULL)
        return NULL;
    buffer_append(&place->rdata, dnskey->rdata, dnskey->rdata_length);
    if (!dns_rdata_read(&place->key, dnskey->rdata, dnskey->rdata_length, keyring->options,
                        &place->refusal))
        fault_locate(&place->refusal, "the key of line %zu%s", dnskey->line,
                     keyring->given ? " of --dnskey" : "");
    return place;
}

/* All that takes no arithmetic comes first. */
static bool try_key(struct keyring *keyring, const struct record *dnskey, uint16_t key_type,
                    const struct signed_rrset *subject, struct fault *fault)
{
    const uint8_t *header = dnskey->rdata;
    const uint16_t flags = (uint16_t)take_big_endian(&header, 2);
    if (!dnskey_may_sign(key_type, flags, *header, fault) ||
        !rrsig_suits(subject->rrsig, dnskey, fault))
        return false;
    struct validated_key *validated = validate(keyring, dnskey, fault);
    if (validated == NULL)
        return false;
    if (validated->key.domain != NULL)
        return rrsig_verify(subject, &validated->key, &validated->memo, fault);
    *fault = validated->refusal;
    return false;
}

bool keyring_verify(struct keyring *keyring, const struct signed_rrset *subject, uint16_t key_type,
                    struct fault *fault)
{
    const struct rrsig *rrsig = subject->rrsig;
    const struct rrset_name name =
        keyring->given ? given_keys_of(&rrsig->signer)
                       : (struct rrset_name){rrsig->signer, subject->name->class, key_type, 0};
    if (!store_find(keyring->store, &name, &keyring->candidates, fault))
        return false;

    size_t tried = 0;
    for (size_t i = 0; i < keyring->candidates.count; i++) {
        const struct record *dnskey = &keyring->candidates.records[i];
        if (!dnskey_has_tag(dnskey, rrsig->algorithm, rrsig->key_tag))
            continue;
        if (++tried > MOST_SHARING_A_TAG)
            return fault_set(fault, FAULT_LIMIT, "more than %d keys share its key tag",
                             MOST_SHARING_A_TAG);
        if (try_key(keyring, dnskey, key_type, subject, fault))
            return true;
        if (fault_ends_run(fault))
            return false;
    }
    if (tried > 0)
        return false;
    char signer[DNS_NAME_TEXT_SIZE];
    dns_name_to_text(signer, &rrsig->signer);
    return fault_set(fault, FAULT_NO_KEY, "%s has no %s of %.100s with this tag and algorithm %d",
                     keyring->given ? "--dnskey" : "the file",
                     key_type == DNS_TYPE_KEY && !keyring->given ? "KEY record" : "key", signer,
                     rrsig->algorithm);
}

void keyring_clear(struct keyring *keyring)
{
    rrset_free(&keyring->candidates);
    for (size_t i = 0; i < KEYRING_SIZE; i++)
        forget(keyring->validated[i]);
}
