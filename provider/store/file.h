/* What the file behind a `compact:` URI holds. It is read once, so it may be a pipe. */
#ifndef PROVIDER_STORE_FILE_H
#define PROVIDER_STORE_FILE_H

#include "codecs/buffer.h"
#include "codecs/options.h"

/* Gives an empty buffer the whole file, on the secure heap. */
bool store_file_read(struct buffer *file, const char *path, struct fault *fault);

/* Appends the DER of each certificate, without any trust settings. There may be none. */
bool store_file_certificates(struct buffer *certificates, const struct buffer *file,
                             struct fault *fault);

/* The first key in any format, or the first private one. FAULT_NO_KEY if there is none. */
bool store_file_key(struct key *key, const struct buffer *file, bool private,
                    const struct codec_options *options, struct fault *fault);

#endif
