/* eccwire rrsig sign */
#include "codecs/dns/rdata.h"
#include "codecs/text/base64.h"
#include "tool/cli/arguments.h"
#include "tool/cli/shared_flags.h"
#include "tool/io/key_file.h"
#include "tool/io/message.h"
#include "tool/io/output.h"
#include "tool/rrsig/moment.h"
#include "tool/rrsig/rrsig.h"
#include "tool/rrsig/signer.h"
#include "tool/rrsig/zone.h"

#include <inttypes.h>
#include <time.h>

enum {
    CLOCK_SKEW = 3600,
    DEFAULT_VALIDITY = 30 * 86400
};

static const struct flag flag_key = {
    .name = "key",
    .argument = "PRIVATE",
    .summary = "the private key's file; --index chooses among several",
    .required = true,
};

static const struct flag flag_dnskey = {
    .name = "dnskey",
    .argument = "RECORD",
    .summary = "its DNSKEY record, or a file that holds it",
    .required = true,
};

static const struct flag flag_inception = {
    .name = "inception",
    .argument = "TIME",
    .summary = "when the signatures begin to hold (an hour ago)",
};

static const struct flag flag_expiration = {
    .name = "expiration",
    .argument = "TIME",
    .summary = "when they end (30 days from now, or from --inception)",
};

static const struct flag flag_sig = {
    .name = "sig",
    .summary = "write SIG records, which go with a KEY record (RFC 2535)",
};

struct period {
    int64_t inception, expiration;
};

struct signing {
    uint16_t type, key_type; /* RRSIG and DNSKEY, or SIG and KEY */
    struct signer signer;
    struct period period;
    struct zone zone;
    bool tag_is_shared; /* with another key of the zone */
    struct store_cursor cursor;
    struct rrset rrset;
    struct buffer lines;
    struct output output;
    size_t signed_sets, unsigned_sets, lowered_sets;
};

static bool read_period(struct period *period, const struct invocation *invocation,
                        struct fault *fault)
{
    const int64_t now = time(NULL);
    int64_t start = now;
    if (!argument_moment(invocation, &flag_inception, now, &start, fault))
        return false;
    const bool given = argument_value(invocation, &flag_inception) != NULL;
    *period = (struct period){given ? start : now - CLOCK_SKEW, start + DEFAULT_VALIDITY};
    if (!argument_moment(invocation, &flag_expiration, now, &period->expiration, fault))
        return false;
    if (period->expiration <= period->inception)
        return fault_set(fault, FAULT_SETTING, "--expiration must come after --inception");
    return period->expiration - period->inception <= INT32_MAX ||
           fault_set(fault, FAULT_SETTING, "an RRSIG cannot hold for more than 68 years");
}

static bool check(const struct invocation *invocation, struct fault *fault)
{
    return read_period(&(struct period){0}, invocation, fault) &&
           key_flags_check(invocation, fault);
}

static bool find_shared_tag(struct signing *job, struct fault *fault)
{
    const struct key_record *own = &job->signer.dnskey.record;
    const struct rrset_name name = {job->signer.owner, DNS_CLASS_IN, job->key_type, 0};
    if (!store_find(&job->zone.store, &name, &job->rrset, fault))
        return false;
    size_t sharing = 0;
    for (size_t i = 0; i < job->rrset.count; i++)
        sharing += dnskey_has_tag(&job->rrset.records[i], own->algorithm, own->key_tag);
    job->tag_is_shared = sharing > 1;
    return true;
}

/* Whether an old signature is certainly this key's. */
static bool is_replaced(const struct signing *job)
{
    const struct key_record *own = &job->signer.dnskey.record;
    const struct rrsig old = rrsig_parse(&job->cursor.record);
    return job->cursor.name.type == job->type && !job->tag_is_shared &&
           old.algorithm == own->algorithm && old.key_tag == own->key_tag &&
           dns_name_equal(&old.signer, &job->signer.owner);
}

/*
 * RFC 4035 section 2.2: of a delegation only DS and NSEC, and nothing below it or below a DNAME.
 * With SIG their forerunners KEY and NXT count too (RFC 2535 section 2.3.4).
 */
