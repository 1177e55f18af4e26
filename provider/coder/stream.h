/* The caller's BIO, as decoders and encoders get it from libcrypto. */
#ifndef PROVIDER_CODER_STREAM_H
#define PROVIDER_CODER_STREAM_H

#include "provider/core/context.h"

struct stream {
    const struct upcalls *core;
    OSSL_CORE_BIO *bio;
};

enum stream_kind {
    STREAM_SEEKABLE,
    STREAM_PIPE,   /* buffered for one call: what is read and not used is lost when that ends */
    STREAM_ONE_WAY /* what is read is lost to the next decoder */
};

/* Reads nothing, and leaves the stream where it was. */
enum stream_kind stream_kind(const struct stream *stream);

long stream_tell(const struct stream *stream);
bool stream_seek(const struct stream *stream, long position);
bool stream_at_end(const struct stream *stream);

/* Fewer than `size` octets only at the end, or after an error. */
size_t stream_read(const struct stream *stream, uint8_t *octets, size_t size);
/* Up to and with a line feed, and never beyond. The length, or 0 at the end. */
size_t stream_read_line(const struct stream *stream, char *line, size_t size);
/* For a key reader. The argument is a struct stream. */
bool stream_input(void *argument, uint8_t *octets, size_t size, size_t *length);
void stream_skip_rest(const struct stream *stream);

bool stream_write(const struct stream *stream, const struct buffer *octets, struct fault *fault);

#endif
