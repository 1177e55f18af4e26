/* The caller's BIO, which a decoder reads only if it can put back what it has read. */
#ifndef PROVIDER_DECODER_STREAM_H
#define PROVIDER_DECODER_STREAM_H

#include "provider/core/context.h"

struct stream {
    const struct provider *provider;
    OSSL_CORE_BIO *bio;
    long start;    /* of this call's input */
    long position; /* exact unless a line with a zero octet was read since the last seek */
    bool buffered; /* by BIO_f_buffer, which keeps what it has read ahead when it seeks */
    bool pipe;     /* held for one call only: what is read and not used is lost when that ends */
};

/* For reading straight on, in a format that the caller has named. */
struct stream stream_of(const struct provider *provider, OSSL_CORE_BIO *bio);

/* Whether the stream can be rewound. It is left as it was found. */
bool stream_mark(struct stream *stream);

/* These need that. */
bool stream_rewind(struct stream *stream);
bool stream_seek(struct stream *stream, long position);
void stream_drop_read_ahead(struct stream *stream); /* so that libcrypto's next seek holds */

bool stream_at_end(const struct stream *stream);

/* Fewer than `size` octets only at the end, or after an error. */
size_t stream_read(struct stream *stream, uint8_t *octets, size_t size);
/* Up to and with a line feed, and never beyond. The length, or 0 at the end. */
size_t stream_read_line(struct stream *stream, char *line, size_t size);
/* For a key reader. The argument is a struct stream. */
bool stream_input(void *argument, uint8_t *octets, size_t size, size_t *length);
void stream_skip_rest(struct stream *stream);

#endif
