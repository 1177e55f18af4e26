/* What several subcommands' tables share. */
#ifndef TOOL_CLI_SHARED_FLAGS_H
#define TOOL_CLI_SHARED_FLAGS_H

#include "codecs/format.h"
#include "tool/cli/command.h"

extern const struct choices choices_readable, choices_writable, choices_private, choices_signature;

extern const struct flag flag_from, flag_out, flag_passin, flag_max_field_bits, flag_max_work;

/* Refuses --encoding around a format that is text. */
bool encoding_check(const struct format *format, const struct codec_options *options,
                    struct fault *fault);

#endif
