#include "provider/decoder/document.h"

#include "codecs/reader.h"
#include "provider/core/error.h"
#include "provider/decoder/decoder.h"
#include "provider/decoder/der.h"
#include "provider/decoder/sniff.h"

#include <openssl/core_names.h>
#include <openssl/core_object.h>
#include <openssl/crypto.h>
#include <openssl/params.h>
#include <string.h>

enum {
    PREAMBLE_LIMIT = 64 * 1024, /* of text before PEM, until our own formats have been tried */
    FIRST_VERSION_TO_TELL_TYPES = 305,
    PEM_KEYS_TRIED = 8 /* for one that is wanted, such as a key behind its chain */
};

/* The store calls again and again until its input ends. This is what one call leaves the next. */
struct search {
    struct stream stream;
    enum stream_kind kind;
    bool begun;      /* so the stream is no longer at the start of a document */
    bool delivered;  /* a key was taken, so the caller is listing them all */
    bool finished;   /* the rest is of no use */
    unsigned failed; /* a bit for each DER structure whose first key was refused or not wanted */

    struct key_reader *reader; /* while it may have more keys */
    long resume;               /* how far it has read */
    bool ahead;                /* it has been moved on already, with this result: */
    enum scan_result result;
    struct fault fault;
    bool evident; /* the scanner knew its format, with a key or without */
};

/* One call of the decoder. */
struct call {
    struct coder *coder;
    struct search *search;
    long start;
    OSSL_CALLBACK *callback;
    void *argument;
};

enum verdict {
    STOP = 0, /* of this call, with or without an error */
    PASS = 1  /* to libcrypto's next decoder, unless the callback has been called */
};

static void close_reader(struct search *search)
{
    key_reader_close(search->reader);
    search->reader = NULL;
}

static void forget(struct search *search)
{
    close_reader(search);
    *search = (struct search){.stream = search->stream, .kind = search->kind};
}

void search_free(struct search *search)
{
    if (search != NULL)
        close_reader(search);
    OPENSSL_free(search);
}

static bool hand_on(const struct call *call, const char *type, enum der_structure structure,
                    const uint8_t *der, size_t length)
{
    int object = OSSL_OBJECT_PKEY;
    const char *name = der_structure_name(structure);
    const OSSL_PARAM params[] = {
        OSSL_PARAM_int(OSSL_OBJECT_PARAM_TYPE, &object),
        OSSL_PARAM_utf8_string(OSSL_OBJECT_PARAM_DATA_TYPE, (char *)type, strlen(type)),
        OSSL_PARAM_utf8_string(OSSL_OBJECT_PARAM_DATA_STRUCTURE, (char *)name, strlen(name)),
        OSSL_PARAM_octet_string(OSSL_OBJECT_PARAM_DATA, (void *)der, length), OSSL_PARAM_END};
    return call->callback(params, call->argument) != 0;
}

static bool hand_over(const struct call *call, const struct handover *handover,
                      enum der_structure structure)
{
    const struct provider *provider = call->coder->provider;
    const struct handover *outer = handover_get(provider);
    if (!handover_set(provider, handover))
        return provider_fail(provider, FAULT_MEMORY, "out of memory");
    const bool taken = hand_on(call, "EC", structure, handover->der, handover->length);
    (void)handover_set(provider, outer); /* the thread has its slot by now */
    call->search->delivered |= taken;
    return taken;
}

/*
 * Before 3.5 libcrypto does not look at a key's algorithm, but sets up the decoders of every type.
 * Naming the type of an RSA key saves it the time that our decoders add to that.
 */
static enum verdict pass_foreign(const struct call *call, const struct buffer *der)
{
    const enum der_structure structure = der_identify_rsa(der);
    return structure == DER_FOREIGN ||
           call->coder->provider->core_version >= FIRST_VERSION_TO_TELL_TYPES ||
           hand_on(call, "RSA", structure, der->data, der->length);
}

/*
 * The store drops the errors of the decoders that it gives DER to, and then falls back on code that
 * validates less. So a key in PEM or DER is checked here, where a refusal is seen and holds.
 */
