/*
 * Which of libcrypto's decoder contexts are guessing at this moment.
 *
 * Without an input type libcrypto offers the input to every decoder, and does not say that it is
 * guessing: tls-compact would take any 32 octets for a point. Nor can two decoders of one context
 * share memory. So one of them leaves a note with the provider, which only that context can find,
 * and for that input. A note holds nothing of the input, and takes no lock.
 */
#ifndef PROVIDER_DECODER_GUESS_H
#define PROVIDER_DECODER_GUESS_H

#include <stdatomic.h>
#include <stdbool.h>

struct guess;

/* `context` is any address that belongs to libcrypto's context. NULL if out of memory. */
struct guess *guess_begin(_Atomic(struct guess *) *all, const void *context, const void *input);
struct guess *guess_find(_Atomic(struct guess *) *all, const void *context, const void *input);

/* Ends the guess, if it still is that context's. */
void guess_end(struct guess *guess, const void *context);

void guesses_free(struct guess *all);

#endif
