#include "tool/rrsig/signer.h"

#include "codecs/dns/field_read.h"
#include "codecs/dns/rdata.h"
#include "tool/rrsig/dnskeys.h"

static bool same_number(const struct nat *a, const struct nat *b)
{
    return nat_compare_vartime(a, b) == 0;
}

/* Whether a record of algorithm 4 has the private key's W. That takes no validation. */
static bool may_match(const struct key *secret, const struct key_origin *origin)
{
    struct dns_layout layout;
    struct dns_field field = {.layout = &layout,
                              .p = &ec_domain_parameters(secret->domain)->p,
                              .degree = ec_domain_facts(secret->domain)->degree};
    struct nat w;
    struct fault other;
    return !dns_layout_parse(&layout, origin->dns_key, origin->dns_key_length, &other) ||
           (dns_field_read_element(&w, &field, DNS_Y, &other) && same_number(&w, &secret->point.x));
}

/* A record of algorithm 4 keeps the sign of neither the generator nor the point. */
static bool matches(const struct key *secret, const struct key *record)
{
    if (record->record.algorithm != DNS_ALGORITHM_ECC)
        return key_same(secret, record);
    const struct ec_parameters *a = ec_domain_parameters(secret->domain),
                               *b = ec_domain_parameters(record->domain);
    return a->equation == b->equation && same_number(&a->p, &b->p) &&
           same_number(&a->polynomial, &b->polynomial) && same_number(&a->a, &b->a) &&
           same_number(&a->b, &b->b) && same_number(&a->c, &b->c) &&
           same_number(&a->generator.x, &b->generator.x) &&
           same_number(&secret->point.x, &record->point.x);
}

static bool adopt(struct signer *signer, const struct key *key, const struct dns_name *owner,
                  struct fault *fault)
{
    if (signer->dnskey.domain == NULL) {
        signer->owner = *owner;
        return key_copy(&signer->dnskey, key, fault);
    }
    const struct key_record *first = &signer->dnskey.record;
    if (first->key_tag != key->record.key_tag || first->algorithm != key->record.algorithm)
        return fault_set(fault, FAULT_SETTING,
                         "the key stands in records with key tags %d and %d; choose with --key-tag",
                         first->key_tag, key->record.key_tag);
    return dns_name_equal(owner, &signer->owner) ||
           fault_set(fault, FAULT_SETTING, "the key stands under two owners; give one record");
}

static bool consider(void *argument, struct key_file *file, const struct dns_name *owner,
                     struct fault *fault)
{
    struct signer *signer = argument;
    if (file->origin.dns_key != NULL && !may_match(&signer->secret, &file->origin))
        return true;
    struct key key = {0};
    const bool considered = key_file_load(file, &key, fault) &&
                            (!matches(&signer->secret, &key) || adopt(signer, &key, owner, fault));
    key_clear(&key);
    return considered;
}

bool signer_load(struct signer *signer, const struct invocation *invocation, const char *key_path,
                 const char *dnskey, struct fault *fault)
{
    struct key_request request = key_request_for(invocation, key_path);
    request.part = KEY_PRIVATE;
    request.has_tag = false; /* that is for the record */
    if (!key_load(&signer->secret, &request, &invocation->options, fault) ||
        !dnskeys_visit(invocation, dnskey, consider, signer, fault))
        return false;
    return signer->dnskey.domain != NULL ||
           fault_set(fault, FAULT_MISMATCH,
                     "--dnskey: no record there belongs to the private key of --key");
}

void signer_clear(struct signer *signer)
{
    key_clear(&signer->secret);
    key_clear(&signer->dnskey);
}
