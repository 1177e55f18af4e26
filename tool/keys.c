#include "tool/keys.h"

#include "arith/point.h"
#include "tool/cli/arguments.h"
#include "tool/cli/flags.h"
#include "tool/io/message.h"
#include "tool/io/output.h"

#include <inttypes.h>

enum {
    LISTED_KEYS = 50,
    MOST_COPIES = 4 /* of the one key, as each costs a validation */
};

static bool read_choice(struct key_request *request, const struct invocation *invocation,
                        struct fault *fault)
{
    request->has_tag = argument_value(invocation, &flag_key_tag) != NULL;
    return argument_number(invocation, &flag_key_tag, 0, UINT16_MAX, &request->tag, fault) &&
           argument_number(invocation, &flag_index, 1, UINT32_MAX, &request->index, fault);
}

bool key_flags_check(const struct invocation *invocation, struct fault *fault)
{
    struct key_request request = {0};
    return read_choice(&request, invocation, fault) &&
           passphrase_check(argument_value(invocation, &flag_passin), fault);
}

struct key_request key_request_for(const struct invocation *invocation, const char *path)
{
    const char *from = argument_value(invocation, &flag_from);
    struct key_request request = {
        .path = path,
        .format = from != NULL ? format_find(from) : NULL,
        .passin = argument_value(invocation, &flag_passin),
    };
    read_choice(&request, invocation, &(struct fault){0});
    return request;
}

bool key_file_open(struct key_file *file, const struct key_request *request,
                   const struct codec_options *options, struct fault *fault)
{
    *file = (struct key_file){.request = *request, .options = *options};
    file->options.passphrase = passphrase_supply;
    file->options.passphrase_argument = &file->passphrase;
    if (!passphrase_open(&file->passphrase, request->passin, fault))
        return false;
    if (request->text != NULL)
        input_open_text(&file->input, request->path, request->text);
    else if (!input_open(&file->input, request->path, fault))
        return false;
    file->reader =
        key_reader_open(input_read, &file->input, request->format, &file->options, fault);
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
        message("%s holds %zu key%s:%s%s", file->input.label, file->index, plural(file->index),
                (const char *)file->list.data,
                file->index > LISTED_KEYS ? "\n  and more, which `eccwire show` lists" : "");
}

static bool is_chosen(const struct key_file *file)
{
    const struct key_record *record = &file->origin.record;
    return (file->request.index == 0 || file->request.index == file->index) &&
           (!file->request.has_tag || (record->present && record->key_tag == file->request.tag));
}

static bool refuse_choice(const struct key_file *file, struct fault *fault)
{
    show_list(file);
    if (!file->request.has_tag)
        return fault_set(fault, FAULT_NO_KEY, "there is no key %" PRIu32, file->request.index);
    return fault_set(fault, FAULT_NO_KEY, "no key %shas key tag %" PRIu32,
                     file->request.index > 0 ? "with that index " : "", file->request.tag);
}

static bool blame_input(const struct key_file *file, struct fault *fault)
{
    if (fault->rule == FAULT_PASSPHRASE && file->passphrase.unobtainable)
        fault_set(fault, FAULT_PASSPHRASE,
                  "the key needs a passphrase, and there is no terminal to ask on; give --passin");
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
    if (file->request.index > 0 && file->chosen > 0)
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

bool key_file_load(struct key_file *file, struct key *key, struct fault *fault)
{
    if (!key_reader_load(file->reader, key, fault))
        return false;
    if (key->secret != NULL)
        output_protect(file->input.descriptor);
    return true;
}

enum scan_result key_file_next(struct key_file *file, struct key *key, struct fault *fault)
{
    enum scan_result result;
    while ((result = key_file_find(file, fault)) == SCAN_KEY) {
        if (!key_file_load(file, key, fault)) {
            key_file_blame(file, fault);
            return SCAN_FAULT;
        }
        if (key->secret != NULL || file->request.part == KEY_PUBLIC) {
            file->delivered++;
            return SCAN_KEY;
        }
        key_clear(key);
    }
    if (result == SCAN_FAULT || file->delivered > 0)
        return result;
    fault_set(fault, FAULT_NO_KEY, "a private key is needed, and this is only a public one");
    input_blame(&file->input, fault);
    return SCAN_FAULT;
}

bool key_same(const struct key *a, const struct key *b)
{
    return ec_domain_equal_vartime(a->domain, b->domain) &&
           ec_point_equal_vartime(&a->point, &b->point);
}

void key_file_offer_choice(struct key_file *file)
{
    struct fault fault;
    while (key_file_find(file, &fault) == SCAN_KEY)
        continue;
    if (file->chosen > 1)
        show_list(file);
}

static bool refuse_several(struct key_file *file, struct fault *fault)
{
    key_file_offer_choice(file);
    fault_set(fault, FAULT_SETTING, "only one key can be used here; choose it with %s",
              file->request.has_tag ? "--index, as they share the key tag"
                                    : "--key-tag or --index");
    return input_blame(&file->input, fault);
}

bool key_file_only(struct key_file *file, struct key *key, struct fault *fault)
{
    if (key_file_next(file, key, fault) != SCAN_KEY)
        return false;
    struct key other = {0};
    enum scan_result result;
    while ((result = key_file_next(file, &other, fault)) == SCAN_KEY && key_same(key, &other) &&
           file->delivered <= MOST_COPIES)
        key_clear(&other);
    key_clear(&other);
    if (result == SCAN_END)
        return true;
    key_clear(key);
    return result == SCAN_KEY && refuse_several(file, fault);
}

bool key_load(struct key *key, const struct key_request *request,
              const struct codec_options *options, struct fault *fault)
{
    struct key_file file;
    const bool loaded =
        key_file_open(&file, request, options, fault) && key_file_only(&file, key, fault);
    key_file_close(&file);
    return loaded;
}

bool key_load_or_curve(struct key *key, const struct invocation *invocation,
                       const struct flag *flag, struct fault *fault)
{
    const struct codec_options *options = &invocation->options;
    struct key named = {0};
    if (options->curve != NULL) {
        named.domain = ec_domain_named(options->context, options->curve, fault);
        if (named.domain == NULL)
            return false;
    }
    const struct key_request request =
        key_request_for(invocation, argument_value(invocation, flag));
    if (request.path == NULL) {
        *key = named;
        return true;
    }
    bool loaded = key_load(key, &request, options, fault);
    if (loaded && named.domain != NULL && !ec_domain_equal_vartime(key->domain, named.domain)) {
        key_clear(key);
        loaded =
            fault_set(fault, FAULT_MISMATCH, "the key of --%s is not on %s, which --curve names",
                      flag->name, options->curve->name);
    }
    key_clear(&named);
    return loaded;
}