static enum verdict check_der(const struct call *call, const struct buffer *der)
{
    struct search *search = call->search;
    const struct der_kind kind = der_identify(der->data, der->length);
    const unsigned bit = 1U << kind.structure;
    struct key key = {0};
    struct fault fault;
    if (kind.structure == DER_FOREIGN || kind.structure == DER_CERTIFICATE)
        return pass_foreign(call, der);
    if ((search->failed & bit) != 0 && !search->delivered)
        return STOP;

    bool passed = false;
    if (der_read_ec(&key, der, call->coder->options, &fault))
        passed = kind.scheme != NULL ||
                 hand_over(call, &(struct handover){&key, der->data, der->length, false},
                           kind.structure);
    else
        passed = fault.rule == FAULT_NO_KEY || provider_raise(call->coder->provider, &fault);
    key_clear(&key);
    search->failed |= passed ? 0 : bit;
    return passed ? PASS : STOP;
}

static enum verdict from_der(const struct call *call)
{
    const struct stream *stream = &call->search->stream;
    struct der_head head;
    struct buffer der = {0};
    struct fault ignored;
    const bool ours = call->coder->selection == 0 && stream_seek(stream, call->start) &&
                      der_head_read(&head, stream) &&
                      der_identify(head.octets, head.length).structure != DER_FOREIGN &&
                      der_head_complete(&head, stream, &der, &ignored);
    const enum verdict verdict = ours ? check_der(call, &der) : PASS;
    OPENSSL_cleanse(&head, sizeof head);
    buffer_free(&der);
    return verdict;
}

static enum verdict finish(const struct call *call, const struct fault *fault)
{
    if (fault != NULL)
        provider_raise(call->coder->provider, fault);
    stream_skip_rest(&call->search->stream);
    forget(call->search);
    return STOP;
}

static void move_on(struct search *search)
{
    struct key_origin origin;
    if (!search->ahead) {
        search->result = key_reader_next(search->reader, &origin, &search->fault);
        search->evident = origin.format != NULL;
    }
    search->ahead = false;
}

static bool reads_pem(const struct search *search)
{
    return search->reader != NULL && key_reader_format(search->reader) == &format_pem;
}

/*
 * The store asks for another key only while its input has not ended, so the stream is left one
 * octet short of where the reader is. A pipe cannot be, and gives its first key alone.
 */
static void suspend(const struct call *call)
{
    struct search *search = call->search;
    if (call->coder->selection == 0 && search->kind == STREAM_SEEKABLE) {
        /* All is in memory by now, so looking costs little; in PEM it may cost a passphrase. */
        if (stream_at_end(&search->stream) && !reads_pem(search)) {
            move_on(search);
            search->ahead = true;
        }
        search->resume = stream_tell(&search->stream);
        if (search->result != SCAN_END && stream_seek(&search->stream, search->resume - 1))
            return;
    }
    forget(search);
    search->finished = !stream_at_end(&search->stream);
}

/* FAULT_NO_KEY if the key is sound, but not what the caller wants. */
static bool offer_key(const struct call *call, struct fault *fault)
{
    static const uint8_t token[] = {0x30, 0x05, 0x02, 0x01, 0x00, 0x05, 0x00}; /* {0, NULL} */
    struct key_reader *reader = call->search->reader;
    struct key key = {0};
    if (!key_reader_load(reader, &key, fault))
        return false;
    const struct handover handover = {&key, token, sizeof token, true};
    const bool taken =
        (coder_suits(&key, call->coder->selection) && hand_over(call, &handover, DER_FOREIGN)) ||
        fault_set(fault, FAULT_NO_KEY,
                  "the input holds a %s key in the format %s, which is not what was asked for",
                  key.secret != NULL ? "private" : "public", key_reader_format(reader)->name);
    key_clear(&key);
    return taken;
}

/* If the first key fails, the input ends: a later one must not be paid for, or taken unseen. */
static enum verdict from_found_key(const struct call *call)
{
    struct search *search = call->search;
    struct fault fault;
    for (size_t tried = 1; !offer_key(call, &fault); tried++) {
        if (search->delivered) {
            suspend(call);
            return provider_raise(call->coder->provider, &fault);
        }
        if (fault.rule != FAULT_NO_KEY || !reads_pem(search) || tried == PEM_KEYS_TRIED)
            return finish(call, &fault);
        move_on(search);
        if (search->result != SCAN_KEY)
            return finish(call, search->result == SCAN_FAULT ? &search->fault : &fault);
    }
    suspend(call);
    return PASS;
}

