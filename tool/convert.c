/* eccwire convert */
#include "tool/cli/arguments.h"
#include "tool/cli/shared_flags.h"
#include "tool/io/key_file.h"
#include "tool/io/message.h"
#include "tool/io/output.h"
#include "tool/notes.h"
#include "tool/record_sign.h"

#include <string.h>

static const struct flag flag_to = {
    .name = "to",
    .argument = "FORMAT",
    .summary = "the format to write",
    .choices = &choices_writable,
    .required = true,
};

static const struct flag flag_private = {
    .name = "private",
    .summary = "write the private key, as unencrypted PKCS#8 in pem and der",
};

static const struct flag flag_match_record = {
    .name = "match-record",
    .summary = "negate a key whose algorithm 4 record stands for its negative",
};

struct conversion {
    const struct format *format;
    struct key_file file;
    struct output output;
    struct buffer set; /* of a format that gathers its keys, as JWK does */
    size_t set_count;
    struct key_notes notes;
    bool match_record;
    size_t matched; /* the keys that were negated for it */
};

static bool check(const struct invocation *invocation, struct fault *fault)
{
    const struct format *format = format_find(argument_value(invocation, &flag_to));
    if (argument_value(invocation, &flag_private) != NULL && !format->holds_private)
        return fault_set(fault, FAULT_SETTING, "--private: %s cannot hold a private key",
                         format->name);
    return encoding_check(format, &invocation->options, fault) &&
           key_flags_check(invocation, fault);
}

/* Of a set, only its ending waits for the next key, so memory does not grow. */
static bool gather(struct conversion *conversion, const struct buffer *written, struct fault *fault)
{
    struct buffer *set = &conversion->set;
    const char *ending = conversion->format->set->after;
    format_gather(conversion->format, set, conversion->set_count++, written);
    if (conversion->set_count == 1 || set->failed)
        return buffer_check(set, fault);
    if (!spool_append(&conversion->output.spool, set->data, set->length - strlen(ending), fault))
        return false;
    set->length = 0;
    buffer_append_text(set, ending);
    return true;
}

/* Clears the key. */
static bool convert_key(struct conversion *conversion, struct key *key, struct fault *fault)
{
    const struct format *format = conversion->format;
    const struct key_file *file = &conversion->file;
    struct buffer written = {.secure = file->request.part == KEY_PRIVATE};
    conversion->matched += conversion->match_record && key_match_record(key);
    const bool held =
        format_write(format, &written, key, file->request.part, &file->options, fault);
    if (held)
        notes_add(&conversion->notes, key, &file->options);
    key_clear(key);
    if (held && format->set == NULL)
        return output_take(&conversion->output, &written, fault);
    const bool gathered = held ? gather(conversion, &written, fault) : key_file_blame(file, fault);
    buffer_free(&written);
    return gathered;
}

static bool convert_file(struct conversion *conversion, struct fault *fault)
{
    struct key key = {0};
    const bool holds_many = conversion->format->holds_many || conversion->format->set != NULL;
    if (!holds_many || conversion->file.request.has_tag)
        return key_file_only(&conversion->file, &key, fault) &&
               convert_key(conversion, &key, fault);

    enum scan_result result;
    while ((result = key_file_next(&conversion->file, &key, fault)) == SCAN_KEY) {
        if (convert_key(conversion, &key, fault))
            continue;
        if (fault->rule == FAULT_CANNOT_HOLD)
            key_file_offer_choice(&conversion->file);
        return false;
    }
    return result == SCAN_END;
}

static bool run(const struct invocation *invocation, struct fault *fault)
{
    const struct format *format = format_find(argument_value(invocation, &flag_to));
    const bool secret = argument_value(invocation, &flag_private) != NULL || !format->holds_public;
    struct conversion conversion = {
        .format = format,
        .output = {argument_value(invocation, &flag_out),
                   !format_writes_text(format, &invocation->options),
                   {.secret = secret}},
        .set.secure = secret,
        .notes.format = format,
        .match_record = argument_value(invocation, &flag_match_record) != NULL,
    };
    struct key_request request = key_request_for(invocation, invocation->file);
    request.part = secret ? KEY_PRIVATE : KEY_PUBLIC;
    const bool converted = key_file_open(&conversion.file, &request, &invocation->options, fault) &&
                           convert_file(&conversion, fault) &&
                           output_take(&conversion.output, &conversion.set, fault);
    buffer_free(&conversion.set);
    key_file_close(&conversion.file);
    if (!output_finish(&conversion.output, converted, fault))
        return false;
    notes_show(&conversion.notes);
    if (conversion.matched > 0)
        message("note: negated %zu key%s; earlier certificates and signatures, but for those of "
                "algorithm 4, go with the old sign",
                conversion.matched, plural(conversion.matched));
    return true;
}

const struct command command_convert = {
    .name = "convert",
    .synopsis = "[FILE] --to FORMAT [--from FORMAT] [--out FILE]",
    .summary = "write a key in another format",
    .description = "Validates the keys in FILE and writes them in another format. Where that\n"
                   "format holds only one key and FILE has several, it lists them.\n",
    .examples = "  eccwire convert key.xml --to pem\n"
                "  eccwire convert key.pem --to dnssec --owner example.org --flags 257\n"
                "  eccwire convert example.org.zone --key-tag 12345 --to xml11\n"
                "  eccwire convert Kexample.+013+12345.private --to pem --private --out key.pem\n"
                "  eccwire convert key.pem --to der --encoding base64\n"
                "  eccwire convert point.hex --curve P-256 --to jwk\n"
                "  eccwire convert share.bin --from tls-compact --to pem\n",
    .takes_file = true,
    .flags = (const struct flag *const[]){&flag_to, &flag_from, &flag_out, &flag_private,
                                          &flag_match_record, &flag_passin, &flag_max_field_bits,
                                          &flag_max_work, NULL},
    .check = check,
    .run = run,
};
