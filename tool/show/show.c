/* eccwire show */
#include "tool/cli/arguments.h"
#include "tool/cli/shared_flags.h"
#include "tool/io/key_file.h"
#include "tool/io/message.h"
#include "tool/io/output.h"
#include "tool/show/explain.h"

static const struct flag flag_json = {
    .name = "json",
    .summary = "write one JSON object, whose member \"keys\" lists the keys",
};

struct showing {
    struct key_file file;
    struct report report;
    struct output output;
    size_t refused;
};

static void explain_origin(struct report *report, const struct key_file *file)
{
    if (!report->json && file->chosen > 1)
        buffer_append_octet(&report->out, '\n');
    report_number(report, "index", file->index);
    report_text(report, "format", key_reader_format(file->reader)->name);
    if (file->origin.line > 0)
        report_number(report, "line", file->origin.line);
    if (file->origin.standing != KEY_STATED)
        report_text(report, "certificate",
                    file->origin.standing == KEY_OF_ISSUER ? "issuer" : "leaf");
    explain_record(report, &file->origin.record);
}

static void explain_fault(struct report *report, const struct fault *fault)
{
    report_open(report, "fault", REPORT_OBJECT);
    report_text(report, "rule", fault_rule_name(fault->rule));
    report_text(report, "text", fault->text);
    report_close(report, "fault", REPORT_OBJECT);
}

/* A refused key is explained as far as it goes, and the others are still shown. */
static bool show_key(struct showing *showing, struct fault *fault)
{
    struct report *report = &showing->report;
    struct key_file *file = &showing->file;
    struct key key = {0};
    const bool valid = key_file_load(file, &key, fault);
    if (!valid && fault_ends_run(fault))
        return key_file_blame(file, fault);

    report_open(report, NULL, REPORT_OBJECT);
    explain_origin(report, file);
    const bool explained = !valid || explain_key(report, &key, &file->options, fault);
    if (file->origin.dns_key != NULL)
        explain_layout(report, file->origin.dns_key, file->origin.dns_key_length);
    if (!valid) {
        explain_fault(report, fault);
        key_file_blame(file, fault);
        message_fault(fault);
        fault->rule = FAULT_NONE;
        showing->refused++;
    }
    report_close(report, NULL, REPORT_OBJECT);
    key_clear(&key);
    return explained || key_file_blame(file, fault);
}

static bool show_file(struct showing *showing, struct fault *fault)
{
    struct report *report = &showing->report;
    const char *list = report->json ? "keys" : NULL;
    report_open(report, NULL, REPORT_OBJECT);
    report_open(report, list, REPORT_LIST);
    enum scan_result result;
    while ((result = key_file_find(&showing->file, fault)) == SCAN_KEY)
        if (!show_key(showing, fault) || !output_take(&showing->output, &report->out, fault))
            return false;
    report_close(report, list, REPORT_LIST);
    report_close(report, NULL, REPORT_OBJECT);
    return result == SCAN_END && output_take(&showing->output, &report->out, fault);
}

static bool run(const struct invocation *invocation, struct fault *fault)
{
    struct showing showing = {
        .report.json = argument_value(invocation, &flag_json) != NULL,
        .output.path = argument_value(invocation, &flag_out),
    };
    struct key_request request = key_request_for(invocation, invocation->file);
    request.bare_domain = true;
    const bool shown = key_file_open(&showing.file, &request, &invocation->options, fault) &&
                       show_file(&showing, fault);
    key_file_close(&showing.file);
    buffer_free(&showing.report.out);
    /* The report on a refused key goes to standard output, but never replaces a file. */
    const bool deliver = shown && (showing.refused == 0 || path_is_standard(showing.output.path));
    return output_finish(&showing.output, deliver, fault) && showing.refused == 0;
}

const struct command command_show = {
    .name = "show",
    .synopsis = "[FILE] [--json]",
    .summary = "explain a key, or bare parameters",
    .description = "Explains each key in FILE: its domain, strength and key tag, and the formats\n"
                   "that can hold it. The octets of an algorithm 4 key are laid out, up to the\n"
                   "fault if there is one. A private key's secret is never shown.\n",
    .examples = "  eccwire show example.org.zone\n"
                "  eccwire show key.xml --json\n"
                "  eccwire show broken.bin --from dns-ecc-key\n",
    .takes_file = true,
    .flags = (const struct flag *const[]){&flag_from, &flag_json, &flag_out, &flag_passin,
                                          &flag_max_field_bits, &flag_max_work, NULL},
    .settings =
        (const char *const[]){"curve", "flags", "origin", "predefined", "index", "key-tag", NULL},
    .check = key_flags_check,
    .run = run,
};
