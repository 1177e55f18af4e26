#include "codecs/reader.h"

#include "codecs/find/finder.h"

#include <inttypes.h>
#include <openssl/crypto.h>
#include <string.h>

struct key_reader {
    struct finder *finder;
    const struct codec_options *options;
    size_t count, chosen; /* of the keys so far */
};

static struct finder *open_finder(input_fn *input, void *argument, const struct quest *quest,
                                  struct fault *fault)
{
    struct source *source = source_new(input, argument, fault);
    struct text head;
    if (source != NULL && source_head(source, &head.octets, &head.length, fault))
        return finder_new(source, quest, fault);
    source_free(source);
    return NULL;
}

struct key_reader *key_reader_open(input_fn *input, void *argument, const struct format *format,
                                   const struct codec_options *options, struct fault *fault)
{
    if (format != NULL && format->scanner == NULL) {
        fault_set(fault, FAULT_SETTING, "the format %s is only written, never read", format->name);
        return NULL;
    }
    struct key_reader *reader = OPENSSL_zalloc(sizeof *reader);
    if (reader == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    reader->options = options;
    reader->finder =
        open_finder(input, argument, &(struct quest){format, REACH_ALL, options}, fault);
    if (reader->finder != NULL)
        return reader;
    key_reader_close(reader);
    return NULL;
}

static bool is_chosen(const struct key_reader *reader, const struct key_record *record)
{
    const struct codec_options *options = reader->options;
    return (options->index == 0 || options->index == reader->count) &&
           (!options->has_key_tag || (record->present && record->key_tag == options->key_tag));
}

static enum scan_result refuse_choice(const struct key_reader *reader, struct fault *fault)
{
    const struct codec_options *options = reader->options;
    if (options->index > reader->count)
        fault_set(fault, FAULT_SETTING,
                  "index: there is no key %" PRIu32 ", as the input holds %zu", options->index,
                  reader->count);
    else
        fault_set(fault, FAULT_SETTING, "key-tag: no key %shas the key tag %" PRIu16,
                  options->index > 0 ? "with that index " : "", options->key_tag);
    return SCAN_FAULT;
}

enum scan_result key_reader_next(struct key_reader *reader, struct key_origin *origin,
                                 struct fault *fault)
{
    if (reader->options->index > 0 && reader->chosen > 0) {
        memset(origin, 0, sizeof *origin);
        return SCAN_END;
    }
    enum scan_result result;
    while ((result = finder_next(reader->finder, origin, fault)) == SCAN_KEY) {
        reader->count++;
        if (is_chosen(reader, &origin->record)) {
            reader->chosen++;
            return SCAN_KEY;
        }
    }
    return result == SCAN_END && reader->chosen == 0 ? refuse_choice(reader, fault) : result;
}

const struct format *key_reader_format(const struct key_reader *reader)
{
    return finder_finding(reader->finder).format;
}

bool key_reader_is_certain(const struct key_reader *reader)
{
    return finder_finding(reader->finder).certain;
}

bool key_reader_is_evident(const struct key_reader *reader)
{
    return finder_finding(reader->finder).evident;
}

bool key_reader_load(struct key_reader *reader, struct key *key, struct fault *fault)
{
    return finder_load(reader->finder, key, fault);
}

void key_reader_close(struct key_reader *reader)
{
    if (reader != NULL)
        finder_free(reader->finder);
    OPENSSL_free(reader);
}

bool key_read_from(struct key *key, input_fn *input, void *argument, const struct format *format,
                   const struct codec_options *options, struct fault *fault)
{
    struct key_origin *origin = OPENSSL_malloc(sizeof *origin);
    if (origin == NULL)
        return fault_out_of_memory(fault);
    struct key_reader *reader = key_reader_open(input, argument, format, options, fault);
    const bool read = reader != NULL && key_reader_next(reader, origin, fault) == SCAN_KEY &&
                      key_reader_load(reader, key, fault);
    key_reader_close(reader);
    OPENSSL_free(origin);
    return read;
}

bool key_read(struct key *key, const uint8_t *octets, size_t length, const struct format *format,
              const struct codec_options *options, struct fault *fault)
{
    struct memory_input memory = {octets, length};
    return key_read_from(key, source_read_memory, &memory, format, options, fault);
}
