#include "provider/decoder/guess.h"

#include <openssl/crypto.h>

/* Notes are used again but never unlinked, so there are as many as there were guesses at once. */
struct guess {
    _Atomic(const void *) context; /* NULL if the note is free */
    const void *input;             /* for that context alone to read and write */
    struct guess *next;
};

static struct guess *take_free(struct guess *guess, const void *context)
{
    for (; guess != NULL; guess = guess->next) {
        const void *nobody = NULL;
        if (atomic_compare_exchange_strong(&guess->context, &nobody, context))
            break;
    }
    return guess;
}

struct guess *guess_begin(_Atomic(struct guess *) *all, const void *context, const void *input)
{
    struct guess *guess = take_free(atomic_load(all), context);
    if (guess == NULL) {
        if ((guess = OPENSSL_zalloc(sizeof *guess)) == NULL)
            return NULL;
        atomic_init(&guess->context, context);
        while (!atomic_compare_exchange_weak(all, &guess->next, guess))
            continue;
    }
    guess->input = input;
    return guess;
}

struct guess *guess_find(_Atomic(struct guess *) *all, const void *context, const void *input)
{
    struct guess *guess = atomic_load(all);
    while (guess != NULL && (atomic_load(&guess->context) != context || guess->input != input))
        guess = guess->next;
    return guess;
}

void guess_end(struct guess *guess, const void *context)
{
    if (guess != NULL)
        (void)atomic_compare_exchange_strong(&guess->context, &context, NULL);
}

void guesses_free(struct guess *all)
{
    while (all != NULL) {
        struct guess *next = all->next;
        OPENSSL_free(all);
        all = next;
    }
}
