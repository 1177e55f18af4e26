/*
 * The decoder for input of unknown format. The file store follows only chains that end in DER, so
 * it is named DER; scripting languages ask for PEM whatever they are given, so that is its input
 * type. It sees every key that any program loads from a file. Start reading at `decode`.
 */
#include "provider/decoder/der_input.h"
#include "provider/decoder/document.h"
#include "provider/decoder/kinds.h"
#include "provider/decoder/neighbours.h"
#include "provider/decoder/sniff.h"

#include <openssl/crypto.h>

enum {
    FIRST_VERSION_TO_TELL_TYPES = 305 /* of the keys in a store's PEM */
};

static enum coder_parts part_in(enum der_structure structure)
{
    if (structure == DER_PARAMETERS)
        return CODER_PARAMETERS;
    return structure == DER_PUBLIC ? CODER_PUBLIC : CODER_PRIVATE;
}

/* A store leaves the selection open. */
static bool may_be_store(const struct call *call)
{
    return call->decoder->selection == 0;
}

/* TAKEN stands for a sound key here. */
static enum verdict validate(struct call *call, const struct buffer *der)
{
    struct coder *coder = &call->decoder->coder;
    struct pkey *pkey = pkey_new(coder->provider, PKEY_TYPE_EC);
    if (pkey == NULL)
        return FAILED;
    const bool sound = coder_update(coder, &call->fault) &&
                       der_read_ec(&pkey->key, der, coder->options, &call->fault);
    pkey_release(pkey);
    return sound ? TAKEN : call->fault.rule == FAULT_NO_KEY ? NOT_OURS : call_fail(call);
}

/*
 * A key in PEM or DER. The store drops the errors of the decoders that it gives DER to, and then
 * falls back on code that validates less. So its keys are checked here, where a refusal is seen and
 * holds. If the first key fails, a later one must not be paid for, or taken unseen.
 */
static enum verdict from_standard_key(struct call *call, const struct buffer *der, bool in_pem)
{
    struct progress *progress = &call->decoder->progress;
    const struct der_kind kind = der_identify(der->data, der->length);
    if (kind.structure == DER_FOREIGN || kind.structure == DER_ENCRYPTED ||
        kind.structure == DER_CERTIFICATE || is_excluded(call->decoder->coder.provider))
        return NOT_OURS;
    if ((progress->failed & part_in(kind.structure)) != 0 && !progress->delivered)
        return FAILED;

    enum verdict verdict = validate(call, der);
    /* Bare DER is only checked, as the caller may have asked for PEM alone. */
    const bool sound = verdict == TAKEN;
    if (sound)
        verdict = in_pem && kind.scheme == NULL ? call_hand_on(call, "EC", kind.structure, der)
                                                : NOT_OURS;
    progress->delivered |= sound && verdict != FAILED;
    progress->failed |= verdict == FAILED ? part_in(kind.structure) : 0;
    return verdict;
}

static enum verdict from_der(struct call *call)
{
    struct der_head head;
    struct buffer der = {0};
    const bool ours = may_be_store(call) && stream_rewind(&call->stream) &&
                      der_head_read(&head, &call->stream) &&
                      der_identify(head.octets, head.length).structure != DER_FOREIGN &&
                      der_head_complete(&head, &call->stream, &der, &call->fault);
    const enum verdict verdict = ours ? from_standard_key(call, &der, false) : NOT_OURS;
    OPENSSL_cleanse(&head, sizeof head);
    buffer_free(&der);
    return verdict;
}

/*
 * For a key whose type it was not told, a store sets up the decoders of every type, ours included.
 * Naming the commonest foreign type saves more than we add to that.
 */
static enum verdict from_pem_block(struct call *call, const struct pem_block *block)
{
    if (block->der.length == 0)
        return NOT_OURS;
    if (call->decoder->coder.provider->core_version < FIRST_VERSION_TO_TELL_TYPES &&
        !block->irregular && der_is_rsa(&block->der, block->label))
        return call_hand_on(call, "RSA", block->label, &block->der);
    return from_standard_key(call, &block->der, true);
}

/*
 * `index` chooses among the keys of PEM too. A file with one key is left to whoever loads it, and
 * so are the blocks of a store that are no keys.
 */
