#include "provider/decoder/stream.h"

#include <openssl/bio.h>
#include <openssl/crypto.h>

enum {
    SKIP_SIZE = 1024
};

static long control(const struct stream *stream, int command, long number, void *pointer)
{
    return stream->provider->core.bio_ctrl(stream->bio, command, number, pointer);
}

static long tell(const struct stream *stream)
{
    return control(stream, BIO_C_FILE_TELL, 0, NULL);
}

struct stream stream_of(const struct provider *provider, OSSL_CORE_BIO *bio)
{
    return (struct stream){.provider = provider, .bio = bio};
}

/* Each kind of BIO reports success in its own way, so the position is asked for. */
bool stream_seek(struct stream *stream, long position)
{
    uint8_t nothing = 0;
    if (stream->buffered)
        (void)control(stream, BIO_C_SET_BUFF_READ_DATA, 0, &nothing);
    (void)control(stream, BIO_C_FILE_SEEK, position, NULL);
    stream->position = position;
    return tell(stream) == position;
}

bool stream_rewind(struct stream *stream)
{
    return stream_seek(stream, stream->start);
}

/*
 * A filter passes seeks on to its source, and keeps what it holds. Those that decode or decrypt
 * have no lines, and cannot be rewound. BIO_f_buffer can, if it starts empty: then a peek moves its
 * source. It alone accepts a buffer size, and ignores one as small as this.
 */
static bool filters_allow_seeking(struct stream *stream)
{
    char octet = 0;
    int for_reading = 0;
    if (stream->provider->core.bio_gets(stream->bio, &octet, 1) < -1)
        return false;
    if (control(stream, BIO_C_SET_BUFF_SIZE, 0, &for_reading) != 1)
        return true;
    stream->buffered =
        control(stream, BIO_CTRL_PEEK, 1, &octet) == 1 && tell(stream) > stream->start;
    return stream->buffered;
}

static bool can_rewind(struct stream *stream)
{
    stream->start = stream->position = tell(stream);
    if (!filters_allow_seeking(stream))
        return false;
    if (stream_seek(stream, stream->start + 1))
        return stream_rewind(stream);
    /* BIO_f_readbuffer seeks only backwards, and answers 1 where a BIO without seeking answers 0.
     */
    stream->position = stream->start;
    stream->pipe = true;
    return control(stream, BIO_C_FILE_SEEK, stream->start, NULL) == 1;
}

/* A BIO may raise an error for what it does not support. */
bool stream_mark(struct stream *stream)
{
    const struct provider *provider = stream->provider;
    provider->core.set_error_mark(provider->handle);
    const bool marked = can_rewind(stream);
    provider->core.pop_error_to_mark(provider->handle);
    return marked;
}

void stream_drop_read_ahead(struct stream *stream)
{
    if (stream->buffered && !stream_at_end(stream))
        (void)stream_seek(stream, stream->position);
}

bool stream_at_end(const struct stream *stream)
{
    return control(stream, BIO_CTRL_EOF, 0, NULL) != 0;
}

static size_t advance(struct stream *stream, size_t length)
{
    stream->position = (long)((unsigned long)stream->position + length);
    return length;
}

size_t stream_read(struct stream *stream, uint8_t *octets, size_t size)
{
    size_t length = 0, added = 0;
    while (length < size &&
           stream->provider->core.bio_read(stream->bio, octets + length, size - length, &added) &&
           added > 0)
        length += added;
    return advance(stream, length);
}

size_t stream_read_line(struct stream *stream, char *line, size_t size)
{
    const int length = stream->provider->core.bio_gets(stream->bio, line, (int)size);
    return advance(stream, length > 0 ? (size_t)length : 0);
}

bool stream_input(void *argument, uint8_t *octets, size_t size, size_t *length)
{
    *length = stream_read(argument, octets, size);
    return true;
}

void stream_skip_rest(struct stream *stream)
{
    uint8_t octets[SKIP_SIZE];
    while (stream_read(stream, octets, sizeof octets) == sizeof octets)
        continue;
    OPENSSL_cleanse(octets, sizeof octets);
}
