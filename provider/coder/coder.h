/* What a decoder's context and an encoder's have in common: the settings of their calls. */
#ifndef PROVIDER_CODER_CODER_H
#define PROVIDER_CODER_CODER_H

#include "provider/core/context.h"

struct coder {
    const struct provider *provider;
    size_t slot; /* see list.h */
    /* The provider's, until a copy is needed. Most coders are never used. */
    const struct codec_options *options;
    struct codec_options *own_options;
    struct routing routing;
    bool up_to_date;                   /* with the settings that came after the load */
    bool params_given, encoding_given; /* as the caller's parameter, and not as a setting */
    OSSL_PASSPHRASE_CALLBACK *passphrase;
    void *passphrase_argument;
};

/* A zeroed context of `size` octets, which begins with a struct coder. NULL with an error. */
void *coder_new(const struct provider *provider, size_t slot, size_t size);
void coder_free(struct coder *coder);

OSSL_FUNC_decoder_set_ctx_params_fn coder_set_params;

/* Call it before the settings are used. */
bool coder_update(struct coder *coder, struct fault *fault);

/* The same, and makes own_options, which ask libcrypto for a passphrase during this call. */
bool coder_set_passphrase(struct coder *coder, OSSL_PASSPHRASE_CALLBACK *callback, void *argument,
                          struct fault *fault);

#endif
