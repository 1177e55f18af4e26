#include "provider/decoder/document.h"

#include "codecs/reader.h"
#include "provider/decoder/neighbours.h"
#include "provider/decoder/parcel.h"
#include "provider/decoder/sniff.h"

#include <openssl/crypto.h>

enum {
    PEM_KEYS_TRIED = 8, /* for one that is wanted, such as a key behind its chain */
    FIRST_VERSION_WITH_SECRET_FILES = 400, /* whose store takes any octets for a symmetric key */
    LONGEST_SECRET_FILE = 64
};

struct document {
    struct stream stream; /* this call's, where the reader finds it */
    struct key_reader *reader;
    long resume; /* how far it has read */
    bool ahead;  /* it has been moved on already */
    enum scan_result result;
    struct fault fault; /* of SCAN_FAULT */
    struct key_origin origin;
    struct key key;
};

static void close_document(struct progress *progress)
{
    if (progress->document != NULL)
        key_reader_close(progress->document->reader);
    OPENSSL_free(progress->document);
    progress->document = NULL;
}

void progress_forget(struct progress *progress)
{
    close_document(progress);
    *progress = (struct progress){0};
}

bool progress_continues(const struct progress *progress, const struct stream *stream)
{
    if (progress->document != NULL)
        return stream->start == progress->document->resume - 1;
    return stream->pipe || stream->start > 0;
}

static void move_on(struct document *document)
{
    if (!document->ahead)
        document->result = key_reader_next(document->reader, &document->origin, &document->fault);
    document->ahead = false;
}

static bool reads_pem(const struct document *document)
{
    return document->reader != NULL && key_reader_format(document->reader) == &format_pem;
}

/* Uses up the input, so that no caller goes on to take a later key unseen. */
static enum verdict finish(struct call *call)
{
    stream_skip_rest(&call->stream);
    progress_forget(&call->decoder->progress);
    return call->fault.rule != FAULT_NONE ? call_fail(call) : FAILED;
}

/*
 * The store asks for another key only while its input has not ended, so the stream is left one
 * octet short of where the reader is. A pipe cannot be, and gives its first key alone.
 */
static void suspend(struct call *call)
{
    struct progress *progress = &call->decoder->progress;
    struct document *document = progress->document;
    struct stream *stream = &document->stream;
    if (call->decoder->selection == 0 && !stream->pipe) {
        /* All is in memory by now, so looking costs little; in PEM it may cost a passphrase. */
        if (stream_at_end(stream) && !reads_pem(document)) {
            move_on(document);
            document->ahead = true;
        }
        document->resume = stream->position;
        if (document->result != SCAN_END && stream_seek(stream, document->resume - 1))
            return;
    }
    progress_forget(progress);
    progress->finished = !stream_at_end(&call->stream);
}

/* Takes the key that was loaded. FAULT_NO_KEY if it is not what the caller wants. */
static bool hand_on(struct call *call, struct document *document)
{
    const bool wanted = call_wants(call, &document->key), private = document->key.secret != NULL;
    struct buffer parcel = {0};
    const bool packed = !wanted || parcel_pack(&parcel, &document->key, &call->fault);
    key_clear(&document->key);
    const bool taken = wanted && packed && call_hand_on(call, "EC", DER_FOREIGN, &parcel) == TAKEN;
    buffer_free(&parcel);
    call->decoder->progress.delivered |= taken;
    if (packed && !taken)
        fault_set(&call->fault, FAULT_NO_KEY,
                  "the input holds a %s key in the format %s, which is not what was asked for",
                  private ? "private" : "public", key_reader_format(document->reader)->name);
    return taken;
}

static bool load(struct call *call, struct document *document)
{
    return key_reader_load(document->reader, &document->key, &call->fault);
}

