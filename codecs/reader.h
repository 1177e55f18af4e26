/* Reads keys in any format from a stream, one at a time, in bounded memory. */
#ifndef CODECS_READER_H
#define CODECS_READER_H

#include "codecs/format.h"

/* Reads up to `size` octets. A length of 0 is the end; false is an error. */
typedef bool input_fn(void *argument, uint8_t *octets, size_t size, size_t *length);

struct key_reader;

/*
 * Reads in one format, or with NULL in whichever is recognised. The options outlive the reader.
 * Here and below, FAULT_NO_KEY means "nothing of ours", and any other rule "ours, but broken".
 */
struct key_reader *key_reader_open(input_fn *input, void *argument, const struct format *format,
                                   const struct codec_options *options, struct fault *fault);

/* Moves to the next key. Input that ends before a first key is a fault, not SCAN_END. */
enum scan_result key_reader_next(struct key_reader *reader, struct key_origin *origin,
                                 struct fault *fault);

/* The format of the key that was found last, and that key, validated. */
const struct format *key_reader_format(const struct key_reader *reader);
bool key_reader_load(struct key_reader *reader, struct key *key, struct fault *fault);

void key_reader_close(struct key_reader *reader); /* NULL is allowed */

/* The first key in a stream, or in a piece of memory. */
bool key_read_from(struct key *key, input_fn *input, void *argument, const struct format *format,
                   const struct codec_options *options, struct fault *fault);
bool key_read(struct key *key, const uint8_t *octets, size_t length, const struct format *format,
              const struct codec_options *options, struct fault *fault);

#endif
