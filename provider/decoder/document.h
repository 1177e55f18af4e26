/* Input that only we read: its first key, and for a store one more at each call. */
#ifndef PROVIDER_DECODER_DOCUMENT_H
#define PROVIDER_DECODER_DOCUMENT_H

#include "provider/decoder/decoder.h"

enum document_scope {
    DOCUMENT_UNLESS_PEM, /* PEM that libcrypto can read is left to it, however late it begins */
    DOCUMENT_PEM_TOO
};

/* From the stream's start. NOT_OURS leaves it anywhere. */
enum verdict document_read(struct call *call, enum document_scope scope);
enum verdict document_continue(struct call *call);

/* Whether a stream that was just marked stands where the last call left it. */
bool progress_continues(const struct progress *progress, const struct stream *stream);
void progress_forget(struct progress *progress);

#endif
