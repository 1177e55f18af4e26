/* Reads a subcommand's arguments. Flags are never abbreviated, so a new one breaks no script. */
#ifndef TOOL_CLI_ARGUMENTS_H
#define TOOL_CLI_ARGUMENTS_H

#include "tool/cli/command.h"

/* `words` ends with NULL, here and below. */
bool arguments_ask_for_help(char *const *words);

/* The caller frees invocation->given, also after a failure. */
bool arguments_parse(struct invocation *invocation, const struct command *command,
                     char *const *words, struct fault *fault);

/* NULL if the flag was not given. */
const char *argument_value(const struct invocation *invocation, const struct flag *flag);

/* Leaves `number` alone if the flag was not given. */
bool argument_number(const struct invocation *invocation, const struct flag *flag, uint32_t least,
                     uint32_t most, uint32_t *number, struct fault *fault);

bool command_takes_setting(const struct command *command, const struct codec_option *setting);

#endif
