/* One loaded instance of the provider. Threads share it: after the load only atomics change. */
#ifndef PROVIDER_CORE_CONTEXT_H
#define PROVIDER_CORE_CONTEXT_H

#include "codecs/format.h"
#include "provider/core/compact_curves.h"
#include "provider/core/retype.h"

#include <openssl/core_dispatch.h>
#include <stdatomic.h>

#define PROVIDER_PROPERTIES "provider=eccwire"

/* Rows of a dispatch table. */
#define DISPATCH(id, function)                                                                     \
    {                                                                                              \
        OSSL_FUNC_##id, (void (*)(void))(function)                                                 \
    }
#define DISPATCH_END                                                                               \
    {                                                                                              \
        0, NULL                                                                                    \
    }

enum {
    FIRST_VERSION_WITH_SCHEMES = 302, /* whose libssl takes signature schemes from providers */
    MOST_SETTINGS = 24
};

/* The settings of one call that the codecs do not know. */
struct routing {
    const struct format *input;  /* or NULL: whichever is recognised */
    const struct format *output; /* or NULL: PEM is PEM */
    bool always_ec;              /* even a key that libcrypto cannot hold gets the type EC */
};

struct upcalls {
    OSSL_FUNC_core_get_params_fn *get_params;
    OSSL_FUNC_core_new_error_fn *new_error;
    OSSL_FUNC_core_set_error_debug_fn *set_error_debug;
    OSSL_FUNC_core_vset_error_fn *vset_error;
    OSSL_FUNC_core_set_error_mark_fn *set_error_mark;
    OSSL_FUNC_core_clear_last_error_mark_fn *clear_last_error_mark;
    OSSL_FUNC_core_pop_error_to_mark_fn *pop_error_to_mark;
    OSSL_FUNC_core_obj_create_fn *obj_create;
    OSSL_FUNC_core_obj_add_sigid_fn *obj_add_sigid;
    OSSL_FUNC_BIO_read_ex_fn *bio_read;
    OSSL_FUNC_BIO_write_ex_fn *bio_write;
    OSSL_FUNC_BIO_gets_fn *bio_gets;
    OSSL_FUNC_BIO_ctrl_fn *bio_ctrl;
};

struct provider {
    const OSSL_CORE_HANDLE *handle;
    struct upcalls core;
    unsigned core_version; /* of the running libcrypto: 300 for 3.0, 305 for 3.5 */
    OSSL_ITEM reasons[FAULT_RULE_COUNT];

    OSSL_LIB_CTX *child;          /* options.libctx if we made that, or NULL */
    struct codec_options options; /* the provider owns its context */
    struct routing routing;
    bool named_decoders;
    uint16_t group_codes[COMPACT_CURVE_COUNT];
    uint16_t scheme_codes[COMPACT_CURVE_COUNT];
    /*
     * FAULT_NONE, or what is wrong with a setting. libcrypto says nothing when a provider in its
     * configuration fails to load, so we load, and give this reason when an EC key is used.
     */
    struct fault bad_setting;
    const char *loaded_values[MOST_SETTINGS]; /* the core's own strings: see settings_update */
    atomic_bool schemes_registered;
    struct retype_board retype_board;

    /* The operations' own, which entry.c makes and frees. */
    struct decoders *decoders;
    _Atomic(struct coder_list *) encoders;
};

#endif