static bool is_choice_among_pem(struct call *call)
{
    struct coder *coder = &call->decoder->coder;
    enum choice *choice = &call->decoder->progress.choice;
    if (*choice == CHOICE_NONE || !coder_update(coder, &call->fault) ||
        coder->options->index == 0 || (may_be_store(call) && !sniff_pem_key_next(&call->stream)))
        return false;
    if (*choice == CHOICE_AHEAD && !sniff_several_pem_keys(&call->stream))
        *choice = CHOICE_NONE;
    return *choice != CHOICE_NONE;
}

/* Counts from the input's start, as certificates have numbers too. */
static enum verdict choose(struct call *call, bool at_start)
{
    struct progress *progress = &call->decoder->progress;
    const long block = call->stream.start;
    enum verdict verdict;
    if (call->stream.pipe && !at_start) {
        fault_set(&call->fault, FAULT_SETTING,
                  "index cannot count the blocks that a pipe had before its keys; give a file");
        verdict = call_fail(call);
    } else {
        call->stream.start = progress->origin;
        verdict = document_read(call, DOCUMENT_PEM_TOO);
        call->stream.start = block;
    }
    progress_forget(progress);
    progress->begun = true;
    progress->choice = verdict == NOT_OURS ? CHOICE_NONE : CHOICE_MADE;
    return verdict;
}

static void skip_pem_keys(struct stream *stream)
{
    while (sniff_pem_key_next(stream)) {
        sniff_past_block(stream);
        stream->start = stream->position;
    }
    (void)stream_rewind(stream);
}

/* A store gets the chosen key in the place of the first, and none of the others. */
static enum verdict from_pem_keys(struct call *call, bool at_start)
{
    const bool made = call->decoder->progress.choice == CHOICE_MADE;
    if (made)
        fault_set(&call->fault, FAULT_NO_KEY, "a key is left out, as index has chosen one");
    const enum verdict verdict = made ? call_fail(call) : choose(call, at_start);
    if (verdict != NOT_OURS && may_be_store(call) && !call->stream.pipe)
        skip_pem_keys(&call->stream);
    return verdict;
}

/* What is it? Each kind is then asked whether it is ours, read, and handed on. */
static enum verdict from_input(struct call *call, struct pem_block *block, bool at_start)
{
    if (is_choice_among_pem(call))
        return from_pem_keys(call, at_start);
    if (!stream_rewind(&call->stream))
        return NOT_OURS;
    switch (sniff(&call->stream, block, may_be_store(call))) {
    case INPUT_DER:
        return from_der(call);
    case INPUT_PEM:
        return from_pem_block(call, block);
    case INPUT_OTHER:
        return at_start ? document_read(call, DOCUMENT_UNLESS_PEM) : NOT_OURS;
    default:
        return NOT_OURS;
    }
}

/*
 * libcrypto goes back to the start for its next decoder. But if we are the last, the caller goes on
 * from where we stop, and a store would never come to its end if that were the start.
 */
static enum verdict pass_on(struct call *call)
{
    sniff_past_block(&call->stream);
    stream_drop_read_ahead(&call->stream);
    return NOT_OURS;
}

static enum verdict decode(struct call *call)
{
    struct progress *progress = &call->decoder->progress;
    if (!stream_mark(&call->stream))
        return NOT_OURS;
    if (coder_wanted(call->decoder->selection) == CODER_PARAMETERS)
        return pass_on(call);

    /* Does a store ask for more of the same input? */
    if (!may_be_store(call) || !progress_continues(progress, &call->stream))
        progress_forget(progress);
    if (progress->document != NULL || progress->finished)
        return document_continue(call);

    const bool at_start = !progress->begun;
    if (at_start)
        progress->origin = call->stream.start;
    progress->begun = true;
    struct pem_block block = {0};
    const enum verdict verdict = from_input(call, &block, at_start);
    buffer_free(&block.der);
    if (verdict != NOT_OURS)
        return verdict;
    /* Spares reading a CA bundle twice. To a later call, the rest of a certificate is a comment. */
    if (!at_start && block.label == DER_CERTIFICATE) {
        stream_drop_read_ahead(&call->stream);
        return NOT_OURS;
    }
    return pass_on(call);
}

DECODE_FUNCTION(decode_recognised, decode)
