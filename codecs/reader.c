/*
 * The way of one input: is it binary or text, is it wrapped (if so, from the top with what is
 * inside), and which format begins it. Text that none begins is read line by line, as a zone file
 * until a line begins another format. If that gives no key it gets a second look, and last a
 * message on what it looks like.
 */
#include "codecs/reader.h"

#include "codecs/dns/zone.h"
#include "codecs/find/lookalike.h"
#include "codecs/find/prose.h"
#include "codecs/jose/document.h"
#include "codecs/text/source.h"
#include "codecs/text/unicode.h"
#include "codecs/text/unwrap.h"
#include "codecs/xml/code_page.h"

#include <inttypes.h>
#include <openssl/crypto.h>
#include <string.h>

enum stage {
    STAGE_NEW,
    STAGE_FORMAT, /* a format's scanner has the input */
    STAGE_LINES,  /* no format is known yet */
    STAGE_PROSE,  /* the second look */
    STAGE_FAILED
};

struct key_reader {
    struct source *source;
    struct quest quest;
    bool nested;
    bool plain_text;        /* and not octets that happen to begin as text does */
    enum wrapping wrapping; /* the innermost that was taken off */
    enum stage stage;
    const struct scanner *scanner; /* NULL while lines are only passed over */
    void *state;
    const struct format *format;   /* the scanner's */
    const struct format *claimant; /* of the line at which the lines were stopped */
    size_t lines_left_out;         /* at the start of a long text, as no key can be in them */
    bool transcribing;
    struct buffer transcript; /* of the other lines */
    struct fault verdict;     /* on them, or on input that no scanner got */
    const char *point_curve;  /* if a DNS key in binary might be a bare point instead */

    const struct format *found; /* of the last key; NULL before the first */
    size_t count, chosen;       /* of the keys */
    bool certain, evident;
};

static bool is_binary(const struct format *format)
{
    return format != NULL && !format->text;
}

/* These formats have no mark of their own, so only a key that loads proves them. */
static bool is_guess(const struct key_reader *reader)
{
    return reader->quest.format == NULL &&
           (reader->format == &format_dns_ecc_key || reader->format == &format_dns_ecc_rdata);
}

static bool locate_wrapping(const struct key_reader *reader, struct fault *fault)
{
    return reader->wrapping != WRAPPING_NONE && fault->rule != FAULT_MEMORY &&
           fault_locate(fault, "read as %s", wrapping_name(reader->wrapping));
}

static void close_scanner(struct key_reader *reader)
{
    if (reader->state != NULL)
        reader->scanner->close(reader->state);
    reader->state = NULL;
}

static bool open_format(struct key_reader *reader, const struct format *format, struct fault *fault)
{
    const struct quest *quest = &reader->quest;
    reader->stage = STAGE_FORMAT;
    reader->format = format;
    reader->scanner = format->scanner;
    reader->state = format == &format_jwk
                        ? json_document_open(reader->source, quest, fault)
                        : format->scanner->open(reader->source, quest->options, fault);
    return reader->state != NULL;
}

static void start_transcript(struct key_reader *reader)
{
    reader->transcribing = true;
    source_transcribe(reader->source, &reader->transcript);
}

/* A line that begins with a bracket or a quote may be anything, so JSON waits for the second look.
 */
static bool claim_line(void *argument, const uint8_t *line, size_t length)
{
    struct key_reader *reader = argument;
    const struct format *format = length > 0 ? recognise_text((struct text){line, length}) : NULL;
    const bool claimed =
        format != NULL && format != &format_jwk && quest_takes(&reader->quest, format);
    reader->claimant = claimed ? format : NULL;
    if (!reader->transcribing && prose_may_begin((struct text){line, length}))
        start_transcript(reader);
    reader->lines_left_out += !reader->transcribing;
    return claimed;
}

static bool open_lines(struct key_reader *reader, struct text head, struct fault *fault)
{
    reader->stage = STAGE_LINES;
    source_set_fence(reader->source, claim_line, reader);
    if (head.length < SOURCE_HEAD_SIZE)
        start_transcript(reader);
    if (reader->quest.format != NULL)
        return true;
    reader->format = &format_dnssec;
    reader->scanner = &zone_scanner;
    reader->state = zone_scanner.open(reader->source, reader->quest.options, fault);
    return reader->state != NULL;
}

