/*
 * A decoder's context, one call of it, and the ways in which a call ends. list.c has the decoders,
 * and docs/api.md says how libcrypto finds its way through them.
 */
#ifndef PROVIDER_DECODER_DECODER_H
#define PROVIDER_DECODER_DECODER_H

#include "codecs/asn1/der.h"
#include "provider/coder/list.h"
#include "provider/decoder/stream.h"
#include "provider/key/pkey.h"

/* Of `index` among the keys of PEM. */
enum choice {
    CHOICE_AHEAD,
    CHOICE_MADE,
    CHOICE_NONE
};

/* A store calls again and again until its input ends. This is what one call leaves the next. */
struct progress {
    bool begun;                /* so the stream is no longer at the start of a document */
    bool delivered;            /* a key was taken, so the caller is listing them all */
    bool finished;             /* the rest is of no use */
    unsigned failed;           /* the coder_parts whose first key was refused or not wanted */
    struct document *document; /* while it may have more keys */
    long origin;               /* where the input began */
    enum choice choice;
};

struct decoder {
    struct coder coder;
    int selection;            /* of the last call */
    struct progress progress; /* only of the decoder that recognises formats */
    struct guess *guess;      /* only of the decoder that notes a guess: the last one, */
    const void *guesser;      /* and whose it was */
};

struct call {
    struct decoder *decoder;
    struct stream stream;
    OSSL_CALLBACK *callback;
    void *argument;
    OSSL_PASSPHRASE_CALLBACK *ask;
    void *ask_argument;
    struct fault fault;
};

enum verdict {
    NOT_OURS, /* libcrypto's next decoder gets the input */
    TAKEN,    /* it was handed on, and libcrypto is content */
    FAILED    /* libcrypto tries no other decoder */
};

/* Defines an OSSL_FUNC_decoder_decode_fn from an `enum verdict body(struct call *call)`. */
#define DECODE_FUNCTION(name, body)                                                                \
    int name(void *context, OSSL_CORE_BIO *bio, int wanted, OSSL_CALLBACK *callback,               \
             void *argument, OSSL_PASSPHRASE_CALLBACK *ask, void *ask_argument)                    \
    {                                                                                              \
        struct decoder *decoder = context;                                                         \
        struct call call = {decoder,                                                               \
                            stream_of(decoder->coder.provider, bio),                               \
                            callback,                                                              \
                            argument,                                                              \
                            ask,                                                                   \
                            ask_argument,                                                          \
                            {FAULT_NONE, PART_NONE, ""}};                                          \
        decoder->selection = wanted;                                                               \
        return (body)(&call) != FAILED;                                                            \
    }

/* Whether a key has the part that the caller asked for. */
bool call_wants(const struct call *call, const struct key *key);

/* Raises the call's fault. */
enum verdict call_fail(const struct call *call);

/* Gives libcrypto a key, with no more of it than was asked for. */
enum verdict call_deliver(const struct call *call, struct pkey *pkey);

/* Gives libcrypto DER, for a decoder of this type of key that takes this structure. */
enum verdict call_hand_on(const struct call *call, const char *type, enum der_structure structure,
                          const struct buffer *der);

/* libcrypto's name for a structure. */
const char *structure_name(enum der_structure structure);

#endif
