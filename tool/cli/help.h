/* Help texts. The bash completion reads its flags, formats and curves from them. */
#ifndef TOOL_CLI_HELP_H
#define TOOL_CLI_HELP_H

#include "codecs/buffer.h"
#include "tool/cli/command.h"

/* Lists the commands, up to a NULL, whose names begin with `prefix`. */
void help_overview(struct buffer *out, const struct command *const *commands, const char *prefix);
void help_command(struct buffer *out, const struct command *command);
void help_curves(struct buffer *out);

#endif
