#include "test/fuzz/support/check.h"

#include "codecs/reader.h"
#include "test/codecs/round_trip.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    KEYS_LOADED = 3,
    FORMAT_CHOICES = 16 /* no fewer than there are formats */
};

static void require(bool condition, const char *what, const struct fault *fault)
{
    if (condition)
        return;
    fprintf(stderr, "%s: %s [%s]\n", what, fault->text, fault_rule_name(fault->rule));
    abort();
}

const struct codec_options *fuzz_options(void)
{
    static struct codec_options options;
    struct fault fault = {0};
    if (options.context == NULL) {
        options.context = codec_context_new(NULL, NULL, &fault);
        require(options.context != NULL &&
                    codec_option_find("predefined")->set(&options, "1=P-256,2=K-163", &fault),
                "no settings", &fault);
    }
    return &options;
}

const struct codec_options *fuzz_options_of_command(void)
{
    static struct codec_options options;
    options = *fuzz_options();
    options.curve = named_curve_find("P-256");
    options.containers = options.bare_domain = true;
    return &options;
}

static void check_trip(const struct format *format, const struct key *key,
                       const struct codec_options *options)
{
    struct fault fault = {0};
    if (format != NULL && format->scanner != NULL)
        require(round_trip(format, key, options, &fault) || fault.rule == FAULT_CANNOT_HOLD,
                "a round trip failed", &fault);
}

/* Each trip validates the key twice, so the key picks one other format and does not try them all.
 */
void fuzz_check_key(const struct format *format, const struct key *key,
                    const struct codec_options *options)
{
    if (!key->has_point)
        return;
    check_trip(format, key, options);
    check_trip(format_at((size_t)(key->point.x.limb[0] % FORMAT_CHOICES)), key, options);
}

static void check_refusal(const struct fault *fault)
{
    require(fault->rule != FAULT_NONE && fault->text[0] != '\0', "a refusal has no reason", fault);
}

void fuzz_read(const struct format *format, const struct codec_options *options,
               const uint8_t *data, size_t size)
{
    struct memory_input memory = {data, size};
    struct fault fault = {0};
    struct key_reader *reader =
        key_reader_open(source_read_memory, &memory, format, options, &fault);
    enum scan_result result = SCAN_FAULT;
    struct key_origin origin;
    for (size_t count = 0;
         reader != NULL && (result = key_reader_next(reader, &origin, &fault)) == SCAN_KEY;
         count++) {
        struct key key = {0};
        struct fault refusal = {0};
        if (count >= KEYS_LOADED)
            continue;
        if (key_reader_load(reader, &key, &refusal))
            fuzz_check_key(key_reader_format(reader), &key, options);
        else
            check_refusal(&refusal);
        key_clear(&key);
    }
    if (result == SCAN_FAULT)
        check_refusal(&fault);
    key_reader_close(reader);
}
