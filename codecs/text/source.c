#include "codecs/text/source.h"

#include "codecs/text/unicode.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    WINDOW_SIZE = 2 * SOURCE_HEAD_SIZE
};

struct window {
    uint8_t octets[WINDOW_SIZE];
    size_t start, end; /* of what has not been consumed */
};

struct source {
    input_fn *input;
    void *argument;
    bool ended;
    bool as_text;
    struct encoding encoding; /* a unit of 0 until the text has been looked at */
    struct window raw;
    struct window converted; /* UTF-8 from wider text */

    size_t lines_begun;
    size_t empty_lines_owed; /* see source_restart */
    bool inside_line;
    bool after_return;
    fence_fn *fence;
    void *fence_argument;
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
    struct source *source = OPENSSL_zalloc(sizeof *source);
    if (source == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    source->input = input;
    source->argument = argument;
    return source;
}

void source_free(struct source *source)
{
    OPENSSL_clear_free(source, sizeof *source);
}

void source_as_text(struct source *source)
{
    source->as_text = true;
}

static size_t available(const struct window *window)
{
    return window->end - window->start;
}

static void slide(struct window *window)
{
    memmove(window->octets, window->octets + window->start, available(window));
    window->end -= window->start;
    window->start = 0;
}

static bool fill_raw(struct source *source, size_t wanted, struct fault *fault)
{
    struct window *raw = &source->raw;
    while (available(raw) < wanted && !source->ended) {
        size_t length = 0;
        if (raw->start > 0)
            slide(raw);
        if (!source->input(source->argument, raw->octets + raw->end, WINDOW_SIZE - raw->end,
                           &length))
            return fault_set(fault, FAULT_IO, "the input cannot be read");
        raw->end += length;
        source->ended = length == 0;
    }
    return true;
}

static bool fill_converted(struct source *source, struct fault *fault)
{
    struct window *raw = &source->raw, *text = &source->converted;
    if (available(text) >= SOURCE_HEAD_SIZE || (source->ended && available(raw) == 0))
        return true;
    slide(text);
    while (text->end + ENCODING_MAX_CHARACTER <= WINDOW_SIZE) {
        if (!fill_raw(source, ENCODING_MAX_CHARACTER, fault))
            return false;
        if (available(raw) == 0)
            break;
        size_t length;
        raw->start += encoding_to_utf8(&source->encoding, text->octets + text->end, &length,
                                       raw->octets + raw->start, available(raw));
        text->end += length;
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
    if (source->encoding.unit > 1)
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
    *piece = window->octets + window->start;
    *length = available(window);
    window->start = window->end;
    return true;
}

/* The rest of a CRLF, and the mark of a file that was appended to another. */
static void skip_before_line(struct source *source, struct window *window)
{
    if (source->after_return && available(window) > 0 && window->octets[window->start] == '\n')
        window->start++;
    source->after_return = false;
    if (available(window) >= 3 && memcmp(window->octets + window->start, "\xef\xbb\xbf", 3) == 0)
        window->start += 3;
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

    const uint8_t *text = window->octets + window->start;
    const size_t limit = available(window);
    size_t length = 0;
    while (length < limit && text[length] != '\n' && text[length] != '\r')
        length++;
    if (line->starts && source->fence != NULL &&
        source->fence(source->fence_argument, text, length))
        return true;

    const bool terminated = length < limit;
    window->start += length + terminated;
    source->after_return = terminated && text[length] == '\r';
    source->lines_begun += line->starts;
    line->text = (const char *)text;
    line->length = length;
    line->number = source->lines_begun;
    line->ends = terminated || last_window;
    source->inside_line = !line->ends;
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