static bool open_text(struct key_reader *reader, struct text head, struct fault *fault)
{
    const struct format *named = reader->quest.format, *format = recognise_text(head);
    reader->plain_text = encoding_is_plain_text(head.octets, head.length);
    if (format != NULL && (format == &format_jwk || quest_takes(&reader->quest, format)))
        return open_format(reader, named != NULL && format != &format_jwk ? named : format, fault);
    if (named != NULL && named->text && named->recognise == NULL)
        return open_format(reader, named, fault);
    if (head.length == 0)
        return fault_set(fault, FAULT_NO_KEY, "the input is empty");
    return open_lines(reader, head, fault);
}

static bool refuse_binary(struct key_reader *reader, struct text head, struct fault *fault)
{
    reader->evident =
        !reader->nested && lookalike_explain_octets(fault, head, reader->quest.options);
    return !reader->evident &&
           fault_set(
               fault, FAULT_NO_KEY,
               "the input is binary, and no elliptic-curve key in a format that is "
               "recognised (tls-compact and scalar must be named, and a point needs its curve)");
}

/* Whether input that is to be in a binary format is text instead. */
static bool is_text_for_binary(const struct key_reader *reader, struct text head)
{
    if (!recognise_sure_text(head))
        return encoding_is_plain_text(head.octets, head.length) && text_has_at(head, 0, "0x");
    /* Inside a wrapping, a key such as 4646...46 is not hex for a second time. */
    return reader->wrapping == WRAPPING_NONE ||
           !recognise_valid(reader->quest.format, head, reader->quest.options);
}

/* `format` receives the binary format of the input, or NULL if that is text. */
static bool sort_input(struct key_reader *reader, const struct format **format, struct fault *fault)
{
    const struct format *named = reader->quest.format;
    struct text head;
    *format = NULL;
    if (named != NULL && named->text)
        return true;
    if (!source_head(reader->source, &head.octets, &head.length, fault))
        return false;
    if (named != NULL) {
        *format = is_text_for_binary(reader, head) ? NULL : named;
        return true;
    }
    if (!recognise_binary(format, &reader->quest, head, fault))
        return false;
    reader->point_curve = lookalike_point_curve(head);
    return *format != NULL || recognise_any_text(head) || refuse_binary(reader, head, fault);
}

/* In some code pages, the octets of a no-break space are letters. */
static bool take_as_text(struct key_reader *reader, struct text *head, struct fault *fault)
{
    if (!source_head(reader->source, &head->octets, &head->length, fault))
        return false;
    if (text_has_at(*head, 0, "<?xml") &&
        xml_declares_foreign_code_page(head->octets, head->length))
        source_as_text(reader->source);
    else
        source_as_pasted(reader->source);
    return source_head(reader->source, &head->octets, &head->length, fault);
}

static bool open_input(struct key_reader *reader, struct fault *fault)
{
    for (;;) {
        const struct format *format;
        if (!sort_input(reader, &format, fault))
            return false;
        if (format != NULL)
            return open_format(reader, format, fault);

        struct text head;
        enum wrapping wrapping;
        if (!take_as_text(reader, &head, fault) ||
            !recognise_wrapping(&wrapping, &reader->quest, head, fault))
            return false;
        if (wrapping == WRAPPING_NONE)
            return open_text(reader, head, fault);
        /* A number in hex need not be whole octets. */
        if (wrapping == WRAPPING_HEX && reader->quest.format == &format_scalar)
            return open_format(reader, &format_scalar, fault);

        struct source *inside = source_new_unwrapped(reader->source, wrapping, fault);
        if (inside == NULL)
            return false;
        reader->source = inside;
        reader->wrapping = wrapping;
    }
}

static struct key_reader *open_source(struct source *source, const struct quest *quest, bool nested,
                                      struct fault *fault)
{
    struct key_reader *reader = OPENSSL_zalloc(sizeof *reader);
    if (reader == NULL) {
        source_free(source);
        fault_out_of_memory(fault);
        return NULL;
    }
    reader->source = source;
    reader->quest = *quest;
    reader->nested = nested;
    return reader;
}

