/* Reads keys in any format from a stream, one at a time, in bounded memory. */
#ifndef CODECS_READER_H
#define CODECS_READER_H

#include "codecs/format.h"
#include "codecs/text/source.h"

struct key_reader;

/*
 * For one format, or with NULL for whichever is recognised. Either may be wrapped in hex or base64,
 * stand in a JSON string, or follow prose. The options outlive the reader.
 * It fails only if the input cannot be read, or the format never is.
 */
struct key_reader *key_reader_open(input_fn *input, void *argument, const struct format *format,
                                   const struct codec_options *options, struct fault *fault);

/*
 * Moves to the next key that `index` and `key-tag` allow. Input that ends before a first key is a
 * fault, not SCAN_END. FAULT_NO_KEY means "nothing of ours".
 */
enum scan_result key_reader_next(struct key_reader *reader, struct key_origin *origin,
                                 struct fault *fault);

/*
 * After key_reader_next, whatever its result. Certain: the input is in a format of ours, sound or
 * not. A DNS key in binary is not, as any octets may resemble one until it loads. Evident: that, or
 * the fault says what else it is.
 */
bool key_reader_is_certain(const struct key_reader *reader);
bool key_reader_is_evident(const struct key_reader *reader);

/* The format of the key that was found last (NULL if none is known yet), and that key, validated.
 */
const struct format *key_reader_format(const struct key_reader *reader);
bool key_reader_load(struct key_reader *reader, struct key *key, struct fault *fault);

void key_reader_close(struct key_reader *reader); /* NULL is allowed */

/* The first key in a stream, or in a piece of memory. */
bool key_read_from(struct key *key, input_fn *input, void *argument, const struct format *format,
                   const struct codec_options *options, struct fault *fault);
bool key_read(struct key *key, const uint8_t *octets, size_t length, const struct format *format,
              const struct codec_options *options, struct fault *fault);

#endif
