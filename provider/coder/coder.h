/*
 * What decoders and encoders have in common: their context, and lists that are built from tables.
 *
 * libcrypto tells a new context nothing but the provider. So each row of a list has a numbered
 * slot, and each slot a constructor of its own, which records that number.
 */
#ifndef PROVIDER_CODER_CODER_H
#define PROVIDER_CODER_CODER_H

#include "provider/key/pkey.h"

enum {
    CODER_FORMAT_SLOTS = 16, /* the first slots are the indices of the format table */
    CODER_SLOTS = 32,
    CODER_ROWS = 56,
    CODER_FUNCTIONS = 10,
    CODER_PARAMS = 16,
    CODER_TEXT_SIZE = 96
};

/* What a row works on, in the order in which a selection decides. */
enum coder_parts {
    CODER_PRIVATE = 1,
    CODER_PUBLIC = 2,
    CODER_PARAMETERS = 4,
    CODER_ANY_PART = 7
};

/* The foremost part that a selection names. For 0, which leaves it open, all of them. */
enum coder_parts coder_wanted(int selection);

/* Whether a key that was read has that part. */
bool coder_suits(const struct key *key, int selection);

struct search;

struct coder {
    const struct provider *provider;
    size_t slot;
    /* The settings, until this call's parameters need a copy. Most coders are never used. */
    const struct codec_options *options;
    struct codec_options *own_options;
    const struct format *input, *output;
    OSSL_PASSPHRASE_CALLBACK *passphrase;
    void *passphrase_argument;
    bool encrypt;          /* an encoder was given a cipher, */
    EVP_CIPHER *cipher;    /* and this is it, unless it is unknown */
    int selection;         /* a decoder's last */
    struct search *search; /* see decoder_search.c */
};

OSSL_FUNC_decoder_freectx_fn coder_free;
OSSL_FUNC_decoder_set_ctx_params_fn coder_set_params;

/* Makes the options ask libcrypto, for the length of one call. False with an error raised. */
bool coder_set_passphrase(struct coder *coder, OSSL_PASSPHRASE_CALLBACK *callback, void *argument);

struct coder_row {
    const char *names;
    const char *format;    /* the property `input` or `output` */
    const char *structure; /* or NULL */
    size_t slot;
    enum coder_parts parts;
    const OSSL_DISPATCH *functions; /* all but the constructor and does_selection */
};

struct coder_list {
    size_t count, capacity;
    OSSL_ALGORITHM algorithms[CODER_ROWS + 1];
    OSSL_PARAM settable[CODER_PARAMS];
    struct {
        OSSL_DISPATCH functions[CODER_FUNCTIONS];
        char properties[CODER_TEXT_SIZE];
    } rows[];
};

/* With room for at most CODER_ROWS, for OPENSSL_free. NULL with an error raised. */
struct coder_list *coder_list_new(const struct provider *provider, size_t capacity);

/* `direction` is "input" or "output". */
void coder_list_add(struct coder_list *list, const char *direction, const struct coder_row *row);

/* Lists the codecs' options as settable, and after them these names, up to a NULL. */
void coder_list_settable(struct coder_list *list, const char *const *names);

/* The names of a compact scheme's key type, by its index in compact_curves. */
const char *coder_scheme_names(size_t index);

#endif