struct key_reader *key_reader_open(input_fn *input, void *argument, const struct format *format,
                                   const struct codec_options *options, struct fault *fault)
{
    if (format != NULL && format->scanner == NULL) {
        fault_set(fault, FAULT_SETTING, "the format %s is only written, never read", format->name);
        return NULL;
    }
    struct source *source = source_new(input, argument, fault);
    const struct quest quest = {format, REACH_ALL, options};
    struct text head;
    if (source != NULL && source_head(source, &head.octets, &head.length, fault))
        return open_source(source, &quest, false, fault);
    source_free(source);
    return NULL;
}

struct key_reader *key_reader_open_nested(struct source *source, const struct quest *quest,
                                          struct fault *fault)
{
    return open_source(source, quest, true, fault);
}

static enum scan_result pass_over_lines(struct key_reader *reader, struct fault *fault)
{
    struct source_line line;
    while (source_read_line(reader->source, &line, fault))
        if (line.text == NULL)
            return SCAN_END;
    return SCAN_FAULT;
}

static enum scan_result scan(struct key_reader *reader, struct key_origin *origin,
                             struct fault *fault)
{
    memset(origin, 0, sizeof *origin);
    if (reader->state == NULL)
        return pass_over_lines(reader, fault);
    return reader->scanner->next(reader->state, origin, fault);
}

static void stop_lines(struct key_reader *reader)
{
    source_set_fence(reader->source, NULL, NULL);
    source_transcribe(reader->source, NULL);
    reader->claimant = NULL;
    reader->stage = STAGE_FORMAT;
}

static bool hand_over(struct key_reader *reader, struct fault *fault)
{
    const struct format *named = reader->quest.format, *claimant = reader->claimant;
    close_scanner(reader);
    stop_lines(reader);
    source_restart(reader->source);
    return open_format(reader, named != NULL ? named : claimant, fault);
}

static struct text transcript_of(const struct key_reader *reader)
{
    return (struct text){reader->transcript.data, reader->transcript.length};
}

/* Text that is too long to be kept whole gets none: a key might be missed, and another taken. */
static bool open_second_look(struct key_reader *reader, struct fault *fault)
{
    struct text text = transcript_of(reader);
    if (text.length > SOURCE_TRANSCRIPT_SIZE)
        text.length = 0;
    close_scanner(reader);
    stop_lines(reader);
    reader->stage = STAGE_PROSE;
    reader->scanner = &prose_scanner;
    return buffer_check(&reader->transcript, fault) &&
           (reader->state = prose_open(reader->source, text, reader->lines_left_out, &reader->quest,
                                       fault)) != NULL;
}

static void explain_no_key(struct key_reader *reader, struct fault *fault)
{
    const struct format *named = reader->quest.format;
    const struct text text = transcript_of(reader);
    if (reader->stage != STAGE_PROSE) {
        fault_set(fault, FAULT_NO_KEY, "the input, read as %s, holds no elliptic-curve key",
                  reader->format->name);
        return;
    }
    const struct format *seen = named != NULL ? recognise_text(text) : NULL;
    *fault = reader->verdict;
    if (seen != NULL)
        fault_set(fault, FAULT_NO_KEY, "the input is not %s; it looks like %s", named->name,
                  seen->name);
    else if (!reader->nested && (reader->lines_left_out > 0
                                     ? lookalike_explain_marks(fault, text)
                                     : lookalike_explain_text(fault, text, reader->quest.options)))
        reader->evident = true;
    else if (named != NULL)
        fault_set(fault, FAULT_NO_KEY, "the input, read as %s, holds no elliptic-curve key%s",
                  named->name, named->text ? "" : ": it is text, but not hex or base64 alone");
    if (is_binary(named) && fault->rule == FAULT_NO_KEY)
        fault->rule = FAULT_SYNTAX;
}

/* Whether lines that gave no key may be prose. The zone scanner knows a real zone. */
static bool deserves_second_look(enum scan_result result, const struct key_origin *origin,
                                 const struct fault *fault)
{
    return result == SCAN_END || (fault->rule == FAULT_NO_KEY && origin->format == NULL);
}

