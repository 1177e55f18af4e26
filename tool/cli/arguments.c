#include "tool/cli/arguments.h"

#include "tool/cli/suggest.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    FLAG_NAME_SIZE = 64
};

bool arguments_ask_for_help(char *const *words)
{
    for (; *words != NULL && strcmp(*words, "--") != 0; words++)
        if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0)
            return true;
    return false;
}

bool command_takes_setting(const struct command *command, const struct codec_option *setting)
{
    if (command->settings == NULL)
        return true;
    for (const char *const *name = command->settings; *name != NULL; name++)
        if (strcmp(*name, setting->name) == 0)
            return true;
    return false;
}

const char *argument_value(const struct invocation *invocation, const struct flag *flag)
{
    for (size_t i = 0; i < invocation->given_count; i++)
        if (invocation->given[i].flag == flag)
            return invocation->given[i].value;
    return NULL;
}

bool argument_number(const struct invocation *invocation, const struct flag *flag, uint32_t least,
                     uint32_t most, uint32_t *number, struct fault *fault)
{
    const char *text = argument_value(invocation, flag);
    if (text == NULL)
        return true;
    const uintmax_t value = strtoumax(text, NULL, 10);
    if (text[strspn(text, "0123456789")] != '\0' || value < least || value > most)
        return fault_set(fault, FAULT_SETTING,
                         "--%s takes a number from %" PRIu32 " to %" PRIu32 ", not '%.40s'",
                         flag->name, least, most, text);
    *number = (uint32_t)value;
    return true;
}

static bool check_choice(const struct flag *flag, const char *value, struct fault *fault)
{
    struct suggestion suggestion = suggestion_for(value);
    struct choice choice;
    for (size_t i = 0; flag->choices->at(i, &choice); i++) {
        if (choice.name != NULL && strcasecmp(choice.name, value) == 0)
            return true;
        suggestion_offer(&suggestion, choice.name);
    }
    suggestion_refuse(&suggestion, flag->choices->noun, "", fault);
    return fault_locate(fault, "--%s", flag->name);
}

static bool refuse_curve(const char *value, struct fault *fault)
{
    struct suggestion suggestion = suggestion_for(value);
    for (size_t i = 0; i < NAMED_CURVE_COUNT; i++) {
        suggestion_offer(&suggestion, named_curve_at(i)->nist);
        suggestion_offer(&suggestion, named_curve_at(i)->alias);
        suggestion_offer(&suggestion, named_curve_at(i)->name);
    }
    suggestion_refuse(&suggestion, "a curve that `eccwire help curves` lists", "", fault);
    return fault_locate(fault, "--curve");
}

static bool refuse_flag(const struct command *command, const char *name, const char *word,
                        struct fault *fault)
{
    struct suggestion suggestion = suggestion_for(name);
    suggestion.shown = word;
    for (const struct flag *const *flag = command->flags; *flag != NULL; flag++)
        suggestion_offer(&suggestion, (*flag)->name);
    for (size_t i = 0; codec_option_at(i) != NULL; i++)
        if (command_takes_setting(command, codec_option_at(i)))
            suggestion_offer(&suggestion, codec_option_at(i)->name);
    suggestion_offer(&suggestion, "help");
    return suggestion_refuse(&suggestion, "a flag of this command", "--", fault);
}

/* From `--name=value`, or from the next word, which it consumes. */
static const char *take_value(char *const **word, const char *name, struct fault *fault)
{
    const char *equals = strchr(**word, '=');
    const char *value = equals != NULL ? equals + 1 : *++*word;
    if (value == NULL || *value == '\0' || (equals == NULL && strncmp(value, "--", 2) == 0)) {
        fault_set(fault, FAULT_SETTING, "--%s needs a value", name);
        return NULL;
    }
    return value;
}

