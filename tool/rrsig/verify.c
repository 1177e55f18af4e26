/* eccwire rrsig verify */
#include "codecs/dns/rdata.h"
#include "tool/cli/shared_flags.h"
#include "tool/io/message.h"
#include "tool/io/output.h"
#include "tool/rrsig/keyring.h"
#include "tool/rrsig/moment.h"
#include "tool/rrsig/zone.h"

#include <stdio.h>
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
    size_t valid, failed, foreign, on_messages, unsigned_sets;
};

static bool read_moment(int64_t *moment, const struct invocation *invocation, struct fault *fault)
{
    *moment = time(NULL);
    return argument_moment(invocation, &flag_time, *moment, moment, fault);
}

static bool check(const struct invocation *invocation, struct fault *fault)
{
    return read_moment(&(int64_t){0}, invocation, fault);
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
    char text[DATE_TEXT_SIZE];
    if (moment > expiration)
        return fault_set(fault, FAULT_SIGNATURE, "it expired at %s",
                         date_to_text(text, expiration));
    return moment >= inception ||
           fault_set(fault, FAULT_SIGNATURE, "it is not yet valid: its inception is %s",
                     date_to_text(text, inception));
}

/* The cheap checks come first, so "expired" does not say that all else is right. */
static bool check_rrsig(struct verifying *job, const struct rrsig *rrsig,
                        const struct rrset_name *name, struct fault *fault)
{
    if (!check_names(rrsig, &name->owner, fault) || !check_period(rrsig, job->moment, fault) ||
        !store_find(&job->zone.store, name, &job->rrset, fault))
        return false;
    if (job->rrset.count == 0)
        return fault_set(fault, FAULT_SIGNATURE, "the records that it covers are missing");
    return keyring_verify(&job->keyring, &(struct signed_rrset){rrsig, name, &job->rrset},
                          job->cursor.name.type == DNS_TYPE_SIG ? DNS_TYPE_KEY : DNS_TYPE_DNSKEY,
                          fault);
}

static void report(const struct verifying *job, const struct rrsig *rrsig,
                   const struct fault *fault)
{
    const char *covered = dns_type_name(rrsig->covered);
    char owner[DNS_NAME_TEXT_SIZE], number[sizeof "TYPE65535"];
    dns_name_to_text(owner, &job->cursor.name.owner);
    snprintf(number, sizeof number, "TYPE%d", rrsig->covered);
    message("%s: line %zu: %s on %s %s by key %d: %s [%s]", job->zone.input.label,
            job->cursor.record.line, dns_type_name(job->cursor.name.type), owner,
            covered != NULL ? covered : number, rrsig->key_tag, fault->text,
            fault_rule_name(fault->rule));
}

/* False only if the run cannot go on. */
static bool verify_signature(struct verifying *job, struct fault *fault)
{
    const struct rrsig rrsig = rrsig_parse(&job->cursor.record);
    const struct rrset_name name = {job->cursor.name.owner, job->cursor.name.class, rrsig.covered,
                                    0};
    bool unread = false;
    if (!zone_has_unread(&job->zone, &name, &unread, fault))
        return false;
    if (!dns_algorithm_is_ours(rrsig.algorithm)) {
        job->foreign++;
    } else if (unread) {
        fault_set(fault, FAULT_SYNTAX, "not checked, as a record that it covers cannot be read");
        report(job, &rrsig, fault);
    } else if (check_rrsig(job, &rrsig, &name, fault)) {
        job->valid++;
    } else if (fault_ends_run(fault)) {
        return false;
    } else {
        job->failed++;
        report(job, &rrsig, fault);
    }
    return true;
}

static bool count_if_unsigned(struct verifying *job, struct fault *fault)
{
    const struct rrset_name *name = &job->cursor.name;
    struct rrset_name signatures = {name->owner, name->class, DNS_TYPE_RRSIG, name->type};
    bool has = false;
    if (!store_has(&job->zone.store, &signatures, &has, fault))
        return false;
    signatures.type = DNS_TYPE_SIG;
    const bool sought = has || store_has(&job->zone.store, &signatures, &has, fault);
    job->unsigned_sets += !has;
    return sought;
}

static bool verify_record(struct verifying *job, struct fault *fault)
{
    const struct rrset_name *name = &job->cursor.name;
    if (zone_is_signature(name))
        return verify_signature(job, fault);
    if (name->type != DNS_TYPE_SIG)
        return !job->cursor.first || zone_is_unread(name) || count_if_unsigned(job, fault);
    job->on_messages += rrsig_parse(&job->cursor.record).covered == 0;
    return true;
}

static bool verify_zone(struct verifying *job, struct fault *fault)
{
    const struct store *store = &job->zone.store;
    enum scan_result result;
    while ((result = store_next(store, &job->cursor, fault)) == SCAN_KEY) {
        if (!verify_record(job, fault))
            return false;
        progress_show("verifying", job->cursor.next, spool_length(&store->spool));
    }
    if (result == SCAN_FAULT)
        return false;
    const size_t checked = job->valid + job->failed;
    if (job->failed > 0)
        return fault_set(fault, FAULT_SIGNATURE, "%zu of %zu signature%s failed", job->failed,
                         checked, plural(checked));
    return checked > 0 || fault_set(fault, FAULT_SIGNATURE,
                                    "nothing was checked: there is no RRSIG or SIG of algorithm 4, "
                                    "13 or 14 on records that can be read");
}

static bool check_all_read(const struct verifying *job, struct fault *fault)
{
    if (job->zone.unread == 0)
        return true;
    fault_set(fault, FAULT_SYNTAX, "%zu record%s could not be read, so the whole is not checked",
              job->zone.unread, plural(job->zone.unread));
    return input_blame(&job->zone.input, fault);
}

static bool prepare(struct verifying *job, const struct invocation *invocation, struct fault *fault)
{
    if (!read_moment(&job->moment, invocation, fault) ||
        !dns_name_from_setting(&job->zone.origin, invocation->options.origin, fault) ||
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
    if (job->on_messages > 0)
        buffer_printf(&text, "; %zu SIG(0) not checked", job->on_messages);
    if (job->zone.unread > 0)
        buffer_printf(&text, "; %zu unreadable record%s not checked", job->zone.unread,
                      plural(job->zone.unread));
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
    return verified && print_summary(&job, fault) && check_all_read(&job, fault);
}

const struct command command_rrsig_verify = {
    .name = "rrsig verify",
    .synopsis = "[FILE] [--dnskey RECORD] [--time TIME]",
    .summary = "check the signatures on DNS records",
    .description =
        "Checks each RRSIG of algorithm 4, 13 or 14 against the DNSKEY records of FILE,\n"
        "and each SIG against its KEY records. It names each failure, and also fails if\n"
        "a record cannot be read or there is nothing to check. It follows no chain of\n"
        "trust, and does not ask that every RRset be signed.\n\n" MOMENT_FORMS_HELP,
    .examples = "  eccwire rrsig verify signed.zone\n"
                "  dig +dnssec example.org SOA | eccwire rrsig verify --dnskey example.key\n"
                "  eccwire rrsig verify signed.zone --time +7d\n",
    .takes_file = true,
    .flags = (const struct flag *const[]){&flag_dnskey, &flag_time, &flag_max_field_bits,
                                          &flag_max_work, NULL},
    .settings = (const char *const[]){"origin", "predefined", NULL},
    .check = check,
    .run = run,
};
