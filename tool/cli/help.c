#include "tool/cli/help.h"

#include "tool/cli/arguments.h"

#include <string.h>

enum {
    SUMMARY_COLUMN = 26,
    LINE_WIDTH = 80
};

/* Ends a row that began at `start` with a summary, wrapped in its column. */
static void end_row(struct buffer *out, size_t start, const char *summary)
{
    size_t column = out->length - start;
    for (bool first = true; *summary != '\0'; first = false) {
        const size_t length = strcspn(summary, " ");
        if (column + 1 + length > LINE_WIDTH || (first && column >= SUMMARY_COLUMN)) {
            buffer_append_octet(out, '\n');
            column = 0;
        }
        const size_t gap = column < SUMMARY_COLUMN ? SUMMARY_COLUMN - column : 1;
        buffer_printf(out, "%*s%.*s", (int)gap, "", (int)length, summary);
        column += gap + length;
        summary += length + strspn(summary + length, " ");
    }
    buffer_append_octet(out, '\n');
}

static void name_row(struct buffer *out, const char *name, const char *summary)
{
    const size_t start = out->length;
    buffer_printf(out, "  %s", name);
    end_row(out, start, summary);
}

static void flag_row(struct buffer *out, const char *name, const char *argument,
                     const char *summary)
{
    const size_t start = out->length;
    buffer_printf(out, "  --%s %s", name, argument != NULL ? argument : "");
    end_row(out, start, summary);
}

static void list_choices(struct buffer *out, const struct choices *choices)
{
    buffer_append_text(out, "\nFormats:\n");
    struct choice choice;
    for (size_t i = 0; choices->at(i, &choice); i++)
        if (choice.name != NULL)
            name_row(out, choice.name, choice.summary);
}

void help_overview(struct buffer *out, const struct command *const *commands, const char *prefix)
{
    buffer_append_text(out, "Usage: eccwire COMMAND [FILE] [FLAGS]\n\n"
                            "Elliptic-curve keys and signatures as the DNS, XML Signature and "
                            "compact TLS\nencode them.\n\nCommands:\n");
    struct buffer examples = {0};
    for (; *commands != NULL; commands++) {
        const struct command *command = *commands;
        if (strncmp(command->name, prefix, strlen(prefix)) != 0)
            continue;
        name_row(out, command->name, command->summary);
        buffer_append(&examples, command->examples, strcspn(command->examples, "\n") + 1);
    }
    name_row(out, "help COMMAND", "a command's flags and formats; also COMMAND --help");
    name_row(out, "help curves", "the names of the curves");
    flag_row(out, "version", NULL, "the versions of eccwire and libcrypto");
    buffer_append_text(out, "\nExamples:\n");
    buffer_append(out, examples.data, examples.length);
    buffer_append_text(out, "\nWithout FILE a command reads standard input. The exit status is 0 "
                            "for success,\n1 for refused input or another failure, and 2 for "
                            "wrong usage.\n");
    out->failed |= examples.failed;
    buffer_free(&examples);
}

void help_command(struct buffer *out, const struct command *command)
{
    buffer_printf(out, "Usage: eccwire %s %s\n\n%s\nFlags:\n", command->name, command->synopsis,
                  command->description);
    const struct choices *choices = NULL;
    for (const struct flag *const *flag = command->flags; *flag != NULL; flag++) {
        flag_row(out, (*flag)->name, (*flag)->argument, (*flag)->summary);
        if (choices == NULL)
            choices = (*flag)->choices;
    }
    for (size_t i = 0; codec_option_at(i) != NULL; i++) {
        const struct codec_option *setting = codec_option_at(i);
        if (command_takes_setting(command, setting))
            flag_row(out, setting->name, setting->argument, setting->summary);
    }
    if (choices != NULL)
        list_choices(out, choices);
    buffer_printf(out, "\nExamples:\n%s", command->examples);
}

void help_curves(struct buffer *out)
{
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        const struct named_curve *curve = named_curve_at(i);
        buffer_append_text(out, curve->name);
        if (curve->alias != NULL)
            buffer_printf(out, " %s", curve->alias);
        if (curve->nist != NULL)
            buffer_printf(out, " %s", curve->nist);
        buffer_append_octet(out, '\n');
    }
}
