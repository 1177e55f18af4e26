#include "codecs/text/source.h"

#include "arith/taint.h"
#include "codecs/text/search.h"
#include "codecs/text/unicode.h"
#include "codecs/text/unwrap.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    WINDOW_SIZE = 2 * SOURCE_HEAD_SIZE,
    MOST_QUOTE_INDENT = 3 /* blanks before a mail's ">", as in Markdown */
};

struct window {
    uint8_t *octets;   /* WINDOW_SIZE of them */
    size_t start, end; /* of what has not been consumed */
    size_t used;       /* the greatest end before the last slide: most inputs touch little */
};

struct source {
    input_fn *input;
    void *argument;
    struct source *wrapped; /* owned; in place of the input, with the unwrapper */
    struct unwrapper unwrapper;
    size_t depth;
    bool ended;
    bool as_text, pasted;
    struct encoding encoding; /* a unit of 0 until the text has been looked at */
    struct window raw;
    struct window converted; /* UTF-8 from wider text, or from pasted text */

    size_t lines_begun;
    size_t empty_lines_owed; /* see source_restart */
    bool inside_line;
    bool after_return;
    size_t quote_depth; /* of the line at which the fence stopped */
    struct buffer *transcript;
    fence_fn *fence;
    void *fence_argument;
    uint8_t room[]; /* for both windows */
};

bool source_read_memory(void *argument, uint8_t *octets, size_t size, size_t *length)
{
    struct memory_input *memory = argument;
    *length = memory->length < size ? memory->length : size;
    if (*length > 0) {
        memcpy(octets, memory->octets, *length);
        memory->octets += *length;
        memory->length -= *length;
    }
    return true;
}

