/* Buffered input for scanners, and the one place that knows how people save text. */
#ifndef CODECS_TEXT_SOURCE_H
#define CODECS_TEXT_SOURCE_H

#include "codecs/buffer.h"
#include "codecs/text/wrapping.h"

/* Reads up to `size` octets. A length of 0 is the end; false is an error. */
typedef bool input_fn(void *argument, uint8_t *octets, size_t size, size_t *length);

struct source;

enum {
    SOURCE_HEAD_SIZE = 8192, /* more than the longest binary DNS key */
    SOURCE_MOST_DEPTH = 4,
    SOURCE_TRANSCRIPT_SIZE = 256 * 1024
};

/* Memory as input: the argument of source_read_memory. */
struct memory_input {
    const uint8_t *octets;
    size_t length;
};

input_fn source_read_memory;

struct source *source_new(input_fn *input, void *argument, struct fault *fault);
/* For what is found inside another source's content. FAULT_LIMIT if that nests too deeply. */
struct source *source_new_within(const struct source *outer, input_fn *input, void *argument,
                                 struct fault *fault);

/* The octets inside the hex or base64 that is left of `outer`, which it owns unless it fails. */
struct source *source_new_unwrapped(struct source *outer, enum wrapping wrapping,
                                    struct fault *fault);

void source_free(struct source *source); /* wipes; NULL is allowed */

/*
 * Before any read: from here on the source gives text without a byte-order mark, and UTF-16 and
 * UTF-32 as UTF-8. Other octets pass unchanged.
 */
void source_as_text(struct source *source);

/*
 * The same, and undoes what pasting does: Unicode's spaces become blanks, invisible characters
 * vanish, and lines lose a mail's "> ". Not for text whose every octet counts, as when it is
 * signed.
 */
void source_as_pasted(struct source *source);

bool source_is_text(const struct source *source);
bool source_is_nested(const struct source *source); /* made by source_new_within, or from such */

/* The first SOURCE_HEAD_SIZE octets, or all if there are fewer, without consuming them. */
bool source_head(struct source *source, const uint8_t **head, size_t *length, struct fault *fault);

/* Consumes the next piece, which is valid until the next call. A length of 0 is the end. */
bool source_read(struct source *source, const uint8_t **piece, size_t *length, struct fault *fault);

struct source_line {
    const char *text; /* without LF, CRLF or CR; valid until the next call. NULL at the end. */
    size_t length;
    size_t number; /* from 1 */
    bool starts;   /* a line longer than SOURCE_HEAD_SIZE may come in several pieces: */
    bool ends;     /* these mark its first and its last */
};

bool source_read_line(struct source *source, struct source_line *line, struct fault *fault);

/* All that is left. FAULT_LIMIT beyond `limit` octets. */
bool source_read_all(struct source *source, struct buffer *out, size_t limit, struct fault *fault);

/* Makes source_read_line report the end before a line that the fence accepts. NULL lifts it. */
typedef bool fence_fn(void *argument, const uint8_t *line, size_t length);
void source_set_fence(struct source *source, fence_fn *fence, void *argument);

/*
 * Lifts the fence for another scanner, to which the lines already read appear as empty ones, so
 * that its line numbers are the file's.
 */
void source_restart(struct source *source);

/* Before any read: the text begins on the line after this many, of a larger one. */
void source_skip_lines(struct source *source, size_t count);

/*
 * Copies the lines that are read, each with a line feed, until the copy is longer than
 * SOURCE_TRANSCRIPT_SIZE. NULL stops it.
 */
void source_transcribe(struct source *source, struct buffer *transcript);

#endif
