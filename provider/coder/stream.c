#include "provider/coder/stream.h"

#include <openssl/bio.h>
#include <openssl/crypto.h>

enum {
    SKIP_SIZE = 4096
};

static long control(const struct stream *stream, int command, long argument)
{
    return stream->core->bio_ctrl(stream->bio, command, argument, NULL);
}

long stream_tell(const struct stream *stream)
{
    return control(stream, BIO_C_FILE_TELL, 0);
}

/* Each kind of BIO reports success in its own way, so the position is asked for. */
bool stream_seek(const struct stream *stream, long position)
{
    (void)control(stream, BIO_C_FILE_SEEK, position);
    return stream_tell(stream) == position;
}

bool stream_at_end(const struct stream *stream)
{
    return control(stream, BIO_CTRL_EOF, 0) != 0;
}

/* BIO_f_readbuffer seeks only backwards, and answers 1 where a BIO without seeking answers 0. */
enum stream_kind stream_kind(const struct stream *stream)
{
    const long position = stream_tell(stream);
    const bool advanced = stream_seek(stream, position + 1);
    const long answer = control(stream, BIO_C_FILE_SEEK, position);
    return advanced ? STREAM_SEEKABLE : answer == 1 ? STREAM_PIPE : STREAM_ONE_WAY;
}

size_t stream_read(const struct stream *stream, uint8_t *octets, size_t size)
{
    size_t length = 0, added = 0;
    while (length < size &&
           stream->core->bio_read(stream->bio, octets + length, size - length, &added) && added > 0)
        length += added;
    return length;
}

size_t stream_read_line(const struct stream *stream, char *line, size_t size)
{
    const int length = stream->core->bio_gets(stream->bio, line, (int)size);
    return length > 0 ? (size_t)length : 0;
}

bool stream_input(void *argument, uint8_t *octets, size_t size, size_t *length)
{
    *length = stream_read(argument, octets, size);
    return true;
}

void stream_skip_rest(const struct stream *stream)
{
    uint8_t octets[SKIP_SIZE];
    while (stream_read(stream, octets, sizeof octets) == sizeof octets)
        continue;
    OPENSSL_cleanse(octets, sizeof octets);
}

bool stream_write(const struct stream *stream, const struct buffer *octets, struct fault *fault)
{
    size_t added = 0;
    for (size_t done = 0; done < octets->length; done += added)
        if (!stream->core->bio_write(stream->bio, octets->data + done, octets->length - done,
                                     &added) ||
            added == 0)
            return fault_set(fault, FAULT_IO, "the key could not be written");
    return true;
}
