/*
 * A list of decoders or of encoders, built from tables.
 *
 * libcrypto tells a new context nothing but the provider. So each row of a list has a numbered
 * slot, and each slot a constructor of its own, which records that number.
 */
#ifndef PROVIDER_CODER_LIST_H
#define PROVIDER_CODER_LIST_H

#include "provider/coder/coder.h"

enum {
    CODER_FORMAT_SLOTS = 16, /* the first slots are the indices of the format table */
    CODER_SLOTS = 32,
    CODER_ROWS = 88,
    CODER_FUNCTIONS = 10,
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

struct coder_row {
    const char *names;
    const char *format;    /* the property `input` or `output` */
    const char *structure; /* or NULL */
    size_t slot;
    enum coder_parts parts;
    const OSSL_DISPATCH *functions; /* all but the constructor and does_selection */
};

struct coder_list {
    const char *direction; /* "input" or "output" */
    size_t count, capacity;
    OSSL_ALGORITHM algorithms[CODER_ROWS + 1];
    OSSL_PARAM settable[MOST_SETTINGS];
    struct {
        OSSL_DISPATCH functions[CODER_FUNCTIONS];
        char properties[CODER_TEXT_SIZE];
    } rows[];
};

/*
 * With room for at most CODER_ROWS, for OPENSSL_free. The settings of one call are settable, and
 * then the names in `more`, up to a NULL. NULL with an error raised.
 */
struct coder_list *coder_list_new(const struct provider *provider, const char *direction,
                                  size_t capacity, const char *const *more);

void coder_list_add(struct coder_list *list, OSSL_FUNC_decoder_newctx_fn *const *constructors,
                    struct coder_row row);

/* Defines `constructors`, by slot, for contexts of this type. The slots are written in octal. */
#define CODER_CONSTRUCTORS(type)                                                                   \
    CODER_EACH_SLOT(CODER_CONSTRUCTOR, type)                                                       \
    static OSSL_FUNC_decoder_newctx_fn *const constructors[CODER_SLOTS] = {                        \
        CODER_EACH_SLOT(CODER_CONSTRUCTOR_NAME, type)}
#define CODER_CONSTRUCTOR(slot, type)                                                              \
    static void *new_##slot(void *provider)                                                        \
    {                                                                                              \
        return coder_new(provider, slot, sizeof(type));                                            \
    }
#define CODER_CONSTRUCTOR_NAME(slot, type) new_##slot,
#define CODER_EACH_SLOT(f, x)                                                                      \
    CODER_EIGHT(f, 00, x) CODER_EIGHT(f, 01, x) CODER_EIGHT(f, 02, x) CODER_EIGHT(f, 03, x)
#define CODER_EIGHT(f, n, x)                                                                       \
    f(n##0, x) f(n##1, x) f(n##2, x) f(n##3, x) f(n##4, x) f(n##5, x) f(n##6, x) f(n##7, x)

#endif
