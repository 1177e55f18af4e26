#include "codecs/find/prose.h"

#include "codecs/asn1/tlv.h"
#include "codecs/bare/point.h"
#include "codecs/dns/word.h"
#include "codecs/find/nested.h"
#include "codecs/jose/json.h"
#include "codecs/text/digits.h"
#include "codecs/text/unwrap.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    MOST_FALSE_STARTS = 32,   /* each may cost a pass over the rest of the text */
    LEAST_STRETCH = WORD_LONG /* digits: no key is shorter, and the zone reader left it alone */
};

struct prose {
    const struct source *source;
    const struct quest *quest;
    struct text text;
    size_t lines_before;
    size_t at;             /* where the search goes on */
    size_t counted, lines; /* the line feeds before `counted` */
    bool for_stretches;    /* the second pass */
    bool xml_may_hold_key, found;
    size_t false_starts;
    struct fault first_failure; /* of a false start */

    struct nested nested;
    const struct format *open_format; /* what the piece began as; NULL for a stretch */
    size_t key_line;                  /* of its last key, or 0 */
};

/* The words that begin PEM and BIND's files end at a blank and at a colon. */
static bool ends_first_word(struct text text, size_t at, uint8_t layout)
{
    const char *word = layout == ' ' ? "-----BEGIN" : layout == ':' ? "Private-key-format" : NULL;
    return word != NULL && at >= strlen(word) && text_has_at(text, at - strlen(word), word);
}

bool prose_may_begin(struct text line)
{
    size_t digits = 0;
    for (size_t at = 0; at < line.length && digits < LEAST_STRETCH; at++) {
        const uint8_t layout = layout_of(line.octets[at]);
        if (layout == '{' || layout == '<' ||
            (digits >= strlen("-----BEGIN") && ends_first_word(line, at, layout)))
            return true;
        digits = layout == LAYOUT_DIGIT ? digits + 1 : 0;
    }
    return digits == LEAST_STRETCH;
}