static enum scan_result find_in_lines(struct key_reader *reader, struct key_origin *origin,
                                      struct fault *fault)
{
    const enum scan_result result = scan(reader, origin, fault);
    if (result != SCAN_KEY && reader->claimant != NULL)
        return hand_over(reader, fault) ? scan(reader, origin, fault) : SCAN_FAULT;
    if (result != SCAN_KEY && deserves_second_look(result, origin, fault)) {
        if (result == SCAN_END)
            fault_set(fault, FAULT_NO_KEY, "the text holds no key in a format that is recognised");
        reader->verdict = *fault;
        return open_second_look(reader, fault) ? scan(reader, origin, fault) : SCAN_FAULT;
    }
    stop_lines(reader);
    buffer_free(&reader->transcript);
    return result;
}

/* Whether a fault before the first key is about input of ours. */
static bool is_our_fault(const struct key_reader *reader, const struct key_origin *origin,
                         const struct fault *fault)
{
    if (reader->quest.format != NULL || fault->rule == FAULT_PASSPHRASE ||
        fault->rule == FAULT_SETTING)
        return true;
    if (reader->stage != STAGE_FORMAT || is_binary(reader->format) || !reader->plain_text)
        return false;
    return fault->rule != FAULT_NO_KEY || origin->format != NULL ||
           (reader->format != &format_jwk && reader->format != &format_pem &&
            reader->format != &format_dnssec);
}

static enum scan_result find(struct key_reader *reader, struct key_origin *origin,
                             struct fault *fault)
{
    enum scan_result result = SCAN_FAULT;
    memset(origin, 0, sizeof *origin);
    if (reader->stage == STAGE_FAILED) {
        *fault = reader->verdict;
        return SCAN_FAULT;
    }
    if (reader->stage != STAGE_NEW || open_input(reader, fault))
        result = (reader->stage == STAGE_LINES ? find_in_lines : scan)(reader, origin, fault);

    if (result == SCAN_KEY) {
        if (origin->format == NULL)
            origin->format = reader->format;
        reader->found = origin->format;
        reader->certain = !is_guess(reader);
        return SCAN_KEY;
    }
    if (reader->found != NULL && result == SCAN_END)
        return SCAN_END;
    if (result == SCAN_END)
        explain_no_key(reader, fault);
    else if (reader->stage == STAGE_PROSE || reader->format == &format_jwk)
        reader->evident = true;
    reader->certain |= is_our_fault(reader, origin, fault);
    locate_wrapping(reader, fault);
    if (reader->state == NULL) {
        reader->stage = STAGE_FAILED;
        reader->verdict = *fault;
    }
    return SCAN_FAULT;
}

static bool is_chosen(const struct key_reader *reader, const struct key_record *record)
{
    const struct codec_options *options = reader->quest.options;
    return reader->nested ||
           ((options->index == 0 || options->index == reader->count) &&
            (!options->has_key_tag || (record->present && record->key_tag == options->key_tag)));
}

static enum scan_result refuse_choice(const struct key_reader *reader, struct fault *fault)
{
    const struct codec_options *options = reader->quest.options;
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
    if (!reader->nested && reader->quest.options->index > 0 && reader->chosen > 0) {
        memset(origin, 0, sizeof *origin);
        return SCAN_END;
    }
    enum scan_result result;
    while ((result = find(reader, origin, fault)) == SCAN_KEY) {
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
    return reader->found != NULL ? reader->found : reader->format;
}

bool key_reader_is_certain(const struct key_reader *reader)
{
    return reader->certain;
}

bool key_reader_is_evident(const struct key_reader *reader)
{
    return reader->certain || reader->evident;
}

bool key_reader_is_plain(const struct key_reader *reader)
{
    return reader->wrapping == WRAPPING_NONE && reader->stage != STAGE_PROSE &&
           (reader->format != &format_jwk || key_reader_format(reader) == &format_jwk);
}

bool key_reader_load(struct key_reader *reader, struct key *key, struct fault *fault)
{
    if (reader->scanner->load(reader->state, key, fault))
        return true;
    if (is_guess(reader) && reader->point_curve != NULL && fault->rule != FAULT_MEMORY)
        fault_locate(fault,
                     "unless it is a bare point of %s, which needs --curve or the setting "
                     "`curve`, the input is a broken %s",
                     reader->point_curve, reader->format->name);
    return locate_wrapping(reader, fault);
}

void key_reader_close(struct key_reader *reader)
{
    if (reader == NULL)
        return;
    close_scanner(reader);
    source_free(reader->source);
    buffer_free(&reader->transcript);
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
