/* eccwire rrsig verify */
#include "codecs/dns/rdata.h"
#include "tool/cli/flags.h"
#include "tool/io/message.h"
#include "tool/io/output.h"
#include "tool/rrsig/keyring.h"
#include "tool/rrsig/moment.h"
#include "tool/rrsig/rdata.h"

#include <time.h>

static const struct flag flag_dnskey = {
    .name = "dnskey",
    .argument = "RECORD",
    .summary = "trust only this DNSKEY record, or those in this file; may be repeated",
    .repeats = true,
};

static const struct flag flag_time = {
    .name = "time",
    .argument = "TIME",
    .summary = "the moment at which the signatures must hold (now)",
};

struct verifying {
    int64_t moment;
    struct zone zone;
    struct keyring keyring;
    struct store_cursor cursor;
    struct rrset rrset;
    size_t valid, failed, foreign, unsigned_sets;
};

static bool read_moment(int64_t *moment, const struct invocation *invocation, struct fault *fault)
{
    *moment = time(NULL);
    return argument_moment(invocation, &flag_time, *moment, moment, fault);
}

static bool check(const struct invocation *invocation, struct fault *fault)
{
    return read_moment(&(int64_t){0}, invocation, fault) &&
           argument_origin(invocation, &(struct dns_name){0}, fault);
}

/* RFC 4035 section 5.3.1. A wildcard lies in the signer's zone too. */
static bool check_names(const struct rrsig *rrsig, const struct dns_name *owner,
                        struct fault *fault)
{
    if (!name_within(owner, &rrsig->signer))
        return fault_set(fault, FAULT_SIGNATURE, "the owner is outside the signer's zone");
    const size_t least = name_labels(&rrsig->signer), most = name_labels(owner);
    return (rrsig->labels >= least && rrsig->labels <= most) ||
           fault_set(fault, FAULT_SIGNATURE,
                     "it counts %d labels, where the signer has %zu and the owner %zu",
                     rrsig->labels, least, most);
}

static bool check_period(const struct rrsig *rrsig, int64_t moment, struct fault *fault)
{
    const int64_t inception = moment_from_serial(rrsig->inception, moment);
    const int64_t expiration = moment_from_serial(rrsig->expiration, moment);
    char text[MOMENT_TEXT_SIZE];
    if (moment > expiration)
        return fault_set(fault, FAULT_SIGNATURE, "it expired at %s",
                         moment_to_text(text, expiration));
    return moment >= inception ||
           fault_set(fault, FAULT_SIGNATURE, "it is not yet valid: its inception is %s",
                     moment_to_text(text, inception));
}

/* The period comes last, so that "expired" means that nothing else is wrong. */
static bool check_rrsig(struct verifying *job, const struct rrsig *rrsig, struct fault *fault)
{
    const struct rrset_name name = {job->cursor.name.owner, job->cursor.name.class, rrsig->covered,
                                    0};
    if (!check_names(rrsig, &name.owner, fault) ||
        !store_find(&job->zone.store, &name, &job->rrset, fault))
        return false;
    if (job->rrset.count == 0)
        return fault_set(fault, FAULT_SIGNATURE, "the records that it covers are missing");
    return keyring_verify(&job->keyring, &(struct signed_rrset){rrsig, &name, &job->rrset},
                          fault) &&
           check_period(rrsig, job->moment, fault);
}

static void report_failure(const struct verifying *job, const struct rrsig *rrsig,
                           const struct fault *fault)
{
    char owner[DNS_NAME_TEXT_SIZE];
    struct buffer type = {0};
    dns_name_to_text(owner, &job->cursor.name.owner);
    type_append(&type, rrsig->covered);
    message("%s: line %zu: RRSIG on %s %s by key %d: %s [%s]", job->zone.input.label,
            job->cursor.record.line, owner, type.failed ? "?" : (const char *)type.data,
            rrsig->key_tag, fault->text, fault_rule_name(fault->rule));
    buffer_free(&type);
}

static void verify_rrsig(struct verifying *job)
{
    struct rrsig rrsig;
    struct fault fault;
    rrsig_parse(&rrsig, &job->cursor.record); /* zone_read has refused those that fail */
    if (!dns_algorithm_is_ours(rrsig.algorithm)) {
        job->foreign++;
    } else if (check_rrsig(job, &rrsig, &fault)) {
        job->valid++;
    } else {
        job->failed++;
        report_failure(job, &rrsig, &fault);
    }
}