/* If the first key fails, the input ends: a later one must not be paid for, or taken unseen. */
static enum verdict offer(struct call *call, struct document *document, bool loaded)
{
    for (size_t tried = 1; !loaded || !hand_on(call, document); tried++) {
        if (call->decoder->progress.delivered) {
            suspend(call);
            return call_fail(call);
        }
        if (call->fault.rule != FAULT_NO_KEY || !reads_pem(document) || tried == PEM_KEYS_TRIED)
            return finish(call);
        move_on(document);
        if (document->result == SCAN_FAULT)
            call->fault = document->fault;
        if (document->result != SCAN_KEY)
            return finish(call);
        loaded = load(call, document);
    }
    suspend(call);
    return TAKEN;
}

enum verdict document_continue(struct call *call)
{
    struct document *document = call->decoder->progress.document;
    if (document == NULL ||
        !coder_set_passphrase(&call->decoder->coder, call->ask, call->ask_argument, &call->fault))
        return finish(call);
    document->stream = call->stream;
    if (!stream_seek(&document->stream, document->resume))
        return finish(call);
    move_on(document);
    if (document->result == SCAN_KEY)
        return offer(call, document, load(call, document));
    if (document->result == SCAN_FAULT)
        call->fault = document->fault;
    return finish(call);
}

/* Leaves the stream where the reader had it. */
static bool has_pem(struct document *document)
{
    const long position = document->stream.position;
    return sniff_any_pem(&document->stream) || !stream_seek(&document->stream, position);
}

/* For input that gave no key, with the cause in the call's fault. */
static bool may_be_others(const struct call *call, const struct document *document)
{
    const struct coder *coder = &call->decoder->coder;
    const enum fault_rule rule = call->fault.rule;
    if (document->reader == NULL || rule == FAULT_MEMORY)
        return false;
    if (key_reader_is_certain(document->reader))
        return document->result != SCAN_KEY && rule != FAULT_SETTING &&
               others_decode(coder->provider);

    const bool nothing_to_say = rule == FAULT_NO_KEY && !key_reader_is_evident(document->reader);
    const bool may_be_secret =
        coder->provider->core_version >= FIRST_VERSION_WITH_SECRET_FILES &&
        document->stream.position - document->stream.start <= LONGEST_SECRET_FILE;
    return (coder->routing.input == NULL && (nothing_to_say || may_be_secret)) ||
           others_decode(coder->provider);
}

static struct document *open_document(struct call *call, enum document_scope scope)
{
    struct coder *coder = &call->decoder->coder;
    if (!coder_set_passphrase(coder, call->ask, call->ask_argument, &call->fault))
        return NULL;
    struct document *document = OPENSSL_zalloc(sizeof *document);
    if (document == NULL) {
        fault_out_of_memory(&call->fault);
        return NULL;
    }
    document->stream = call->stream;
    document->result = SCAN_FAULT;
    const struct format *format = scope == DOCUMENT_PEM_TOO ? &format_pem : coder->routing.input;
    document->reader =
        key_reader_open(stream_input, &document->stream, format, coder->options, &document->fault);
    if (document->reader != NULL)
        move_on(document);
    return document;
}

enum verdict document_read(struct call *call, enum document_scope scope)
{
    struct progress *progress = &call->decoder->progress;
    if (!stream_rewind(&call->stream))
        return NOT_OURS;
    struct document *document = progress->document = open_document(call, scope);
    if (document == NULL)
        return finish(call);

    const bool found = document->result == SCAN_KEY;
    if (!found)
        call->fault = document->fault;
    if (scope == DOCUMENT_UNLESS_PEM && (!found || reads_pem(document)) && has_pem(document)) {
        close_document(progress);
        return NOT_OURS;
    }
    const bool loaded = found && load(call, document);
    if (!loaded && ((scope == DOCUMENT_PEM_TOO && call->fault.rule == FAULT_NO_KEY) ||
                    may_be_others(call, document))) {
        close_document(progress);
        return NOT_OURS;
    }
    return found ? offer(call, document, loaded) : finish(call);
}