static bool is_authoritative(const struct signing *job, bool *authoritative, struct fault *fault)
{
    const struct rrset_name *name = &job->cursor.name;
    const size_t apex = name_labels(&job->signer.owner), own = name_labels(&name->owner);
    const bool parents =
        name->type == DNS_TYPE_DS || name->type == DNS_TYPE_NSEC ||
        (job->type == DNS_TYPE_SIG && (name->type == DNS_TYPE_NXT || name->type == DNS_TYPE_KEY));
    bool hidden = false;
    for (size_t labels = apex; labels <= own && !hidden; labels++) {
        struct rrset_name above = {name_suffix(&name->owner, labels), name->class, DNS_TYPE_NS, 0};
        if (labels > apex && (labels < own || !parents) &&
            !store_has(&job->zone.store, &above, &hidden, fault))
            return false;
        above.type = DNS_TYPE_DNAME;
        if (!hidden && labels < own && name->type != DNS_TYPE_NSEC3 &&
            !store_has(&job->zone.store, &above, &hidden, fault))
            return false;
    }
    *authoritative = !hidden;
    return true;
}

static void print_record(struct buffer *out, const struct record *record, uint32_t ttl)
{
    buffer_printf(out, "%s\t%" PRIu32 "\t%s\n", record->owner_text, ttl, record->text);
}

static void print_rrsig(struct signing *job, const struct rrsig *rrsig,
                        const struct buffer *signature)
{
    const struct record *record = &job->cursor.record;
    char expiration[DATE_TEXT_SIZE], inception[DATE_TEXT_SIZE], signer[DNS_NAME_TEXT_SIZE];
    dns_name_to_text(signer, &rrsig->signer);
    struct word text = word_of(record->text);
    const struct word class = word_split(&text, "\t"), covered = word_split(&text, "\t");
    buffer_printf(&job->lines, "%s\t%" PRIu32 "\t%.*s\t%s\t%.*s", record->owner_text,
                  rrsig->original_ttl, WORD_QUOTED(class), dns_type_name(job->type),
                  WORD_QUOTED(covered));
    buffer_printf(&job->lines, " %d %d %" PRIu32 " %s %s %d %s ", rrsig->algorithm, rrsig->labels,
                  rrsig->original_ttl, date_to_text(expiration, job->period.expiration),
                  date_to_text(inception, job->period.inception), rrsig->key_tag, signer);
    base64_encode(&job->lines, signature->data, signature->length);
    buffer_append_octet(&job->lines, '\n');
}

static bool add_rrsig(struct signing *job, struct fault *fault)
{
    const struct signer *signer = &job->signer;
    const struct rrset_name *name = &job->cursor.name;
    const bool wildcard = name->owner.octets[0] == 1 && name->owner.octets[1] == '*';
    const struct rrsig rrsig = {
        .covered = name->type,
        .algorithm = signer->dnskey.record.algorithm,
        .labels = (uint8_t)(name_labels(&name->owner) - wildcard),
        .original_ttl = job->rrset.least_ttl,
        .expiration = (uint32_t)job->period.expiration,
        .inception = (uint32_t)job->period.inception,
        .key_tag = signer->dnskey.record.key_tag,
        .signer = signer->owner,
    };
    struct buffer signature = {0};
    const bool made = rrsig_sign(&signature, &(struct signed_rrset){&rrsig, name, &job->rrset},
                                 &signer->secret, &signer->dnskey, fault);
    if (made)
        print_rrsig(job, &rrsig, &signature);
    buffer_free(&signature);
    return made;
}

static bool refuse_outsider(const struct signing *job, struct fault *fault)
{
    char zone[DNS_NAME_TEXT_SIZE];
    dns_name_to_text(zone, &job->signer.owner);
    return fault_set(fault, FAULT_MISMATCH, "line %zu: %.100s is outside the key's zone, %.100s",
                     job->cursor.record.line, job->cursor.record.owner_text, zone);
}

static bool is_second_copy(const struct rrset_name *name)
{
    return name->type == DNS_TYPE_SIG && zone_is_signature(name);
}

/* An RRset is printed where its first record stood. RFC 2181 section 5.2 gives it one TTL. */
static bool sign_record(struct signing *job, struct fault *fault)
{
    const struct store_cursor *cursor = &job->cursor;
    if (cursor->name.type == DNS_TYPE_RRSIG || cursor->name.type == job->type) {
        if (!is_second_copy(&cursor->name) && !is_replaced(job))
            print_record(&job->lines, &cursor->record, cursor->record.ttl);
        return true;
    }
    if (!cursor->first || is_second_copy(&cursor->name))
        return true;
    if (!name_within(&cursor->name.owner, &job->signer.owner))
        return refuse_outsider(job, fault);

    bool authoritative = false;
    if (!store_find(&job->zone.store, &cursor->name, &job->rrset, fault) ||
        !is_authoritative(job, &authoritative, fault))
        return false;
    for (size_t i = 0; i < job->rrset.count; i++)
        print_record(&job->lines, &job->rrset.records[i], job->rrset.least_ttl);
    job->lowered_sets += job->rrset.ttls_differ;
    job->signed_sets += authoritative;
    job->unsigned_sets += !authoritative;
    return !authoritative || add_rrsig(job, fault);
}

