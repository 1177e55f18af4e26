/* The decoders that a caller reaches by naming one of our formats as the input type. */
#include "codecs/reader.h"
#include "provider/decoder/guess.h"
#include "provider/decoder/kinds.h"
#include "provider/decoder/neighbours.h"

/*
 * No caller names this decoder's input type, so it runs only in a guess, and just before the named
 * ones. The passphrase callback's argument lies within libcrypto's context, and so identifies it.
 */
static enum verdict note(struct call *call)
{
    struct decoder *decoder = call->decoder;
    guess_end(decoder->guess, decoder->guesser); /* if a failed seek cut the last one short */
    decoder->guesser = call->ask_argument;
    decoder->guess = guess_begin(&decoder->coder.provider->decoders->guesses, decoder->guesser,
                                 call->stream.bio);
    if (decoder->guess != NULL)
        return NOT_OURS;
    fault_out_of_memory(&call->fault);
    return call_fail(call);
}

static bool is_guess(const struct call *call, const struct format *format)
{
    struct guess *guess = guess_find(&call->decoder->coder.provider->decoders->guesses,
                                     call->ask_argument, call->stream.bio);
    if (format == NAMED_TRIED_LAST)
        guess_end(guess, call->ask_argument);
    return guess != NULL;
}

static enum verdict read_and_deliver(struct call *call, const struct format *format,
                                     struct pkey *pkey)
{
    struct coder *coder = &call->decoder->coder;
    const bool marked = stream_mark(&call->stream);
    if (!coder_update(coder, &call->fault))
        return call_fail(call);
    if (key_read_from(&pkey->key, stream_input, &call->stream, format, coder->options,
                      &call->fault) &&
        (call_wants(call, &pkey->key) ||
         fault_set(&call->fault, FAULT_NO_KEY, "the input holds no private key")))
        return call_deliver(call, pkey);
    /* Another provider may have a format of this name, for keys of another type. */
    const bool elsewhere = call->fault.rule == FAULT_NO_KEY && marked &&
                           others_decode(coder->provider) && stream_rewind(&call->stream);
    return elsewhere ? NOT_OURS : call_fail(call);
}

static enum verdict decode(struct call *call)
{
    const struct coder *coder = &call->decoder->coder;
    const struct format *format = format_at(coder->slot);
    if (is_guess(call, format))
        return NOT_OURS;
    struct pkey *pkey = pkey_new(coder->provider, PKEY_TYPE_EC);
    const enum verdict verdict = pkey != NULL ? read_and_deliver(call, format, pkey) : FAILED;
    pkey_release(pkey);
    return verdict;
}

DECODE_FUNCTION(note_guess, note)
DECODE_FUNCTION(decode_named, decode)
