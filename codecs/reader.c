#include "codecs/reader.h"

#include "codecs/dns/zone.h"
#include "codecs/text/source.h"
#include "codecs/text/unicode.h"

#include <openssl/crypto.h>

struct key_reader {
    struct source *source;
    const struct codec_options *options;
    const struct scanner *scanner;
    void *state;
    const struct format *format;   /* the scanner's */
    const struct format *claimant; /* of the line at which the zone scanner was stopped */
    const struct format *found;    /* of the last key; NULL before the first */
};

/* Text goes to the first claimant, octets to the last: a DNS key can begin like DER. */
static const struct format *recognise(bool text, const uint8_t *head, size_t length)
{
    const struct format *match = NULL, *format;
    for (size_t i = 0; (format = format_at(i)) != NULL && !(text && match != NULL); i++)
        if (format->text == text && format->recognise != NULL && format->recognise(head, length))
            match = format;
    return match;
}

static bool claim_line(void *argument, const uint8_t *line, size_t length)
{
    struct key_reader *reader = argument;
    reader->claimant = length > 0 ? recognise(true, line, length) : NULL;
    return reader->claimant != NULL;
}

static bool open_scanner(struct key_reader *reader, const struct scanner *scanner,
                         struct fault *fault)
{
    reader->scanner = scanner;
    reader->state = scanner->open(reader->source, reader->options, fault);
    return reader->state != NULL;
}

static bool open_format(struct key_reader *reader, const struct format *format, struct fault *fault)
{
    if (format->scanner == NULL)
        return fault_set(fault, FAULT_SETTING, "the format %s is only written, never read",
                         format->name);
    if (format->text)
        source_as_text(reader->source);
    reader->format = format;
    return open_scanner(reader, format->scanner, fault);
}

/*
 * Text that nobody claims by its head is read as a zone file, for as long as it takes. Until that
 * gives a key it may still prove a preamble, so the other formats are offered each line.
 */
static bool open_text(struct key_reader *reader, struct fault *fault)
{
    const uint8_t *head;
    size_t length;
    source_as_text(reader->source);
    if (!source_head(reader->source, &head, &length, fault))
        return false;
    if (length == 0)
        return fault_set(fault, FAULT_NO_KEY, "the input is empty");
    const struct format *format = recognise(true, head, length);
    if (format != NULL)
        return open_format(reader, format, fault);
    source_set_fence(reader->source, claim_line, reader);
    reader->format = &format_dnssec;
    return open_scanner(reader, &zone_scanner, fault);
}

static bool open_recognised(struct key_reader *reader, struct fault *fault)
{
    const uint8_t *head;
    size_t length;
    if (!source_head(reader->source, &head, &length, fault))
        return false;
    const struct encoding encoding = encoding_detect(head, length);
    if (length == 0 || encoding.mark_length > 0)
        return open_text(reader, fault);

    /* A DNS key with S=1 is short enough to pass for any text, but it does not begin as ASCII. */
    if (head[0] >= 0x80 || (encoding.unit == 1 && !encoding_is_clean_text(head, length))) {
        const struct format *format = recognise(false, head, length);
        if (format != NULL)
            return open_format(reader, format, fault);
    }
    if (encoding.unit > 1 || encoding_is_text(head, length) ||
        recognise(true, head, length) != NULL)
        return open_text(reader, fault);
    return fault_set(fault, FAULT_NO_KEY,
                     "the input is binary, and no elliptic-curve key in a format that is "
                     "recognised (tls-compact must be named)");
}

struct key_reader *key_reader_open(input_fn *input, void *argument, const struct format *format,
                                   const struct codec_options *options, struct fault *fault)
{
    struct key_reader *reader = OPENSSL_zalloc(sizeof *reader);
    if (reader == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    reader->options = options;
    reader->source = source_new(input, argument, fault);
    if (reader->source != NULL &&
        (format != NULL ? open_format(reader, format, fault) : open_recognised(reader, fault)))
        return reader;
    key_reader_close(reader);
    return NULL;
}

static enum scan_result scan(struct key_reader *reader, struct key_origin *origin,
                             struct fault *fault)
{
    *origin = (struct key_origin){0};
    return reader->scanner->next(reader->state, origin, fault);
}

static bool hand_over(struct key_reader *reader, struct fault *fault)
{
    const struct format *claimant = reader->claimant;
    reader->claimant = NULL;
    reader->scanner->close(reader->state);
    reader->state = NULL;
    source_restart(reader->source);
    return open_format(reader, claimant, fault);
}

enum scan_result key_reader_next(struct key_reader *reader, struct key_origin *origin,
                                 struct fault *fault)
{
    enum scan_result result = scan(reader, origin, fault);
    if (result != SCAN_KEY && reader->claimant != NULL)
        result = hand_over(reader, fault) ? scan(reader, origin, fault) : SCAN_FAULT;

    if (result == SCAN_KEY) {
        source_set_fence(reader->source, NULL, NULL);
        reader->claimant = NULL;
        if (origin->format == NULL)
            origin->format = reader->format;
        reader->found = origin->format;
    } else if (result == SCAN_END && reader->found == NULL) {
        fault_set(fault, FAULT_NO_KEY, "the input, read as %s, holds no elliptic-curve key",
                  reader->format->name);
        return SCAN_FAULT;
    }
    return result;
}

const struct format *key_reader_format(const struct key_reader *reader)
{
    return reader->found != NULL ? reader->found : reader->format;
}

bool key_reader_load(struct key_reader *reader, struct key *key, struct fault *fault)
{
    return reader->scanner->load(reader->state, key, fault);
}

void key_reader_close(struct key_reader *reader)
{
    if (reader == NULL)
        return;
    if (reader->state != NULL)
        reader->scanner->close(reader->state);
    source_free(reader->source);
    OPENSSL_free(reader);
}

bool key_read_from(struct key *key, input_fn *input, void *argument, const struct format *format,
                   const struct codec_options *options, struct fault *fault)
{
    struct key_origin origin;
    struct key_reader *reader = key_reader_open(input, argument, format, options, fault);
    const bool read = reader != NULL && key_reader_next(reader, &origin, fault) == SCAN_KEY &&
                      key_reader_load(reader, key, fault);
    key_reader_close(reader);
    return read;
}

bool key_read(struct key *key, const uint8_t *octets, size_t length, const struct format *format,
              const struct codec_options *options, struct fault *fault)
{
    struct memory_input memory = {octets, length};
    return key_read_from(key, source_read_memory, &memory, format, options, fault);
}
