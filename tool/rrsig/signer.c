#include "tool/rrsig/signer.h"

#include "codecs/dns/ecc.h"
#include "codecs/dns/rdata.h"
#include "tool/rrsig/rrsig.h"
#include "tool/rrsig/zone.h"

struct matching {
    struct signer *signer;
    struct key as_algorithm_4; /* what the private key's record reads back as; or empty */
};

static void read_back(struct matching *matching, const struct codec_options *options)
{
    struct buffer octets = {0};
    struct fault fault; /* a key that algorithm 4 cannot hold matches no such record */
    if (dns_ecc_write(&octets, &matching->signer->secret, options, &fault))
        dns_ecc_read(&matching->as_algorithm_4, octets.data, octets.length, options, &fault);
    buffer_free(&octets);
}

static bool consider(void *argument, const struct key *key, const struct dns_name *owner,
                     struct fault *fault)
{
    struct matching *matching = argument;
    struct signer *signer = matching->signer;
    const struct key *wanted =
        key->record.algorithm == DNS_ALGORITHM_ECC ? &matching->as_algorithm_4 : &signer->secret;
    if (wanted->domain == NULL || !key_same(key, wanted))
        return true;
    if (signer->dnskey.domain == NULL) {
        signer->owner = *owner;
        return key_copy(&signer->dnskey, key, fault);
    }
    const struct key_record *first = &signer->dnskey.record;
    if (first->key_tag != key->record.key_tag || first->algorithm != key->record.algorithm)
        return fault_set(fault, FAULT_SETTING,
                         "the key stands in records with key tags %d and %d; choose with --key-tag",
                         first->key_tag, key->record.key_tag);
    return name_equal(owner, &signer->owner) ||
           fault_set(fault, FAULT_SETTING, "the key stands under two owners; give one record");
}

bool signer_load(struct signer *signer, const struct invocation *invocation, const char *key_path,
                 const char *dnskey, struct fault *fault)
{
    struct key_request request = key_request_for(invocation, key_path);
    request.part = KEY_PRIVATE;
    request.has_tag = false; /* that is for the record */
    if (!key_load(&signer->secret, &request, &invocation->options, fault))
        return false;

    struct matching matching = {.signer = signer};
    read_back(&matching, &invocation->options);
    const bool visited = dnskeys_visit(invocation, dnskey, consider, &matching, fault);
    key_clear(&matching.as_algorithm_4);
    if (!visited)
        return false;
    if (signer->dnskey.domain == NULL)
        return fault_set(fault, FAULT_MISMATCH,
                         "--dnskey: no record there belongs to the private key of --key");
    return dnskey_may_sign(&signer->dnskey.record, fault) || fault_locate(fault, "--dnskey");
}

void signer_clear(struct signer *signer)
{
    key_clear(&signer->secret);
    key_clear(&signer->dnskey);
}
