#include "tool/rrsig/keyring.h"

#include "codecs/dns/rdata.h"

#include <string.h>

/* Given keys are stored under type 0, which no record of a file has. */
static struct rrset_name given_keys_of(const struct dns_name *owner)
{
    return (struct rrset_name){.owner = *owner};
}

bool keyring_give(void *argument, const struct key *key, const struct dns_name *owner,
                  struct fault *fault)
{
    struct keyring *keyring = argument;
    const struct rrset_name name = given_keys_of(owner);
    struct buffer rdata = {0};
    keyring->given = true;
    const bool added = dns_rdata_published(&rdata, key, keyring->options, fault) &&
                       store_add(keyring->store, &name,
                                 &(struct record){0, 0, rdata.data, rdata.length, "", ""}, fault);
    buffer_free(&rdata);
    return added;
}

static const struct validated_key *validate(struct keyring *keyring, const struct record *dnskey)
{
    for (size_t i = 0; i < KEYRING_SIZE; i++) {
        const struct buffer *rdata = &keyring->validated[i].rdata;
        if (rdata->length == dnskey->rdata_length &&
            memcmp(rdata->data, dnskey->rdata, rdata->length) == 0)
            return &keyring->validated[i];
    }
    struct validated_key *slot = &keyring->validated[keyring->oldest];
    keyring->oldest = (keyring->oldest + 1) % KEYRING_SIZE;
    key_clear(&slot->key);
    buffer_free(&slot->rdata);
    buffer_append(&slot->rdata, dnskey->rdata, dnskey->rdata_length);
    if (!dns_rdata_read(&slot->key, dnskey->rdata, dnskey->rdata_length, keyring->options,
                        &slot->refusal))
        fault_locate(&slot->refusal, "the DNSKEY of line %zu", dnskey->line);
    return slot;
}

static bool try_key(struct keyring *keyring, const struct record *dnskey,
                    const struct signed_rrset *subject, struct fault *fault)
{
    const struct validated_key *validated = validate(keyring, dnskey);
    if (validated->key.domain == NULL) {
        *fault = validated->refusal;
        return false;
    }
    return dnskey_may_sign(&validated->key.record, fault) &&
           rrsig_verify(subject, &validated->key, fault);
}

bool keyring_verify(struct keyring *keyring, const struct signed_rrset *subject,
                    struct fault *fault)
{
    const struct rrsig *rrsig = subject->rrsig;
    const struct rrset_name name =
        keyring->given
            ? given_keys_of(&rrsig->signer)
            : (struct rrset_name){rrsig->signer, subject->name->class, DNS_TYPE_DNSKEY, 0};
    if (!store_find(keyring->store, &name, &keyring->candidates, fault))
        return false;

    size_t tried = 0;
    for (size_t i = 0; i < keyring->candidates.count; i++) {
        const struct record *dnskey = &keyring->candidates.records[i];
        if (!dnskey_has_tag(dnskey, rrsig->algorithm, rrsig->key_tag))
            continue;
        if (++tried > KEYRING_SIZE)
            return fault_set(fault, FAULT_LIMIT, "more than %d keys share its key tag",
                             KEYRING_SIZE);
        if (try_key(keyring, dnskey, subject, fault))
            return true;
    }
    if (tried > 0)
        return false;
    char signer[DNS_NAME_TEXT_SIZE];
    dns_name_to_text(signer, &rrsig->signer);
    return fault_set(fault, FAULT_NO_KEY, "%s has no key of %.100s with this tag and algorithm %d",
                     keyring->given ? "--dnskey" : "the file", signer, rrsig->algorithm);
}

void keyring_clear(struct keyring *keyring)
{
    rrset_free(&keyring->candidates);
    for (size_t i = 0; i < KEYRING_SIZE; i++) {
        buffer_free(&keyring->validated[i].rdata);
        key_clear(&keyring->validated[i].key);
    }
}