static enum verdict from_next_key(const struct call *call)
{
    struct search *search = call->search;
    if (!stream_seek(&search->stream, search->resume))
        return finish(call, NULL);
    move_on(search);
    if (search->result == SCAN_KEY)
        return from_found_key(call);
    return finish(call, search->result == SCAN_FAULT ? &search->fault : NULL);
}

/* A zone file is the text that no format claims, so only its scanner can tell it from prose. */
static bool is_recognised_text(const struct search *search)
{
    const struct format *format = search->reader != NULL ? key_reader_format(search->reader) : NULL;
    return format != NULL && format->text && (format != &format_dnssec || search->evident);
}

/* Whether the input is some other decoder's business after all. */
static bool belongs_elsewhere(const struct call *call)
{
    const struct search *search = call->search;
    const struct stream *stream = &search->stream;
    if (search->result == SCAN_KEY && !reads_pem(search))
        return key_reader_format(search->reader) == &format_der;
    if (search->result == SCAN_FAULT && search->fault.rule == FAULT_NO_KEY &&
        call->coder->input == NULL && !is_recognised_text(search))
        return true;

    char line[SNIFF_LINE_SIZE];
    const long position = stream_tell(stream);
    const bool late_pem = stream_seek(stream, call->start) && sniff_pem(stream, SIZE_MAX, line);
    OPENSSL_cleanse(line, sizeof line);
    return late_pem || !stream_seek(stream, position);
}

static enum verdict from_document(const struct call *call)
{
    struct search *search = call->search;
    if (!stream_seek(&search->stream, call->start))
        return PASS;
    search->result = SCAN_FAULT;
    search->reader = key_reader_open(stream_input, &search->stream, call->coder->input,
                                     call->coder->options, &search->fault);
    if (search->reader != NULL)
        move_on(search);
    if (belongs_elsewhere(call)) {
        close_reader(search);
        return PASS;
    }
    return search->result == SCAN_KEY ? from_found_key(call) : finish(call, &search->fault);
}

static enum verdict from_input(const struct call *call)
{
    struct search *search = call->search;
    const bool begun = search->begun;
    search->begun = true;
    if (sniff_der(&search->stream))
        return begun || handover_get(call->coder->provider) != NULL ? PASS : from_der(call);

    char line[SNIFF_LINE_SIZE];
    struct buffer der = {0};
    const bool pem = stream_seek(&search->stream, call->start) &&
                     sniff_pem(&search->stream, PREAMBLE_LIMIT, line);
    const bool key = pem && sniff_block(&search->stream, line, &der);
    OPENSSL_cleanse(line, sizeof line);
    const enum verdict verdict = key            ? check_der(call, &der)
                                 : pem || begun ? PASS
                                                : from_document(call);
    buffer_free(&der);
    return verdict;
}

int search_decode(void *context, OSSL_CORE_BIO *bio, int selection, OSSL_CALLBACK *callback,
                  void *argument, OSSL_PASSPHRASE_CALLBACK *ask, void *ask_argument)
{
    struct coder *coder = context;
    const struct stream stream = {&coder->provider->core, bio};
    const enum stream_kind kind = stream_kind(&stream);
    if (kind == STREAM_ONE_WAY)
        return PASS;
    if (coder->search == NULL &&
        (coder->search = provider_allocate(coder->provider, sizeof *coder->search)) == NULL)
        return STOP;

    struct search *search = coder->search;
    const struct call call = {coder, search, stream_tell(&stream), callback, argument};
    if (selection != 0 || (kind == STREAM_SEEKABLE && call.start == 0) ||
        (search->reader != NULL && call.start != search->resume - 1))
        forget(search); /* the context is being used on other input */
    search->stream = stream;
    search->kind = kind;
    coder->selection = selection;
    if (!coder_set_passphrase(coder, ask, ask_argument))
        return false;
    if (search->finished)
        return (int)finish(&call, NULL);
    return (int)(search->reader != NULL ? from_next_key(&call) : from_input(&call));
}