static bool sign_zone(struct signing *job, struct fault *fault)
{
    const struct store *store = &job->zone.store;
    if (!find_shared_tag(job, fault))
        return false;
    enum scan_result result;
    while ((result = store_next(store, &job->cursor, fault)) == SCAN_KEY) {
        if (!sign_record(job, fault) || !output_take(&job->output, &job->lines, fault))
            return false;
        progress_show("signing", job->cursor.next, spool_length(&store->spool));
    }
    return result == SCAN_END &&
           (job->signed_sets > 0 || fault_set(fault, FAULT_SYNTAX, "there is no RRset to sign"));
}

static bool prepare(struct signing *job, const struct invocation *invocation, struct fault *fault)
{
    if (!read_period(&job->period, invocation, fault) ||
        !dns_name_from_setting(&job->zone.origin, invocation->options.origin, fault) ||
        !signer_load(&job->signer, invocation, argument_value(invocation, &flag_key),
                     argument_value(invocation, &flag_dnskey), fault))
        return false;
    const struct key_record *record = &job->signer.dnskey.record;
    if (!dnskey_may_sign(job->key_type, record->flags, record->protocol, fault))
        return fault_locate(fault, "--dnskey");
    if (job->zone.origin.length == 0)
        job->zone.origin = job->signer.owner;
    return store_init(&job->zone.store, fault) && zone_read(&job->zone, invocation->file, fault);
}

static void add_notes(const struct signing *job)
{
    if (job->type == DNS_TYPE_SIG && job->signer.dnskey.record.type != DNS_TYPE_KEY)
        message("note: a SIG is checked against a KEY record, so publish the key with that type");
    if (job->zone.assumed_ttl_line > 0)
        message("note: nothing gives line %zu a TTL, so it has 3600; $TTL sets another",
                job->zone.assumed_ttl_line);
    if (job->unsigned_sets > 0)
        message("note: left %zu RRset%s unsigned, at or below a delegation or below a DNAME",
                job->unsigned_sets, plural(job->unsigned_sets));
    if (job->lowered_sets > 0)
        message("note: the TTLs differ within %zu RRset%s; all now have the least",
                job->lowered_sets, plural(job->lowered_sets));
}

static bool run(const struct invocation *invocation, struct fault *fault)
{
    const bool old = argument_value(invocation, &flag_sig) != NULL;
    struct signing job = {
        .type = old ? DNS_TYPE_SIG : DNS_TYPE_RRSIG,
        .key_type = old ? DNS_TYPE_KEY : DNS_TYPE_DNSKEY,
        .zone.purpose = ZONE_TO_SIGN,
        .output.path = argument_value(invocation, &flag_out),
    };
    const bool done = prepare(&job, invocation, fault) &&
                      (sign_zone(&job, fault) || input_blame(&job.zone.input, fault));
    signer_clear(&job.signer);
    store_free(&job.zone.store);
    buffer_free(&job.cursor.storage);
    rrset_free(&job.rrset);
    buffer_free(&job.lines);
    if (!output_finish(&job.output, done, fault))
        return false;
    add_notes(&job);
    return true;
}

const struct command command_rrsig_sign = {
    .name = "rrsig sign",
    .synopsis = "[FILE] --key PRIVATE --dnskey RECORD [--out FILE]",
    .summary = "sign DNS records",
    .description =
        "Prints the records of FILE with an RRSIG of algorithm 4, 13 or 14 for each\n"
        "RRset, but for delegations and glue. It makes no NSEC records.\n\n" MOMENT_FORMS_HELP,
    .examples = "  eccwire rrsig sign example.zone --key key.pem --dnskey example.key\n"
                "  eccwire rrsig sign example.zone --key Kexample.+013+12345.private \\\n"
                "      --dnskey Kexample.+013+12345.key --expiration +90d --out signed.zone\n",
    .takes_file = true,
    .flags = (const struct flag *const[]){&flag_key, &flag_dnskey, &flag_inception,
                                          &flag_expiration, &flag_sig, &flag_out, &flag_passin,
                                          &flag_max_field_bits, &flag_max_work, NULL},
    .settings = (const char *const[]){"origin", "index", "key-tag", "predefined", NULL},
    .check = check,
    .run = run,
};
