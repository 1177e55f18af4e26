#include "tool/show/explain.h"

#include "codecs/describe.h"
#include "codecs/dns/rdata.h"
#include "tool/io/message.h"

#include <string.h>

void explain_record(struct report *report, const struct key_record *record)
{
    if (!record->present)
        return;
    report_open(report, "record", REPORT_OBJECT);
    report_text(report, "owner", record->owner[0] != '\0' ? record->owner : NULL);
    if (record->owner_doubt != OWNER_NO_DOUBT)
        report_text(report, "owner_doubt",
                    record->owner_doubt == OWNER_RELATIVE
                        ? "relative to an origin that is not known"
                        : "the text before the key is unclear");
    if (record->has_ttl)
        report_number(report, "ttl", record->ttl);
    report_number(report, "flags", record->flags);
    report_number(report, "protocol", record->protocol);
    report_number(report, "algorithm", record->algorithm);
    report_number(report, "key_tag", record->key_tag);
    report_close(report, "record", REPORT_OBJECT);
}

static void explain_names(struct report *report, const struct named_curve *curve)
{
    if (curve == NULL && !report->json) {
        report_text(report, "curve", "not a named one");
        return;
    }
    report_text(report, "curve", curve != NULL ? curve->name : NULL);
    report_text(report, "nist_name", curve != NULL ? curve->nist : NULL);
    report_text(report, "oid", curve != NULL ? curve->oid : NULL);
}

static void explain_point(struct report *report, const char *name, const struct ec_point *point)
{
    report_open(report, name, REPORT_OBJECT);
    report_nat(report, "x", &point->x);
    report_nat(report, "y", &point->y);
    report_close(report, name, REPORT_OBJECT);
}

static void explain_domain(struct report *report, const struct ec_domain *domain)
{
    const struct ec_parameters *parameters = ec_domain_parameters(domain);
    const struct ec_facts *facts = ec_domain_facts(domain);
    explain_names(report, facts->named);

    struct buffer text = {0};
    describe_field(&text, domain);
    report_buffer(report, "field", &text);
    report_number(report, "field_bits", facts->field_bits);
    report_nat(report, "p", &parameters->p);
    report_number(report, "degree", facts->degree);
    if (facts->field_kind != EC_FIELD_PRIME)
        describe_polynomial(&text, domain);
    report_buffer(report, "polynomial", &text);

    report_text(report, "equation", describe_equation(domain));
    report_nat(report, "a", &parameters->a);
    report_nat(report, "b", &parameters->b);
    if (parameters->equation == EC_BINARY_ALTERNATE)
        report_nat(report, "c", &parameters->c);
    explain_point(report, "generator", &parameters->generator);
    report_nat(report, "order", &parameters->order);
    report_number(report, "order_bits", facts->order_bits);
    if (nat_equals_vartime(&parameters->cofactor, 0))
        report_text(report, "cofactor", report->json ? NULL : "unknown");
    else
        report_nat(report, "cofactor", &parameters->cofactor);
}

static void explain_strength(struct report *report, const struct ec_domain *domain)
{
    const struct ec_strength strength = ec_domain_strength_vartime(domain);
    struct weaknesses weaknesses;
    describe_weaknesses(&weaknesses, &strength);
    report_number(report, "security_bits", strength.security_bits);
    if (weaknesses.count == 0 && !report->json) {
        report_text(report, "weaknesses", "none known");
        return;
    }
    report_open(report, "weaknesses", REPORT_OBJECT);
    for (size_t i = 0; i < weaknesses.count; i++)
        report_text(report, weaknesses.list[i].name, weaknesses.list[i].text);
    report_close(report, "weaknesses", REPORT_OBJECT);
}

/* The tag that the key has in its record, or would have in a new one. */
static void explain_key_tag(struct report *report, const struct key *key,
                            const struct codec_options *options)
{
    struct buffer rdata = {0};
    struct fault fault;
    if (!dns_rdata_published(&rdata, key, options, &fault)) {
        report_text(report, "key_tag", NULL);
    } else if (report->json) {
        report_number(report, "key_tag", dns_key_tag(rdata.data, rdata.length));
    } else {
        struct key_origin origin = {0};
        struct buffer text = {0};
        dns_rdata_describe(&origin, rdata.data, rdata.length);
        buffer_printf(&text, "%d (flags %d, algorithm %d)", origin.record.key_tag,
                      origin.record.flags, origin.record.algorithm);
        report_buffer(report, "key_tag", &text);
    }
    buffer_free(&rdata);
}

/* A format that lacks only a setting, as a DS its owner, can hold the key. */
static bool can_hold(const struct format *format, const struct key *key,
                     const struct codec_options *options, struct fault *fault)
{
    const enum key_part part = format->holds_public ? KEY_PUBLIC : KEY_PRIVATE;
    struct buffer written = {.secure = part == KEY_PRIVATE};
    const bool held = format_write(format, &written, key, part, options, fault);
    buffer_free(&written);
    return held || fault->rule == FAULT_SETTING;
}

static bool explain_formats(struct report *report, const struct key *key,
                            const struct codec_options *options, struct fault *fault)
{
    struct buffer names = {0};
    struct buffer reasons = {0}; /* names and reasons by turns, each with its terminator */
    for (size_t i = 0; format_at(i) != NULL && !fault_ends_run(fault); i++) {
        const char *name = format_at(i)->name;
        if (can_hold(format_at(i), key, options, fault)) {
            buffer_printf(&names, "%s%s", names.length > 0 ? " " : "", name);
        } else {
            buffer_append(&reasons, name, strlen(name) + 1);
            buffer_append(&reasons, fault->text, strlen(fault->text) + 1);
        }
    }
    const bool explained = !fault_ends_run(fault) && buffer_check(&reasons, fault);
    report_words(report, "formats", &names);
    if (explained && (reasons.length > 0 || report->json)) {
        report_open(report, "not_held_by", REPORT_OBJECT);
        for (size_t at = 0; at < reasons.length;) {
            const char *name = (const char *)reasons.data + at, *reason = name + strlen(name) + 1;
            report_text(report, name, reason);
            at += strlen(name) + strlen(reason) + 2;
        }
        report_close(report, "not_held_by", REPORT_OBJECT);
    }
    buffer_free(&reasons);
    if (explained)
        fault->rule = FAULT_NONE;
    return explained;
}

bool explain_key(struct report *report, const struct key *key, const struct codec_options *options,
                 struct fault *fault)
{
    report_bool(report, "private", key->secret != NULL);
    explain_domain(report, key->domain);
    if (key->has_point)
        explain_point(report, "point", &key->point);
    else
        report_text(report, "point", report->json ? NULL : "none: these are bare parameters");
    explain_strength(report, key->domain);
    if (!key->has_point)
        return true;
    explain_key_tag(report, key, options);
    return explain_formats(report, key, options, fault);
}
