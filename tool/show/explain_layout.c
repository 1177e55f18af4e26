#include "tool/show/explain.h"

#include "codecs/dns/layout.h"

enum {
    OCTETS_PER_LINE = 28,
    OCTETS_COLUMN = 22
};

struct row {
    const char *name;
    size_t offset;
    size_t size;
    size_t length_octets; /* 1 if the parameter begins with its length */
    struct buffer meaning;
};

static void describe_flags(struct buffer *out, uint8_t flags)
{
    static const char *const fields[] = {
        [DNS_FMT_PRIME] = "prime field",
        [DNS_FMT_EXPLICIT] = "explicit polynomial",
        [DNS_FMT_IMPLICIT] = "implicit polynomial",
        [DNS_FMT_BINOMIAL] = "binomial",
        [DNS_FMT_TRINOMIAL] = "trinomial",
        [DNS_FMT_QUOTIENT] = "quotient of a trinomial",
        [DNS_FMT_PENTANOMIAL] = "pentanomial",
        [DNS_FMT_UNASSIGNED] = "unassigned",
    };
    if ((flags & DNS_FLAG_S) != 0)
        buffer_printf(out, "S=1, predefined set %d", flags & ~DNS_FLAG_S);
    else
        buffer_printf(out, "S=0 M=%d FMT=%d (%s) A=%d B=%d Z=%d", (flags & DNS_FLAG_M) != 0,
                      (int)dns_fmt_of(flags), fields[dns_fmt_of(flags)], (flags & DNS_FLAG_A) != 0,
                      (flags & DNS_FLAG_B) != 0, flags & 1);
}

static struct row row_of(const struct dns_layout *layout, enum dns_parameter parameter)
{
    const struct dns_item *item = &layout->item[parameter];
    struct row row = {dns_parameter_name(parameter),
                      item->offset,
                      item->size,
                      item->size - item->value_length,
                      {0}};
    if (parameter == DNS_FLAGS)
        describe_flags(&row.meaning, layout->flags);
    else if (item->negative)
        buffer_append_text(&row.meaning, "negative");
    else if (row.length_octets == 0) /* a degree, in two octets */
        buffer_printf(&row.meaning, "%d", item->value[0] << 8 | item->value[1]);
    return row;
}

static void write_json_row(struct report *report, struct row *row, const uint8_t *octets)
{
    report_open(report, NULL, REPORT_OBJECT);
    report_text(report, "name", row->name);
    report_number(report, "offset", row->offset);
    report_number(report, "size", row->size);
    report_octets(report, "octets", octets + row->offset, row->size);
    report_buffer(report, "meaning", &row->meaning);
    report_close(report, NULL, REPORT_OBJECT);
}

static void write_text_row(struct report *report, struct row *row, const uint8_t *octets)
{
    struct buffer line = {0};
    buffer_printf(&line, "%6zu  %-6s ", row->offset, row->name);
    if (row->length_octets > 0)
        buffer_printf(&line, " %02x  ", octets[row->offset]);
    else
        buffer_append_text(&line, "     ");
    for (size_t i = row->length_octets; i < row->size; i += OCTETS_PER_LINE) {
        if (i > row->length_octets)
            buffer_printf(&line, "\n%*s", OCTETS_COLUMN, "");
        append_hex(&line, octets + row->offset + i,
                   row->size - i < OCTETS_PER_LINE ? row->size - i : OCTETS_PER_LINE);
    }
    if (row->meaning.data != NULL)
        buffer_printf(&line, "  %s", (const char *)row->meaning.data);
    report_buffer(report, NULL, &line);
    buffer_free(&row->meaning);
}

static void write_row(struct report *report, struct row row, const uint8_t *octets)
{
    (report->json ? write_json_row : write_text_row)(report, &row, octets);
}

void explain_layout(struct report *report, const uint8_t *octets, size_t length)
{
    struct dns_layout layout;
    dns_layout_parse(&layout, octets, length, &(struct fault){0}); /* the reader names the fault */
    report_open(report, "layout", REPORT_LIST);
    if (!report->json)
        report_text(report, NULL, "offset  name   len  value");
    for (enum dns_parameter parameter = DNS_FLAGS; parameter < DNS_PARAMETER_COUNT; parameter++)
        if (layout.item[parameter].size > 0)
            write_row(report, row_of(&layout, parameter), octets);
    if (layout.end < length)
        write_row(report, (struct row){"rest", layout.end, length - layout.end, 0, {0}}, octets);
    report_close(report, "layout", REPORT_LIST);
}
