#include "codecs/find/finder.h"

#include "codecs/dns/zone.h"
#include "codecs/find/lookalike.h"
#include "codecs/find/peel.h"
#include "codecs/find/prose.h"
#include "codecs/jose/document.h"
#include "codecs/text/source.h"
#include "codecs/text/unicode.h"

#include <openssl/crypto.h>
#include <string.h>

enum stage {
    STAGE_NEW,
    STAGE_FORMAT, /* a format's scanner has the input */
    STAGE_LINES,  /* no format is known yet */
    STAGE_PROSE,  /* the second look */
    STAGE_FAILED
};

struct finder {
    struct quest quest;
    struct peeled input;
    bool plain_text; /* and not octets that happen to begin as text does */
    enum stage stage;
    const struct scanner *scanner; /* NULL while lines are only passed over */
    void *state;
    const struct format *format;   /* the scanner's */
    const struct format *claimant; /* of the line at which the lines were stopped */
    size_t lines_left_out;         /* at the start of a long text, as no key can be in them */
    bool transcribing;
    struct buffer transcript; /* of the other lines */
    struct fault verdict;     /* on them, or on input that no scanner got */

    const struct format *found; /* of the last key; NULL before the first */
    bool certain;
};

static bool is_binary(const struct format *format)
{
    return format != NULL && !format->text;
}

/* These formats have no mark of their own, so only a key that loads proves them. */
static bool is_guess(const struct finder *finder)
{
    return finder->quest.format == NULL &&
           (finder->format == &format_dns_ecc_key || finder->format == &format_dns_ecc_rdata);
}

static bool locate_wrapping(const struct finder *finder, struct fault *fault)
{
    return finder->input.wrapping != WRAPPING_NONE && fault->rule != FAULT_MEMORY &&
           fault_locate(fault, "read as %s", wrapping_name(finder->input.wrapping));
}

static void close_scanner(struct finder *finder)
{
    if (finder->state != NULL)
        finder->scanner->close(finder->state);
    finder->state = NULL;
}

static bool open_format(struct finder *finder, const struct format *format, struct fault *fault)
{
    const struct quest *quest = &finder->quest;
    finder->stage = STAGE_FORMAT;
    finder->format = format;
    finder->scanner = format->scanner;
    finder->state = format == &format_jwk
                        ? json_document_open(finder->input.source, quest, fault)
                        : format->scanner->open(finder->input.source, quest->options, fault);
    return finder->state != NULL;
}

static void start_transcript(struct finder *finder)
{
    finder->transcribing = true;
    source_transcribe(finder->input.source, &finder->transcript);
}

/* A line that begins with a bracket or a quote may be anything, so JSON waits for the second look.
 */
static const struct format *recognise_line(const uint8_t *line, size_t length)
{
    static const struct format *const formats[] = {&format_pem, &format_bind, &format_xml};
    for (size_t i = 0; i < sizeof formats / sizeof formats[0]; i++)
        if (formats[i]->recognise(line, length))
            return formats[i];
    return NULL;
}

static bool claim_line(void *argument, const uint8_t *line, size_t length)
{
    struct finder *finder = argument;
    const struct format *format = recognise_line(line, length);
    const bool claimed = format != NULL && quest_takes(&finder->quest, format);
    finder->claimant = claimed ? format : NULL;
    const bool is_zone = finder->state != NULL && zone_is_certain(finder->state);
    if (!finder->transcribing && !is_zone && prose_may_begin((struct text){line, length}))
        start_transcript(finder);
    finder->lines_left_out += !finder->transcribing;
    return claimed;
}

static bool open_lines(struct finder *finder, struct text head, struct fault *fault)
{
    finder->stage = STAGE_LINES;
    source_set_fence(finder->input.source, claim_line, finder);
    if (head.length < SOURCE_HEAD_SIZE)
        start_transcript(finder);
    if (finder->quest.format != NULL)
        return true;
    finder->format = &format_dnssec;
    finder->scanner = &zone_scanner;
    finder->state = zone_scanner.open(finder->input.source, finder->quest.options, fault);
    return finder->state != NULL;
}

static bool open_text(struct finder *finder, struct text head, struct fault *fault)
{
    const struct format *named = finder->quest.format, *format = recognise_text(head);
    finder->plain_text = encoding_is_plain_text(head.octets, head.length);
    if (format != NULL && (format == &format_jwk || quest_takes(&finder->quest, format)))
        return open_format(finder, named != NULL && format != &format_jwk ? named : format, fault);
    if (named != NULL && named->text && named->recognise == NULL)
        return open_format(finder, named, fault);
    if (head.length == 0)
        return fault_set(fault, FAULT_NO_KEY, "the input is empty");
    return open_lines(finder, head, fault);
}

