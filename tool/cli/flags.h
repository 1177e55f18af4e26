/* What several subcommands' tables share. */
#ifndef TOOL_CLI_FLAGS_H
#define TOOL_CLI_FLAGS_H

#include "tool/cli/command.h"

extern const struct choices choices_readable, choices_writable, choices_private, choices_signature;

extern const struct flag flag_from, flag_out, flag_key_tag, flag_index, flag_passin,
    flag_max_field_bits, flag_max_work;

/* The settings that bear on reading a key. */
extern const char *const reading_settings[];

#endif
