#include "tool/keys.h"

#include "arith/point.h"
#include "tool/cli/arguments.h"
#include "tool/cli/flags.h"
#include "tool/io/message.h"
#include "tool/io/output.h"

#include <inttypes.h>

enum {
    LISTED_KEYS = 50
};

static bool read_choice(struct key_choice *choice, const struct invocation *invocation,
                        struct fault *fault)
{
    *choice = (struct key_choice){.has_tag = argument_value(invocation, &flag_key_tag) != NULL};
    return argument_number(invocation, &flag_key_tag, 0, UINT16_MAX, &choice->tag, fault) &&
           argument_number(invocation, &flag_index, 1, UINT32_MAX, &choice->index, fault);
}

bool key_flags_check(const struct invocation *invocation, struct fault *fault)
{
    struct key_choice choice;
    return read_choice(&choice, invocation, fault) &&
           passphrase_check(argument_value(invocation, &flag_passin), fault);
}

bool key_file_open(struct key_file *file, const struct invocation *invocation, const char *path,
                   enum key_part part, struct fault *fault)
{
    *file = (struct key_file){.options = invocation->options, .part = part};
    file->options.passphrase = passphrase_supply;
    file->options.passphrase_argument = &file->passphrase;
    if (!read_choice(&file->choice, invocation, fault) ||
        !passphrase_open(&file->passphrase, argument_value(invocation, &flag_passin), fault) ||
        !input_open(&file->input, path, fault))
        return false;
    const char *from = argument_value(invocation, &flag_from);
    file->reader = key_reader_open(input_read, &file->input,
                                   from != NULL ? format_find(from) : NULL, &file->options, fault);
    return file->reader != NULL || input_blame(&file->input, fault);
}

void key_file_close(struct key_file *file)
{
    key_reader_close(file->reader);
    input_close(&file->input);
    passphrase_close(&file->passphrase);
    buffer_free(&file->list);
}

static void add_to_list(struct key_file *file)
{
    const struct key_record *record = &file->origin.record;
    struct buffer *list = &file->list;
    buffer_printf(list, "\n  --index %-3zu %s", file->index, key_reader_format(file->reader)->name);
    if (file->origin.line > 0)
        buffer_printf(list, ", line %zu", file->origin.line);
    if (record->present)
        buffer_printf(list, ": %s%sflags %" PRIu16 ", algorithm %" PRIu8 ", --key-tag %" PRIu16,
                      record->owner, record->owner[0] != '\0' ? ", " : "", record->flags,
                      record->algorithm, record->key_tag);
}

static void show_list(const struct key_file *file)
{
    if (!file->list.failed)
        message("%s holds %zu key%s:%s%s", file->input.label, file->index,
                file->index == 1 ? "" : "s", (const char *)file->list.data,
                file->index > LISTED_KEYS ? "\n  and more, which `eccwire show` lists" : "");
}

static bool is_chosen(const struct key_file *file)
{
    const struct key_record *record = &file->origin.record;
    return (file->choice.index == 0 || file->choice.index == file->index) &&
           (!file->choice.has_tag || (record->present && record->key_tag == file->choice.tag));
}

static bool refuse_choice(const struct key_file *file, struct fault *fault)
{
    show_list(file);
    if (!file->choice.has_tag)
        return fault_set(fault, FAULT_NO_KEY, "there is no key %" PRIu32, file->choice.index);
    return fault_set(fault, FAULT_NO_KEY, "no key %shas key tag %" PRIu32,
                     file->choice.index > 0 ? "with that index " : "", file->choice.tag);
}

static bool blame_input(const struct key_file *file, struct fault *fault)
{
    if (file->passphrase.unobtainable)
        fault_set(fault, FAULT_PASSPHRASE,
                  "the key is encrypted, and there is no terminal to ask for its passphrase on; "
                  "give --passin");
    return input_blame(&file->input, fault);
}

bool key_file_blame(const struct key_file *file, struct fault *fault)
{
    if (file->index > 1)
        fault_locate(fault, "key %zu", file->index);
    return blame_input(file, fault);
}

enum scan_result key_file_find(struct key_file *file, struct fault *fault)
{
    if (file->choice.index > 0 && file->chosen > 0)
        return SCAN_END;
    enum scan_result result;
    while ((result = key_reader_next(file->reader, &file->origin, fault)) == SCAN_KEY) {
        if (++file->index <= LISTED_KEYS)
            add_to_list(file);
        if (is_chosen(file)) {
            file->chosen++;
            return SCAN_KEY;
        }
    }
    if (result == SCAN_END && (file->chosen > 0 || refuse_choice(file, fault)))
        return SCAN_END;
    blame_input(file, fault);
    return SCAN_FAULT;
}

enum scan_result key_file_next(struct key_file *file, struct key *key, struct fault *fault)
{
    enum scan_result result;
    while ((result = key_file_find(file, fault)) == SCAN_KEY) {
        if (!key_reader_load(file->reader, key, fault)) {
            key_file_blame(file, fault);
            return SCAN_FAULT;
        }
        if (key->secret != NULL)
            output_protect(file->input.descriptor);
        if (key->secret != NULL || file->part == KEY_PUBLIC) {
            file->delivered++;
            return SCAN_KEY;
        }
        key_clear(key);
    }
    if (result == SCAN_FAULT || file->delivered > 0)
        return result;
    fault_set(fault, FAULT_NO_KEY, "a private key is needed, and this is only a public one");
    blame_input(file, fault);
    return SCAN_FAULT;
}

static bool same_key(const struct key *a, const struct key *b)
{
    return ec_domain_equal_vartime(a->domain, b->domain) && a->has_point == b->has_point &&
           (!a->has_point || ec_point_equal_vartime(&a->point, &b->point));
}

/* Counts the keys that are left without the cost of validating them. */
static bool refuse_several(struct key_file *file, struct fault *fault)
{
    while (key_file_find(file, fault) == SCAN_KEY)
        continue;
    show_list(file);
    fault_set(fault, FAULT_SETTING, "only one key can be used here; choose it with %s",
              file->choice.has_tag ? "--index, as they share the key tag" : "--key-tag or --index");
    return input_blame(&file->input, fault);
}

bool key_file_only(struct key_file *file, struct key *key, struct fault *fault)
{
    if (key_file_next(file, key, fault) != SCAN_KEY)
        return false;
    struct key other = {0};
    enum scan_result result;
    while ((result = key_file_next(file, &other, fault)) == SCAN_KEY && same_key(key, &other))
        key_clear(&other);
    key_clear(&other);
    if (result == SCAN_END)
        return true;
    key_clear(key);
    return result == SCAN_KEY && refuse_several(file, fault);
}

bool key_load(struct key *key, const struct invocation *invocation, const char *path,
              enum key_part part, struct fault *fault)
{
    struct key_file file;
    const bool loaded =
        key_file_open(&file, invocation, path, part, fault) && key_file_only(&file, key, fault);
    key_file_close(&file);
    return loaded;
}
