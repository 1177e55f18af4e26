#include "tool/cli/shared_flags.h"

#include "codecs/format.h"
#include "codecs/signature/formats.h"

static bool format_choice(const struct format *format, bool applies, struct choice *choice)
{
    *choice = applies ? (struct choice){format->name, format->summary} : (struct choice){0};
    return format != NULL;
}

static bool readable_at(size_t index, struct choice *choice)
{
    const struct format *format = format_at(index);
    return format_choice(format, format != NULL && format->scanner != NULL, choice);
}

static bool writable_at(size_t index, struct choice *choice)
{
    const struct format *format = format_at(index);
    return format_choice(format, format != NULL, choice);
}

static bool private_at(size_t index, struct choice *choice)
{
    const struct format *format = format_at(index);
    return format_choice(format, format != NULL && format->holds_private, choice);
}

static bool signature_at(size_t index, struct choice *choice)
{
    const struct signature_format *format = signature_format_at(index);
    if (format != NULL)
        *choice = (struct choice){format->name, format->summary};
    return format != NULL;
}

const struct choices choices_readable = {"a key format that can be read", readable_at};
const struct choices choices_writable = {"a key format", writable_at};
const struct choices choices_private = {"a format for private keys", private_at};
const struct choices choices_signature = {"a signature format", signature_at};

const struct flag flag_from = {
    .name = "from",
    .argument = "FORMAT",
    .summary = "the input's format; without it, the format is recognised",
    .choices = &choices_readable,
};

const struct flag flag_out = {
    .name = "out",
    .argument = "FILE",
    .summary = "write this file, and only on success",
};

const struct flag flag_passin = {
    .name = "passin",
    .argument = "SOURCE",
    .summary = "the passphrase: pass:TEXT, env:NAME, file:PATH, fd:N or stdin",
};

const struct flag flag_max_field_bits = {
    .name = "max-field-bits",
    .argument = "BITS",
    .summary = "refuse a larger field or order (1024; at most 6400)",
};

const struct flag flag_max_work = {
    .name = "max-work",
    .argument = "UNITS",
    .summary = "the budget for domains without a name; a unit is at most about a second (8)",
};

bool encoding_check(const struct format *format, const struct codec_options *options,
                    struct fault *fault)
{
    return options->encoding == WRAPPING_NONE || !format->text ||
           fault_set(fault, FAULT_SETTING,
                     "--encoding is for binary formats, and %s is text already", format->name);
}