void *prose_open(const struct source *source, struct text text, size_t lines_before,
                 const struct quest *quest, struct fault *fault)
{
    struct prose *prose = OPENSSL_zalloc(sizeof *prose);
    if (prose == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    prose->source = source;
    prose->quest = quest;
    prose->text = text;
    prose->lines = prose->lines_before = lines_before;
    prose->xml_may_hold_key = nested_xml_may_hold_key(text);
    return prose;
}

static void close_prose(void *state)
{
    struct prose *prose = state;
    nested_close(&prose->nested);
    OPENSSL_free(prose);
}

static struct text rest_from(const struct prose *prose, size_t at)
{
    return (struct text){prose->text.octets + at, prose->text.length - at};
}

static uint8_t layout_at(const struct prose *prose, size_t at)
{
    return at < prose->text.length ? layout_of(prose->text.octets[at]) : '\n';
}

/* A key's element has a namespace, so XML that holds one can begin where that is declared. */
static bool begins_xml(const struct prose *prose, size_t at)
{
    size_t end = at + 1;
    while (end < prose->text.length && layout_at(prose, end) != '>' && layout_at(prose, end) != '<')
        end++;
    const struct text tag = {prose->text.octets + at, end - at};
    return prose->xml_may_hold_key && (text_has(tag, "xmlns") || text_has(tag, "KeyValue"));
}

static const struct format *format_beginning_at(const struct prose *prose, size_t at)
{
    const uint8_t layout = layout_at(prose, at);
    const bool marked = layout == '{' || (layout == '<' && begins_xml(prose, at)) ||
                        text_has_at(prose->text, at, "-----BEGIN ") ||
                        text_has_at(prose->text, at, "Private-key-format");
    return marked ? recognise_text(rest_from(prose, at)) : NULL;
}

/* The piece is the rest of the text, unless it is JSON, whose end shows. */
static bool find_document(struct prose *prose, struct text *piece)
{
    while (prose->at < prose->text.length && prose->false_starts < MOST_FALSE_STARTS) {
        const size_t start = prose->at++;
        prose->open_format = format_beginning_at(prose, start);
        if (prose->open_format == NULL)
            continue;
        *piece = rest_from(prose, start);
        const size_t length = prose->open_format == &format_jwk ? json_measure(*piece) : 0;
        if (length > 0) {
            piece->length = length;
            prose->at = start + length;
        }
        return true;
    }
    return false;
}

static size_t word_end(const struct prose *prose, size_t at)
{
    while (layout_at(prose, at) == LAYOUT_DIGIT)
        at++;
    return at;
}

static size_t skip_blanks(const struct prose *prose, size_t at)
{
    while (layout_at(prose, at) == ' ' || layout_at(prose, at) == '\t')
        at++;
    return at;
}

/* Whether a stretch has just the length of its DER, or of a point. */
static bool is_whole(const struct prose *prose, size_t start, size_t end)
{
    const struct named_curve *curve = prose->quest->options->curve;
    const uint8_t *text = prose->text.octets + start;
    const struct wrapping_shape shape = wrapping_survey(text, end - start);
    struct buffer octets = {0};
    struct fault ignored;
    const bool whole =
        unwrap(&octets, wrapping_of_shape(&shape), text, end - start, true, &ignored) &&
        (tlv_size(octets.data, octets.length) == octets.length ||
         (curve != NULL && bare_point_fits(curve, octets.length)));
    buffer_free(&octets);
    return whole;
}

/*
 * A long word goes on over lines that are one word each, up to a short one, and its padding. That
 * last line may be a "Thanks" instead.
 */
static size_t stretch_end(const struct prose *prose, size_t start)
{
    size_t word = start, end = word_end(prose, start), end_before = end;
    while (end - word >= LEAST_STRETCH) {
        const size_t line_end = skip_blanks(prose, end);
        if (line_end >= prose->text.length || layout_at(prose, line_end) != '\n')
            break;
        word = skip_blanks(prose, line_end + 1);
        const size_t next = word_end(prose, word);
        if (next == word ||
            (layout_at(prose, skip_blanks(prose, next)) != '\n' && layout_at(prose, next) != '='))
            break;
        end_before = end;
        end = next;
    }
    const bool has_lines = end_before < end;
    while (layout_at(prose, end) == '=')
        end++;
    return has_lines && !is_whole(prose, start, end) && is_whole(prose, start, end_before)
               ? end_before
               : end;
}

/* The parts of a JWS are left alone: a key in its header is only what the signer says it is. */
static bool find_stretch(struct prose *prose, struct text *piece)
{
    prose->open_format = NULL;
    while (prose->at < prose->text.length) {
        const size_t start = prose->at, end = word_end(prose, start);
        const bool dotted = (start > 0 && layout_at(prose, start - 1) == '.') ||
                            (layout_at(prose, end) == '.' && word_end(prose, end + 1) > end + 1);
        prose->at = end > start ? end : start + 1;
        if (end - start < LEAST_STRETCH || dotted)
            continue;
        prose->at = stretch_end(prose, start);
        *piece = (struct text){prose->text.octets + start, prose->at - start};
        /* All of the text has been tried already, and would come back here. */
        if (start > 0 || text_skip_space(prose->text, prose->at) < prose->text.length)
            return true;
    }
    return false;
}

static bool find_piece(struct prose *prose, struct text *piece)
{
    if (!prose->for_stretches && find_document(prose, piece))
        return true;
    if (prose->found && !prose->for_stretches)
        return false;
    if (!prose->for_stretches) {
        prose->at = prose->counted = 0;
        prose->lines = prose->lines_before;
    }
    prose->for_stretches = true;
    return find_stretch(prose, piece);
}

static void count_lines_to(struct prose *prose, size_t at)
{
    prose->lines += text_count_lines(prose->text, prose->counted, at);
    prose->counted = at;
}

/* A document's end does not show, so the search goes on below its last key. */
static void leave_piece(struct prose *prose)
{
    if (prose->open_format == NULL)
        return;
    prose->false_starts += prose->key_line == 0 && prose->at == prose->counted + 1;
    while (prose->open_format != &format_jwk && prose->lines < prose->key_line &&
           prose->counted < prose->text.length)
        count_lines_to(prose, prose->counted + 1);
    if (prose->at < prose->counted)
        prose->at = prose->counted;
    prose->open_format = NULL;
    prose->key_line = 0;
}

/* A "<" in prose need not begin the document that follows it. */
static bool is_false_start(struct prose *prose, const struct fault *fault)
{
    if (prose->open_format != &format_xml || fault->rule != FAULT_SYNTAX || prose->key_line > 0)
        return false;
    if (prose->first_failure.rule == FAULT_NONE)
        prose->first_failure = *fault;
    return true;
}

static enum scan_result next_key(void *state, struct key_origin *origin, struct fault *fault)
{
    struct prose *prose = state;
    for (;;) {
        const enum scan_result result = nested_next(&prose->nested, prose->quest, origin, fault);
        if (result == SCAN_KEY) {
            prose->found = true;
            prose->key_line = origin->line;
            if (prose->for_stretches)
                origin->line = prose->lines + 1;
            return SCAN_KEY;
        }
        if (result == SCAN_FAULT && !is_false_start(prose, fault))
            return SCAN_FAULT;
        leave_piece(prose);

        struct text piece;
        if (!find_piece(prose, &piece))
            break;
        count_lines_to(prose, (size_t)(piece.octets - prose->text.octets));
        const enum reach reach = prose->quest->reach == REACH_TEXT ? REACH_TEXT : REACH_SURE;
        if (!nested_open(&prose->nested, prose->source, piece, prose->lines, reach,
                         prose->quest->options, fault))
            return SCAN_FAULT;
    }
    if (prose->found || prose->first_failure.rule == FAULT_NONE)
        return SCAN_END;
    *fault = prose->first_failure;
    return SCAN_FAULT;
}

static bool load_key(void *state, struct key *key, struct fault *fault)
{
    const struct prose *prose = state;
    return finder_load(prose->nested.finder, key, fault);
}

const struct scanner prose_scanner = {NULL, next_key, load_key, close_prose};