static bool open_input(struct finder *finder, struct fault *fault)
{
    const struct format *format;
    struct text head;
    return peel(&finder->input, &format, &head, fault) &&
           (format != NULL ? open_format(finder, format, fault) : open_text(finder, head, fault));
}

struct finder *finder_new(struct source *source, const struct quest *quest, struct fault *fault)
{
    struct finder *finder = OPENSSL_zalloc(sizeof *finder);
    if (finder == NULL) {
        source_free(source);
        fault_out_of_memory(fault);
        return NULL;
    }
    finder->quest = *quest;
    finder->input = (struct peeled){.quest = &finder->quest, .source = source};
    return finder;
}

static enum scan_result pass_over_lines(struct finder *finder, struct fault *fault)
{
    struct source_line line;
    while (source_read_line(finder->input.source, &line, fault))
        if (line.text == NULL)
            return SCAN_END;
    return SCAN_FAULT;
}

static enum scan_result scan(struct finder *finder, struct key_origin *origin, struct fault *fault)
{
    memset(origin, 0, sizeof *origin);
    if (finder->state == NULL)
        return pass_over_lines(finder, fault);
    return finder->scanner->next(finder->state, origin, fault);
}

static void stop_lines(struct finder *finder)
{
    source_set_fence(finder->input.source, NULL, NULL);
    source_transcribe(finder->input.source, NULL);
    finder->claimant = NULL;
    finder->stage = STAGE_FORMAT;
}

static bool hand_over(struct finder *finder, struct fault *fault)
{
    const struct format *named = finder->quest.format, *claimant = finder->claimant;
    close_scanner(finder);
    stop_lines(finder);
    source_restart(finder->input.source);
    return open_format(finder, named != NULL ? named : claimant, fault);
}

static struct text transcript_of(const struct finder *finder)
{
    return (struct text){finder->transcript.data, finder->transcript.length};
}

/* Text that is too long to be kept whole gets none: a key might be missed, and another taken. */
static bool open_second_look(struct finder *finder, struct fault *fault)
{
    struct text text = transcript_of(finder);
    if (text.length > SOURCE_TRANSCRIPT_SIZE)
        text.length = 0;
    close_scanner(finder);
    stop_lines(finder);
    finder->stage = STAGE_PROSE;
    finder->scanner = &prose_scanner;
    return buffer_check(&finder->transcript, fault) &&
           (finder->state = prose_open(finder->input.source, text, finder->lines_left_out,
                                       &finder->quest, fault)) != NULL;
}

static bool explain_prose(struct finder *finder, struct fault *fault)
{
    const struct text text = transcript_of(finder);
    if (source_is_nested(finder->input.source))
        return false; /* nobody reads its fault */
    const struct codec_options *options = finder->quest.options;
    if (finder->lines_left_out > 0)
        finder->input.evident = lookalike_explain_marks(fault, text);
    else
        finder->input.evident =
            lookalike_explain_text(fault, text, options) ||
            (!quest_is_for_number(&finder->quest) && lookalike_explain_word(fault, text, options));
    return finder->input.evident;
}

static void explain_no_key(struct finder *finder, struct fault *fault)
{
    const struct format *named = finder->quest.format;
    if (finder->stage != STAGE_PROSE) {
        fault_set(fault, FAULT_NO_KEY, "the input, read as %s, holds no elliptic-curve key",
                  finder->format->name);
        return;
    }
    const struct format *seen = named != NULL ? recognise_text(transcript_of(finder)) : NULL;
    if (seen != NULL)
        fault_set(fault, FAULT_NO_KEY, "the input is not %s; it looks like %s", named->name,
                  seen->name);
    else if (!explain_prose(finder, fault) && named != NULL)
        fault_set(fault, FAULT_NO_KEY, "the input, read as %s, holds no elliptic-curve key%s",
                  named->name, named->text ? "" : ": it is text, but not hex or base64 alone");
    else if (!finder->input.evident)
        fault_set(fault, FAULT_NO_KEY,
                  "%.250s; keys are read from PEM, DNS records, XML, JSON, K*.private files, and "
                  "from hex or base64",
                  finder->verdict.text);
    if (is_binary(named) && fault->rule == FAULT_NO_KEY)
        fault->rule = FAULT_SYNTAX;
}

