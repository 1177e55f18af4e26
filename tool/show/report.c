#include "tool/show/report.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    INDENT = 2,
    VALUE_COLUMN = 20,
    DECIMAL_BITS = 32
};

static void begin_line(struct report *report)
{
    buffer_printf(&report->out, "%*s", (int)(INDENT * report->depth), "");
}

static void begin_json(struct report *report, const char *name)
{
    if (report->depth > 0)
        buffer_append_text(&report->out, report->follows ? ",\n" : "\n");
    begin_line(report);
    if (name != NULL)
        buffer_printf(&report->out, "\"%s\": ", name);
    report->follows = true;
}

static void write_label(struct report *report, const char *name)
{
    begin_line(report);
    for (; *name != '\0'; name++)
        buffer_append_octet(&report->out, *name == '_' ? ' ' : (uint8_t)*name);
    buffer_append_octet(&report->out, ':');
}

void report_open(struct report *report, const char *name, enum report_group group)
{
    if (report->json) {
        begin_json(report, name);
        buffer_append_octet(&report->out, group == REPORT_LIST ? '[' : '{');
    } else if (name != NULL) {
        write_label(report, name);
        buffer_append_octet(&report->out, '\n');
    }
    report->depth += report->json || name != NULL;
    report->follows = false;
}

void report_close(struct report *report, const char *name, enum report_group group)
{
    report->depth -= report->json || name != NULL;
    if (report->json) {
        if (report->follows) {
            buffer_append_octet(&report->out, '\n');
            begin_line(report);
        }
        buffer_append_octet(&report->out, group == REPORT_LIST ? ']' : '}');
        if (report->depth == 0)
            buffer_append_octet(&report->out, '\n');
    }
    report->follows = true;
}

static void write_bare(struct report *report, const char *name, const char *value)
{
    if (report->json) {
        begin_json(report, name);
        buffer_append_text(&report->out, value);
    } else if (name == NULL) {
        begin_line(report);
        buffer_printf(&report->out, "%s\n", value);
    } else {
        const size_t column = INDENT * report->depth + strlen(name) + 1;
        write_label(report, name);
        buffer_printf(&report->out, "%*s%s\n",
                      column < VALUE_COLUMN ? (int)(VALUE_COLUMN - column) : 1, "", value);
    }
}

/* A fault may quote input in any encoding, so all beyond ASCII becomes U+FFFD. */
static void write_json_string(struct buffer *out, const char *text)
{
    buffer_append_octet(out, '"');
    for (const uint8_t *c = (const uint8_t *)text; *c != '\0'; c++) {
        if (*c == '"' || *c == '\\')
            buffer_printf(out, "\\%c", *c);
        else if (*c < ' ' || *c > '~')
            buffer_printf(out, "\\u%04x", *c < 0x80 ? *c : 0xfffd);
        else
            buffer_append_octet(out, *c);
    }
    buffer_append_octet(out, '"');
}

void report_text(struct report *report, const char *name, const char *text)
{
    if (report->json && text != NULL) {
        begin_json(report, name);
        write_json_string(&report->out, text);
    } else if (report->json || text != NULL) {
        write_bare(report, name, text != NULL ? text : "null");
    }
}

void report_buffer(struct report *report, const char *name, struct buffer *text)
{
    report->out.failed |= text->failed;
    report_text(report, name, (const char *)text->data);
    buffer_free(text);
}

void report_words(struct report *report, const char *name, struct buffer *words)
{
    if (!report->json || words->failed) {
        report_buffer(report, name, words);
        return;
    }
    report_open(report, name, REPORT_LIST);
    for (char *rest = (char *)words->data; rest != NULL;)
        report_text(report, NULL, strsep(&rest, " "));
    report_close(report, name, REPORT_LIST);
    buffer_free(words);
}

void report_number(struct report *report, const char *name, uint64_t number)
{
    char digits[sizeof "18446744073709551615"];
    snprintf(digits, sizeof digits, "%" PRIu64, number);
    write_bare(report, name, digits);
}

void report_bool(struct report *report, const char *name, bool value)
{
    static const char *const words[2][2] = {{"no", "yes"}, {"false", "true"}};
    write_bare(report, name, words[report->json][value]);
}

void report_octets(struct report *report, const char *name, const uint8_t *octets, size_t length)
{
    struct buffer digits = {0};
    buffer_append_text(&digits, "");
    append_hex(&digits, octets, length);
    report_buffer(report, name, &digits);
}

void report_nat(struct report *report, const char *name, const struct nat *value)
{
    if (!report->json && nat_bits_vartime(value) <= DECIMAL_BITS) {
        report_number(report, name, value->limb[0]);
        return;
    }
    size_t limb = nat_limbs_vartime(value);
    struct buffer digits = {0};
    buffer_printf(&digits, "%s%" PRIx64, report->json ? "" : "0x",
                  limb > 0 ? value->limb[--limb] : 0);
    while (limb > 0)
        buffer_printf(&digits, "%016" PRIx64, value->limb[--limb]);
    report_buffer(report, name, &digits);
}

void append_hex(struct buffer *out, const uint8_t *octets, size_t length)
{
    for (size_t i = 0; i < length; i++)
        buffer_printf(out, "%02x", octets[i]);
}
