/* Buffered input for scanners, and the one place that knows how people save text. */
#ifndef CODECS_SOURCE_H
#define CODECS_SOURCE_H

#include "codecs/reader.h"

enum {
    SOURCE_HEAD_SIZE = 4096
};

struct source *source_new(input_fn *input, void *argument, struct fault *fault);
void source_free(struct source *source); /* wipes; NULL is allowed */

/*
 * Before any read: from here on the source gives text without a byte-order mark, and UTF-16 and
 * UTF-32 as UTF-8. Other octets pass unchanged. The reader calls it for text formats.
 */
void source_as_text(struct source *source);

/* The first SOURCE_HEAD_SIZE octets, or all if there are fewer, without consuming them. */
bool source_head(struct source *source, const uint8_t **head, size_t *length, struct fault *fault);

/* Consumes the next piece, which is valid until the next call. A length of 0 is the end. */
bool source_read(struct source *source, const uint8_t **piece, size_t *length, struct fault *fault);

/* All that is left. FAULT_LIMIT beyond `limit` octets. */
bool source_read_all(struct source *source, struct buffer *out, size_t limit, struct fault *fault);

#endif