/* Whether lines that gave no key may be prose. The zone scanner knows a real zone. */
static bool deserves_second_look(enum scan_result result, const struct key_origin *origin,
                                 const struct fault *fault)
{
    return result == SCAN_END || (fault->rule == FAULT_NO_KEY && origin->format == NULL);
}

static enum scan_result find_in_lines(struct finder *finder, struct key_origin *origin,
                                      struct fault *fault)
{
    const enum scan_result result = scan(finder, origin, fault);
    if (result != SCAN_KEY && finder->claimant != NULL)
        return hand_over(finder, fault) ? scan(finder, origin, fault) : SCAN_FAULT;
    if (result != SCAN_KEY && deserves_second_look(result, origin, fault)) {
        if (result == SCAN_FAULT)
            finder->verdict = *fault;
        return open_second_look(finder, fault) ? scan(finder, origin, fault) : SCAN_FAULT;
    }
    stop_lines(finder);
    buffer_free(&finder->transcript);
    return result;
}

/* Whether a fault before the first key is about input of ours. */
static bool is_our_fault(const struct finder *finder, const struct key_origin *origin,
                         const struct fault *fault)
{
    if (finder->quest.format != NULL || fault->rule == FAULT_PASSPHRASE ||
        fault->rule == FAULT_SETTING)
        return true;
    if (finder->stage != STAGE_FORMAT || is_binary(finder->format) || !finder->plain_text)
        return false;
    return fault->rule != FAULT_NO_KEY || origin->format != NULL ||
           (finder->format != &format_jwk && finder->format != &format_pem &&
            finder->format != &format_dnssec);
}

/* A tenth of all bare numbers have no control octet, and so are tried as text. */
static void explain_false_text(struct finder *finder, struct fault *fault)
{
    if (finder->stage != STAGE_NEW && !is_binary(finder->format) && !finder->plain_text &&
        finder->found == NULL && fault->rule != FAULT_MEMORY)
        finder->input.evident |=
            lookalike_explain_bare(fault, finder->input.shape, finder->quest.options);
}

enum scan_result finder_next(struct finder *finder, struct key_origin *origin, struct fault *fault)
{
    enum scan_result result = SCAN_FAULT;
    memset(origin, 0, sizeof *origin);
    if (finder->stage == STAGE_FAILED) {
        *fault = finder->verdict;
        return SCAN_FAULT;
    }
    if (finder->stage != STAGE_NEW || open_input(finder, fault))
        result = (finder->stage == STAGE_LINES ? find_in_lines : scan)(finder, origin, fault);

    if (result == SCAN_KEY) {
        if (origin->format == NULL)
            origin->format = finder->format;
        finder->found = origin->format;
        finder->certain = !is_guess(finder);
        return SCAN_KEY;
    }
    if (finder->found != NULL && result == SCAN_END)
        return SCAN_END;
    if (result == SCAN_END)
        explain_no_key(finder, fault);
    else if (finder->stage == STAGE_PROSE || finder->format == &format_jwk)
        finder->input.evident = true;
    explain_false_text(finder, fault);
    finder->certain |= is_our_fault(finder, origin, fault);
    locate_wrapping(finder, fault);
    if (finder->state == NULL) {
        finder->stage = STAGE_FAILED;
        finder->verdict = *fault;
    }
    return SCAN_FAULT;
}

struct finding finder_finding(const struct finder *finder)
{
    const struct format *format = finder->found != NULL ? finder->found : finder->format;
    return (struct finding){
        .format = format,
        .certain = finder->certain,
        .evident = finder->certain || finder->input.evident,
    };
}

bool finder_load(struct finder *finder, struct key *key, struct fault *fault)
{
    if (finder->scanner->load(finder->state, key, fault))
        return true;
    /* One bare number or point in 200 begins as a DNS key does. */
    struct fault likelier;
    if (is_guess(finder) && fault->rule != FAULT_MEMORY &&
        lookalike_explain_bare(&likelier, finder->input.shape, finder->quest.options))
        fault_locate(fault, "%s; or it is a broken %s", likelier.text, finder->format->name);
    return locate_wrapping(finder, fault);
}

void finder_free(struct finder *finder)
{
    if (finder == NULL)
        return;
    close_scanner(finder);
    source_free(finder->input.source);
    buffer_free(&finder->transcript);
    OPENSSL_free(finder);
}