static bool count_if_unsigned(struct verifying *job, struct fault *fault)
{
    const struct rrset_name *name = &job->cursor.name;
    const struct rrset_name rrsigs = {name->owner, name->class, DNS_TYPE_RRSIG, name->type};
    bool has = false;
    const bool sought = store_has(&job->zone.store, &rrsigs, &has, fault);
    job->unsigned_sets += !has;
    return sought;
}

static bool verify_zone(struct verifying *job, struct fault *fault)
{
    const struct store *store = &job->zone.store;
    enum scan_result result;
    while ((result = store_next(store, &job->cursor, fault)) == SCAN_KEY) {
        if (job->cursor.name.type == DNS_TYPE_RRSIG)
            verify_rrsig(job);
        else if (job->cursor.first && !count_if_unsigned(job, fault))
            return false;
        progress_show("verifying", job->cursor.next, spool_length(&store->spool));
    }
    if (result == SCAN_FAULT)
        return false;
    const size_t checked = job->valid + job->failed;
    if (job->failed > 0)
        return fault_set(fault, FAULT_SIGNATURE, "%zu of %zu signature%s failed", job->failed,
                         checked, plural(checked));
    return checked > 0 ||
           fault_set(fault, FAULT_SIGNATURE,
                     "nothing was checked: there is no RRSIG of algorithm 4, 13 or 14");
}

static bool prepare(struct verifying *job, const struct invocation *invocation, struct fault *fault)
{
    if (!read_moment(&job->moment, invocation, fault) ||
        !argument_origin(invocation, &job->zone.origin, fault) ||
        !store_init(&job->zone.store, fault))
        return false;
    for (size_t i = 0; i < invocation->given_count; i++)
        if (invocation->given[i].flag == &flag_dnskey &&
            !dnskeys_visit(invocation, invocation->given[i].value, keyring_give, &job->keyring,
                           fault))
            return false;
    job->cursor.next = spool_length(&job->zone.store.spool); /* past the given keys */
    return zone_read(&job->zone, invocation->file, fault);
}

static bool print_summary(const struct verifying *job, struct fault *fault)
{
    struct buffer text = {0};
    buffer_printf(&text, "%zu signature%s verified", job->valid, plural(job->valid));
    if (job->foreign > 0)
        buffer_printf(&text, "; %zu of other algorithms not checked", job->foreign);
    if (job->unsigned_sets > 0)
        buffer_printf(&text, "; %zu RRset%s without one", job->unsigned_sets,
                      plural(job->unsigned_sets));
    buffer_append_octet(&text, '\n');
    struct output output = {0};
    return output_finish(&output, output_take(&output, &text, fault), fault);
}

static bool run(const struct invocation *invocation, struct fault *fault)
{
    struct verifying job = {.keyring = {.store = &job.zone.store, .options = &invocation->options}};
    const bool verified = prepare(&job, invocation, fault) &&
                          (verify_zone(&job, fault) || input_blame(&job.zone.input, fault));
    keyring_clear(&job.keyring);
    store_free(&job.zone.store);
    buffer_free(&job.cursor.storage);
    rrset_free(&job.rrset);
    return verified && print_summary(&job, fault);
}

const struct command command_rrsig_verify = {
    .name = "rrsig verify",
    .synopsis = "[FILE] [--dnskey RECORD] [--time TIME]",
    .summary = "check the signatures on DNS records",
    .description =
        "Checks each RRSIG of algorithm 4, 13 or 14 against the DNSKEY records of FILE.\n"
        "It names each failure, and also fails if there is nothing to check. It follows\n"
        "no chain of trust, and does not ask that every RRset be signed.\n\n" MOMENT_FORMS_HELP,
    .examples = "  eccwire rrsig verify signed.zone\n"
                "  dig +dnssec example.org SOA | eccwire rrsig verify --dnskey example.key\n"
                "  eccwire rrsig verify signed.zone --time +7d\n",
    .takes_file = true,
    .flags = (const struct flag *const[]){&flag_dnskey, &flag_time, &flag_origin,
                                          &flag_max_field_bits, NULL},
    .settings = (const char *const[]){"predefined", NULL},
    .check = check,
    .run = run,
};
