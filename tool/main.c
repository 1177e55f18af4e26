/* The eccwire command: finds the subcommand, runs it, and turns the result into an exit status. */
#include "tool/cli/arguments.h"
#include "tool/cli/help.h"
#include "tool/cli/shared_flags.h"
#include "tool/cli/suggest.h"
#include "tool/io/message.h"
#include "tool/io/output.h"

#include <fcntl.h>
#include <openssl/crypto.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum exit_status {
    EXIT_DONE,
    EXIT_REFUSED,
    EXIT_USAGE
};

enum {
    SECURE_HEAP_OCTETS = 1 << 20,
    SECURE_HEAP_LEAST_BLOCK = 16
};

static const struct command *const commands[] = {
    &command_convert, &command_keygen,     &command_domain,       &command_show,
    &command_sig,     &command_rrsig_sign, &command_rrsig_verify, NULL,
};

/* So that no file that is opened later stands in for a closed standard stream. */
static void hold_standard_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

static void prepare_process(void)
{
    hold_standard_descriptors();
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    progress_start();
    /* A closed pipe and a limit on file size become errors from write. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    OPENSSL_init_crypto(OPENSSL_INIT_NO_LOAD_CONFIG, NULL);
    CRYPTO_secure_malloc_init(SECURE_HEAP_OCTETS, SECURE_HEAP_LEAST_BLOCK);
}

static enum exit_status refuse(const struct fault *fault)
{
    if (fault->rule != FAULT_NONE)
        message_fault(fault);
    return EXIT_REFUSED;
}

static enum exit_status refuse_usage(const struct command *command, const struct fault *fault)
{
    if (fault->rule == FAULT_MEMORY)
        return refuse(fault);
    message("%s\nSee `eccwire %s%s--help`.", fault->text, command != NULL ? command->name : "",
            command != NULL ? " " : "");
    return EXIT_USAGE;
}

static enum exit_status print(struct buffer *text)
{
    struct output output = {0};
    struct fault fault = {0};
    return output_finish(&output, output_take(&output, text, &fault), &fault) ? EXIT_DONE
                                                                              : refuse(&fault);
}

static struct ec_context *new_context(const struct invocation *invocation, struct fault *fault)
{
    uint32_t units = EC_DEFAULT_WORK_UNITS;
    if (!argument_number(invocation, &flag_max_work, 1, UINT32_MAX, &units, fault))
        return NULL;
    struct ec_context *context =
        codec_context_new(argument_value(invocation, &flag_max_field_bits), NULL, fault);
    if (context != NULL)
        ec_context_limit_work(context, units);
    return context;
}

static enum exit_status run_command(const struct command *command, char *const *words)
{
    struct invocation invocation = {0};
    struct fault fault = {0};
    if (arguments_parse(&invocation, command, words, &fault) && command->check(&invocation, &fault))
        invocation.options.context = new_context(&invocation, &fault);

    enum exit_status status = EXIT_DONE;
    if (invocation.options.context == NULL) {
        status = refuse_usage(command, &fault);
    } else {
        if (!command->run(&invocation, &fault))
            status = refuse(&fault);
        ec_context_free(invocation.options.context);
    }
    free(invocation.given);
    return status;
}

static bool is_word(const char *word, const char *text)
{
    return word != NULL && strcmp(word, text) == 0;
}

/* What follows `word` and a space in a command's name, or NULL. */
static const char *second_word(const struct command *command, const char *word)
{
    const size_t length = strlen(word);
    return strncmp(command->name, word, length) == 0 && command->name[length] == ' '
               ? command->name + length + 1
               : NULL;
}

/* Moves `words` past the command's name. */
static const struct command *find_command(char *const **words)
{
    for (const struct command *const *command = commands; *command != NULL; command++) {
        const char *second = second_word(*command, (*words)[0]);
        if (second != NULL ? is_word((*words)[1], second)
                           : is_word((*words)[0], (*command)->name)) {
            *words += second != NULL ? 2 : 1;
            return *command;
        }
    }
    return NULL;
}

static bool is_group(const char *word)
{
    for (const struct command *const *command = commands; *command != NULL; command++)
        if (second_word(*command, word) != NULL)
            return true;
    return false;
}

static enum exit_status refuse_command(char *const *words)
{
    char both[FAULT_TEXT_SIZE];
    snprintf(both, sizeof both, "%s %s", words[0], words[1] != NULL ? words[1] : "");
    struct suggestion suggestion = suggestion_for(is_group(words[0]) ? both : words[0]);
    for (const struct command *const *command = commands; *command != NULL; command++)
        suggestion_offer(&suggestion, (*command)->name);
    static const char *const others[] = {"rrsig", "help", "--help", "--version"};
    for (size_t i = 0; i < sizeof others / sizeof *others && !is_group(words[0]); i++)
        suggestion_offer(&suggestion, others[i]);
    struct fault fault;
    suggestion_refuse(&suggestion, "a command", "", &fault);
    return refuse_usage(NULL, &fault);
}

static enum exit_status show_overview(const char *prefix, bool asked)
{
    struct buffer text = {0};
    help_overview(&text, commands, prefix);
    if (asked)
        return print(&text);
    message("a command is missing\n\n%.*s", text.failed ? 0 : (int)text.length - 1,
            text.failed ? "" : (const char *)text.data);
    buffer_free(&text);
    return EXIT_USAGE;
}

static enum exit_status dispatch(char *const *words)
{
    struct buffer text = {0};
    if (is_word(words[0], "--version")) {
        buffer_printf(&text, "eccwire %s\n%s\n", ECCWIRE_VERSION, OpenSSL_version(OPENSSL_VERSION));
        return print(&text);
    }
    const bool help_first =
        is_word(words[0], "help") || is_word(words[0], "--help") || is_word(words[0], "-h");
    const bool help = help_first || arguments_ask_for_help(words);
    words += help_first;
    if (words[0] == NULL)
        return show_overview("", help);
    if (help_first && is_word(words[0], "curves")) {
        help_curves(&text);
        return print(&text);
    }

    const struct command *command = find_command(&words);
    if (command == NULL && is_group(words[0]) && (words[1] == NULL || words[1][0] == '-'))
        return show_overview(words[0], help);
    if (command == NULL)
        return refuse_command(words);
    if (!help)
        return run_command(command, words);
    help_command(&text, command);
    return print(&text);
}

int main(int argc, char **argv)
{
    prepare_process();
    return (int)dispatch(argc > 0 ? argv + 1 : argv);
}