struct source *source_new(input_fn *input, void *argument, struct fault *fault)
{
    struct source *source = OPENSSL_malloc(sizeof *source + 2 * (size_t)WINDOW_SIZE);
    if (source == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    *source = (struct source){.input = input, .argument = argument};
    source->raw.octets = source->room;
    source->converted.octets = source->room + WINDOW_SIZE;
    return source;
}

struct source *source_new_within(const struct source *outer, input_fn *input, void *argument,
                                 struct fault *fault)
{
    if (outer->depth == SOURCE_MOST_DEPTH) {
        fault_set(fault, FAULT_LIMIT, "hex, base64 and JSON are nested more than %d deep",
                  SOURCE_MOST_DEPTH);
        return NULL;
    }
    struct source *source = source_new(input, argument, fault);
    if (source != NULL)
        source->depth = outer->depth + 1;
    return source;
}

struct source *source_new_unwrapped(struct source *outer, enum wrapping wrapping,
                                    struct fault *fault)
{
    struct source *source = source_new_within(outer, NULL, NULL, fault);
    if (source != NULL) {
        source->wrapped = outer;
        source->unwrapper.wrapping = wrapping;
    }
    return source;
}

/* Up to a character may have been written past the end, and dropped. */
static void wipe(struct window *window)
{
    const size_t used =
        (window->used > window->end ? window->used : window->end) + ENCODING_MAX_CHARACTER;
    OPENSSL_cleanse(window->octets, used < WINDOW_SIZE ? used : WINDOW_SIZE);
}

void source_free(struct source *source)
{
    while (source != NULL) {
        struct source *wrapped = source->wrapped;
        wipe(&source->raw);
        wipe(&source->converted);
        OPENSSL_clear_free(source, sizeof *source);
        source = wrapped;
    }
}

void source_as_text(struct source *source)
{
    source->as_text = true;
}

void source_as_pasted(struct source *source)
{
    source->as_text = source->pasted = true;
}

bool source_is_text(const struct source *source)
{
    return source->as_text;
}

bool source_is_nested(const struct source *source)
{
    while (source->wrapped != NULL)
        source = source->wrapped;
    return source->depth > 0;
}

static size_t available(const struct window *window)
{
    return window->end - window->start;
}

static void slide(struct window *window)
{
    window->used = window->used > window->end ? window->used : window->end;
    memmove(window->octets, window->octets + window->start, available(window));
    window->end -= window->start;
    window->start = 0;
}

static struct window *fill(struct source *source, struct fault *fault);

/* The recursion through `fill` is as deep as the wrappings, so SOURCE_MOST_DEPTH bounds it. */
static bool read_unwrapped(struct source *source, uint8_t *octets, size_t size, size_t *length,
                           struct fault *fault)
{
    struct window *text = fill(source->wrapped, fault);
    if (text == NULL)
        return false;
    const size_t used = available(text) < size ? available(text) : size;
    const uint8_t *piece = text->octets + text->start;
    text->start += used;
    source->ended = used == 0;
    return source->ended ? unwrapper_finish(&source->unwrapper, fault)
                         : unwrapper_feed(&source->unwrapper, octets, length, piece, used, fault);
}

static bool read_input(struct source *source, uint8_t *octets, size_t size, size_t *length,
                       struct fault *fault)
{
    if (!source->input(source->argument, octets, size, length))
        return fault_set(fault, FAULT_IO, "the input cannot be read");
    source->ended = *length == 0;
    return true;
}

static bool fill_raw(struct source *source, size_t wanted, struct fault *fault)
{
    struct window *raw = &source->raw;
    while (available(raw) < wanted && !source->ended) {
        size_t length = 0;
        if (raw->start > 0)
            slide(raw);
        if (!(source->wrapped != NULL ? read_unwrapped : read_input)(
                source, raw->octets + raw->end, WINDOW_SIZE - raw->end, &length, fault)) {
            raw->used = WINDOW_SIZE; /* who knows how much it wrote */
            return false;
        }
        raw->end += length;
    }
    return true;
}

/* A secret's digits are all ASCII, so which octets are is public. */
static bool is_ascii(const uint8_t *octets, size_t length)
{
    uint8_t all = 0;
    for (size_t i = 0; i < length; i++)
        all |= octets[i];
    return declassify_bool(all < 0x80);
}

static size_t count_ascii(const uint8_t *octets, size_t length)
{
    enum {
        STRIDE = 32
    };
    size_t count = 0;
    while (length - count >= STRIDE && is_ascii(octets + count, STRIDE))
        count += STRIDE;
    while (count < length && is_ascii(octets + count, 1))
        count++;
    return count;
}

/* Converts a character, or a run of ASCII. There is room for ENCODING_MAX_CHARACTER octets. */
static void convert(struct source *source)
{
    struct window *raw = &source->raw, *text = &source->converted;
    const uint8_t *from = raw->octets + raw->start;
    uint8_t *to = text->octets + text->end;
    enum pasted_character kind = PASTED_VISIBLE;
    size_t length = 0;
    if (source->encoding.unit > 1) {
        raw->start += encoding_to_utf8(&source->encoding, to, &length, from, available(raw));
        if (source->pasted && length > 1)
            (void)encoding_judge_pasted(&kind, to, length);
    } else {
        const size_t room = WINDOW_SIZE - text->end;
        length = count_ascii(from, available(raw) < room ? available(raw) : room);
        if (length == 0)
            length = encoding_judge_pasted(&kind, from, available(raw));
        memcpy(to, from, length);
        raw->start += length;
    }
    if (kind == PASTED_SPACE)
        *to = ' ';
    text->end += kind == PASTED_VISIBLE ? length : kind == PASTED_SPACE;
}

static bool fill_converted(struct source *source, struct fault *fault)
{
    struct window *raw = &source->raw, *text = &source->converted;
    if (available(text) >= SOURCE_HEAD_SIZE || (source->ended && available(raw) == 0))
        return true;
    slide(text);
    while (text->end + ENCODING_MAX_CHARACTER <= WINDOW_SIZE) {
        /* A pipe is not waited on for more than is needed. */
        if (text->end >= SOURCE_HEAD_SIZE && available(raw) < ENCODING_MAX_CHARACTER)
            break;
        if (!fill_raw(source, ENCODING_MAX_CHARACTER, fault))
            return false;
        if (available(raw) == 0)
            break;
        convert(source);
    }
    return true;
}

/* The window to consume from, with at least SOURCE_HEAD_SIZE octets or all that is left. */
static struct window *fill(struct source *source, struct fault *fault)
{
    struct window *raw = &source->raw;
    if (source->as_text && source->encoding.unit == 0) {
        if (!fill_raw(source, SOURCE_HEAD_SIZE, fault))
            return NULL;
        const size_t length = raw->end < SOURCE_HEAD_SIZE ? raw->end : SOURCE_HEAD_SIZE;
        source->encoding = encoding_detect(raw->octets, length);
        raw->start = source->encoding.mark_length;
    }
    if (source->encoding.unit > 1 || source->pasted)
        return fill_converted(source, fault) ? &source->converted : NULL;
    return fill_raw(source, SOURCE_HEAD_SIZE, fault) ? raw : NULL;
}

bool source_head(struct source *source, const uint8_t **head, size_t *length, struct fault *fault)
{
    const struct window *window = fill(source, fault);
    if (window == NULL)
        return false;
    *head = window->octets + window->start;
    *length = available(window) < SOURCE_HEAD_SIZE ? available(window) : SOURCE_HEAD_SIZE;
    return true;
}

/* The octets of a mail's marks at the start of a line, up to `most` of them, and their count. */
static size_t measure_quote(const uint8_t *line, size_t length, size_t most, size_t *depth)
{
    size_t at = 0;
    while (at < MOST_QUOTE_INDENT && at < length && declassify_bool(line[at] == ' '))
        at++;
    for (*depth = 0; *depth < most && at < length && declassify_bool(line[at] == '>'); ++*depth) {
        at++;
        at += at < length && declassify_bool(line[at] == ' ');
    }
    return *depth > 0 ? at : 0;
}

static bool has_line_end(const uint8_t *text, size_t length)
{
    uint8_t found = 0;
    for (size_t i = 0; i < length; i++)
        found |= (text[i] == '\n') | (text[i] == '\r');
    return declassify_bool(found != 0);
}

static size_t measure_line(const uint8_t *text, size_t limit)
{
    enum {
        STRIDE = 16
    };
    size_t length = 0;
    while (limit - length >= STRIDE && !has_line_end(text + length, STRIDE))
        length += STRIDE;
    while (length < limit && !has_line_end(text + length, 1))
        length++;
    return length;
}

/* A document loses as many marks as its first line had: in XML, ">" may begin a line. */
static size_t unquote_line(struct source *source, struct window *window)
{
    size_t depth;
    if (!source->inside_line)
        window->start += measure_quote(window->octets + window->start, available(window),
                                       source->quote_depth, &depth);
    const size_t length = measure_line(window->octets + window->start, available(window));
    source->inside_line = length == available(window);
    return length + !source->inside_line;
}

bool source_read(struct source *source, const uint8_t **piece, size_t *length, struct fault *fault)
{
    if (source->empty_lines_owed > 0) {
        static const char line_feeds[] = "\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n";
        const size_t most = sizeof line_feeds - 1;
        *piece = (const uint8_t *)line_feeds;
        *length = source->empty_lines_owed < most ? source->empty_lines_owed : most;
        source->empty_lines_owed -= *length;
        return true;
    }
    struct window *window = fill(source, fault);
    if (window == NULL)
        return false;
    *length = source->quote_depth > 0 ? unquote_line(source, window) : available(window);
    *piece = window->octets + window->start;
    window->start += *length;
    return true;
}

/* The rest of a CRLF, and the mark of a file that was appended to another. */
static void skip_before_line(struct source *source, struct window *window)
{
    if (source->after_return && available(window) > 0 &&
        declassify_bool(window->octets[window->start] == '\n'))
        window->start++;
    source->after_return = false;
    if (text_has_at((struct text){window->octets, window->end}, window->start, "\xef\xbb\xbf"))
        window->start += 3;
}

static void transcribe(struct buffer *transcript, const struct source_line *line)
{
    if (transcript == NULL || transcript->length > SOURCE_TRANSCRIPT_SIZE)
        return;
    buffer_append(transcript, line->text, line->length);
    if (line->ends)
        buffer_append_octet(transcript, '\n');
}

bool source_read_line(struct source *source, struct source_line *line, struct fault *fault)
{
    *line = (struct source_line){.starts = !source->inside_line};
    source->empty_lines_owed = 0; /* the line's number tells of them */
    struct window *window = fill(source, fault);
    if (window == NULL)
        return false;
    const bool last_window = available(window) < SOURCE_HEAD_SIZE;
    if (line->starts)
        skip_before_line(source, window);
    if (available(window) == 0)
        return true;

    size_t depth = 0;
    const size_t quote = measure_quote(window->octets + window->start, available(window),
                                       line->starts && source->pasted ? SIZE_MAX : 0, &depth);
    const uint8_t *text = window->octets + window->start + quote;
    const size_t limit = available(window) - quote, length = measure_line(text, limit);
    if (line->starts && source->fence != NULL &&
        source->fence(source->fence_argument, text, length)) {
        source->quote_depth = depth;
        return true;
    }

    const bool terminated = length < limit;
    window->start += quote + length + terminated;
    source->after_return = terminated && text[length] == '\r';
    source->lines_begun += line->starts;
    line->text = (const char *)text;
    line->length = length;
    line->number = source->lines_begun;
    line->ends = terminated || last_window;
    source->inside_line = !line->ends;
    transcribe(source->transcript, line);
    return true;
}

bool source_read_all(struct source *source, struct buffer *out, size_t limit, struct fault *fault)
{
    const uint8_t *piece = NULL;
    size_t length = 0, total = 0;
    do {
        if (!source_read(source, &piece, &length, fault))
            return false;
        if (length > limit - total)
            return fault_set(fault, FAULT_LIMIT, "the input is longer than %zu octets", limit);
        buffer_append(out, piece, length);
        total += length;
    } while (length > 0);
    return buffer_check(out, fault);
}

void source_set_fence(struct source *source, fence_fn *fence, void *argument)
{
    source->fence = fence;
    source->fence_argument = argument;
}

void source_restart(struct source *source)
{
    source->fence = NULL;
    source->empty_lines_owed = source->lines_begun;
}

void source_skip_lines(struct source *source, size_t count)
{
    source->empty_lines_owed = source->lines_begun = count;
}

void source_transcribe(struct source *source, struct buffer *transcript)
{
    source->transcript = transcript;
}
