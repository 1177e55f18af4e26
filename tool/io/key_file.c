#include "tool/io/key_file.h"

#include "arith/point.h"
#include "tool/cli/arguments.h"
#include "tool/cli/shared_flags.h"
#include "tool/io/message.h"
#include "tool/io/output.h"

#include <inttypes.h>
#include <string.h>

enum {
    LISTED_KEYS = 50,
    MOST_COPIES = 4 /* of the one key, as each costs a validation */
};

bool key_flags_check(const struct invocation *invocation, struct fault *fault)
{
    return passphrase_check(argument_value(invocation, &flag_passin), fault);
}

struct key_request key_request_for(const struct invocation *invocation, const char *path)
{
    const char *from = argument_value(invocation, &flag_from);
    return (struct key_request){
        .path = path,
        .format = from != NULL ? format_find(from) : NULL,
        .passin = argument_value(invocation, &flag_passin),
        .index = invocation->options.index,
        .has_tag = invocation->options.has_key_tag,
        .tag = invocation->options.key_tag,
    };
}

bool key_file_open(struct key_file *file, const struct key_request *request,
                   const struct codec_options *options, struct fault *fault)
{
    *file = (struct key_file){.request = *request, .options = *options};
    file->options.passphrase = passphrase_supply;
    file->options.passphrase_argument = &file->passphrase;
    file->options.containers = true;
    file->options.bare_domain = request->bare_domain;
    file->options.index = 0; /* the reader gives every key, so that they can be listed */
    file->options.has_key_tag = false;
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
    for (size_t i = 0; i < RECENT_KEYS; i++)
        key_clear(&file->recent[i]);
}

static void add_to_list(struct key_file *file)
{
    const struct key_record *record = &file->origin.record;
    struct buffer *list = &file->list;
    buffer_printf(list, "\n  --index %-3zu %s", file->index, key_reader_format(file->reader)->name);
    if (file->origin.line > 0)
        buffer_printf(list, ", line %zu", file->origin.line);
    if (file->origin.standing != KEY_STATED)
        buffer_printf(list, ": %s certificate",
                      file->origin.standing == KEY_OF_ISSUER ? "an issuer's" : "a");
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

static void note_what_was_not_read(const struct key_file *file)
{
    if (file->origin.record.include_line > 0)
        message(
            "note: %s: line %zu: $INCLUDE is not followed, so any keys in that file are left out",
            file->input.label, file->origin.record.include_line);
    if (file->origin.unread_certificate > 0)
        message("note: %s: line %zu: a certificate holds a different key, of another algorithm, or "
                "is broken",
                file->input.label, file->origin.unread_certificate);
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
            file->stated += file->origin.standing == KEY_STATED;
            return SCAN_KEY;
        }
    }
    if (result == SCAN_END)
        note_what_was_not_read(file);
    if (result == SCAN_END && (file->chosen > 0 || refuse_choice(file, fault)))
        return SCAN_END;
    blame_input(file, fault);
    return SCAN_FAULT;
}

/* An algorithm 4 key stands again in a CDNSKEY, or under another owner. NULL if this one is new. */
static const struct key *recall(const struct key_file *file)
{
    const struct key_origin *origin = &file->origin;
    for (size_t i = 0; i < RECENT_KEYS && origin->dns_key_length > 0 && origin->record.present;
         i++) {
        const struct key_style *style = &file->recent[i].style;
        if (style->dns_key_length == origin->dns_key_length &&
            file->recent[i].record.protocol == origin->record.protocol &&
            file->recent[i].record.flags == origin->record.flags &&
            memcmp(style->dns_key, origin->dns_key, origin->dns_key_length) == 0)
            return &file->recent[i];
    }
    return NULL;
}

static bool remember(struct key_file *file, const struct key *key, struct fault *fault)
{
    struct key *slot = &file->recent[file->recent_count++ % RECENT_KEYS];
    key_clear(slot);
    return key_copy(slot, key, fault);
}

bool key_file_load(struct key_file *file, struct key *key, struct fault *fault)
{
    const struct key *known = recall(file);
    if (known != NULL ? !key_copy(key, known, fault) : !key_reader_load(file->reader, key, fault))
        return false;
    if (known != NULL)
        key->record = file->origin.record;
    else if (key->secret != NULL)
        output_protect(file->input.descriptor);
    else if (!remember(file, key, fault))
        key_clear(key);
    return key->domain != NULL;
}

/* A key that does not validate is a different one too. */
static bool compare_certificate(struct key_file *file, struct fault *fault)
{
    struct key key = {0};
    const bool valid = key_reader_load(file->reader, &key, fault);
    if (!valid && fault_ends_run(fault))
        return false;
    file->warned = true;
    for (size_t i = 0; valid && i < RECENT_KEYS && i < file->recent_count; i++)
        file->warned &= !key_same(&key, &file->recent[i]);
    if (file->warned)
        message("note: %s: line %zu: a certificate %s a different key than the document's key "
                "value; --index %zu takes it",
                file->input.label, file->origin.line,
                file->recent_count > RECENT_KEYS ? "may hold" : "holds", file->index);
    key_clear(&key);
    return true;
}

/* Decided before any arithmetic. */
static bool is_wanted(const struct key_file *file)
{
    const enum key_standing standing = file->origin.standing;
    if (file->request.part == KEY_PRIVATE && !key_reader_format(file->reader)->holds_private)
        return false;
    return standing == KEY_STATED || file->request.index > 0 ||
           (file->stated == 0 && !(standing == KEY_OF_ISSUER && file->only_one));
}

static bool pass_over(struct key_file *file, struct fault *fault)
{
    return file->origin.standing != KEY_OF_LEAF_CERTIFICATE || file->delivered == 0 ||
           file->warned || compare_certificate(file, fault);
}

enum scan_result key_file_next(struct key_file *file, struct key *key, struct fault *fault)
{
    enum scan_result result;
    while ((result = key_file_find(file, fault)) == SCAN_KEY) {
        const bool wanted = is_wanted(file);
        if (wanted ? !key_file_load(file, key, fault) : !pass_over(file, fault)) {
            key_file_blame(file, fault);
            return SCAN_FAULT;
        }
        if (wanted && (key->secret != NULL || file->request.part == KEY_PUBLIC)) {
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
    file->only_one = true;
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
    struct key_request request = key_request_for(invocation, argument_value(invocation, flag));
    request.bare_domain = true;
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
