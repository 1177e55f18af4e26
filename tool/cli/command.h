/* A subcommand is a table of flags and a function. Parsing and help come from the table. */
#ifndef TOOL_CLI_COMMAND_H
#define TOOL_CLI_COMMAND_H

#include "codecs/options.h"

struct choice {
    const char *name; /* NULL for a row that does not apply */
    const char *summary;
};

/* The formats that a flag may name, in any letter case. */
struct choices {
    const char *noun;
    bool (*at)(size_t index, struct choice *choice); /* false past the end */
};

struct flag {
    const char *name;
    const char *argument; /* NULL for a switch */
    const char *summary;
    const struct choices *choices; /* or NULL */
    bool required;
    bool repeats;
};

struct given_flag {
    const struct flag *flag;
    const char *value; /* empty for a switch */
};

/* A command line, taken apart. */
struct invocation {
    const char *file; /* NULL or "-" for standard input */
    struct given_flag *given;
    size_t given_count;
    struct codec_options options; /* with the settings applied */
};

struct command {
    const char *name; /* one word or two */
    const char *synopsis;
    const char *summary;
    const char *description;
    const char *examples;
    bool takes_file;
    const struct flag *const *flags; /* ends with NULL */
    const char *const *settings;     /* names of codec options, ending with NULL; NULL for all */
    /* Finds the wrong usage that the table cannot express, before anything is read. */
    bool (*check)(const struct invocation *invocation, struct fault *fault);
    /* A failure that leaves FAULT_NONE has been reported already. */
    bool (*run)(const struct invocation *invocation, struct fault *fault);
};

extern const struct command command_convert, command_keygen, command_domain, command_show,
    command_sig, command_rrsig_sign, command_rrsig_verify;

#endif