static bool take_flag(struct invocation *invocation, const struct flag *flag, char *const **word,
                      struct fault *fault)
{
    if (flag->argument == NULL && strchr(**word, '=') != NULL)
        return fault_set(fault, FAULT_SETTING, "--%s takes no value", flag->name);
    const char *value = flag->argument != NULL ? take_value(word, flag->name, fault) : "";
    if (value == NULL || (flag->choices != NULL && !check_choice(flag, value, fault)))
        return false;
    if (!flag->repeats && argument_value(invocation, flag) != NULL)
        return fault_set(fault, FAULT_SETTING, "--%s is given twice", flag->name);
    invocation->given[invocation->given_count++] = (struct given_flag){flag, value};
    return true;
}

/* Of other settings the last counts. One who chooses twice may expect both keys. */
static bool chooses_again(const struct codec_options *options, const char *name)
{
    return (strcmp(name, "index") == 0 && options->index > 0) ||
           (strcmp(name, "key-tag") == 0 && options->has_key_tag);
}

static bool take_setting(struct invocation *invocation, const struct codec_option *setting,
                         char *const **word, struct fault *fault)
{
    const char *value = take_value(word, setting->name, fault);
    if (value == NULL)
        return false;
    if (chooses_again(&invocation->options, setting->name))
        return fault_set(fault, FAULT_SETTING, "--%s is given twice", setting->name);
    if (strcmp(setting->name, "curve") == 0 && named_curve_find(value) == NULL)
        return refuse_curve(value, fault);
    if (setting->set(&invocation->options, value, fault))
        return true;
    const struct fault cause = *fault;
    const bool named = strncmp(cause.text, setting->name, strlen(setting->name)) == 0;
    return fault_set(fault, cause.rule, "%s%s", named ? "--" : "", cause.text);
}

static bool take_dashed(struct invocation *invocation, const struct command *command,
                        char *const **word, struct fault *fault)
{
    /* What follows '=' stays out of messages: it may be a passphrase. */
    char spelled[FLAG_NAME_SIZE] = "";
    const size_t length = strcspn(**word, "=");
    memcpy(spelled, **word, length < sizeof spelled ? length : sizeof spelled - 1);
    const size_t dashes = strspn(spelled, "-");
    const char *name = spelled + dashes;
    if (dashes != 2)
        return refuse_flag(command, name, spelled, fault);

    for (const struct flag *const *flag = command->flags; *flag != NULL; flag++)
        if (strcmp((*flag)->name, name) == 0)
            return take_flag(invocation, *flag, word, fault);
    const struct codec_option *setting = codec_option_find(name);
    if (setting != NULL && command_takes_setting(command, setting))
        return take_setting(invocation, setting, word, fault);
    return refuse_flag(command, name, spelled, fault);
}

static bool take_file(struct invocation *invocation, const struct command *command,
                      const char *word, struct fault *fault)
{
    if (!command->takes_file || invocation->file != NULL)
        return fault_set(fault, FAULT_SETTING,
                         "'%.100s' is one word too many; a file to write goes after --out", word);
    invocation->file = word;
    return true;
}

static bool check_required(const struct invocation *invocation, const struct command *command,
                           struct fault *fault)
{
    for (const struct flag *const *flag = command->flags; *flag != NULL; flag++)
        if ((*flag)->required && argument_value(invocation, *flag) == NULL)
            return fault_set(fault, FAULT_SETTING, "--%s %s is missing", (*flag)->name,
                             (*flag)->argument);
    return true;
}

bool arguments_parse(struct invocation *invocation, const struct command *command,
                     char *const *words, struct fault *fault)
{
    size_t count = 0;
    while (words[count] != NULL)
        count++;
    invocation->given = calloc(count + 1, sizeof *invocation->given);
    if (invocation->given == NULL)
        return fault_out_of_memory(fault);

    bool only_files = false;
    for (char *const *word = words; *word != NULL; word++) {
        const bool dashed = !only_files && (*word)[0] == '-' && (*word)[1] != '\0';
        if (dashed && strcmp(*word, "--") == 0)
            only_files = true;
        else if (dashed ? !take_dashed(invocation, command, &word, fault)
                        : !take_file(invocation, command, *word, fault))
            return false;
    }
    return check_required(invocation, command, fault);
}
