/* The context of a signature operation, shared by its callbacks and its parameters. */
#ifndef PROVIDER_SIGNATURE_CONTEXT_H
#define PROVIDER_SIGNATURE_CONTEXT_H

#include "codecs/signature/formats.h"
#include "provider/key/pkey.h"

#include <openssl/evp.h>

/* What an algorithm's name fixes. Plain ECDSA fixes nothing. */
struct signature_variant {
    const char *digest;
    const struct compact_curve *scheme; /* with its curve, its digest and its format */
};

struct signer {
    const struct provider *provider;
    struct signature_variant variant;
    char *properties; /* or NULL */
    struct pkey *pkey;
    const struct signature_format *bare_format; /* as `format` named it */
    enum wrapping wrapping;                     /* as `encoding` named it */
    struct signature_format format;             /* the two together, once settled */
    const struct compact_curve *scheme; /* the variant's, or one that `format` named; or NULL */

    EVP_MD *digest;     /* or NULL */
    size_t digest_size; /* 0 if any will do */
    bool digest_fixed;  /* by the algorithm's name, or while a message is being hashed */
    EVP_MD_CTX *hash;   /* or NULL */
    bool takes_message; /* sign and verify get the message, not its digest */

    bool deterministic;
    EVP_MAC_CTX *hmac;              /* for RFC 6979; made at first use */
    bool settled;                   /* key, format and digest are known to go together */
    struct buffer signature;        /* the last one made, or the one to be verified */
    struct ecdsa_signature numbers; /* of the call in progress; too large for the stack */
};

/* Fetches the digest unless it is the present one. NULL keeps that. */
bool signer_set_digest(struct signer *signer, const char *name, struct fault *fault);

/* Checks, once after each change, that the key, the format and the digest go together. */
bool signer_settle(struct signer *signer, struct fault *fault);

OSSL_FUNC_signature_set_ctx_params_fn signer_set_params;
OSSL_FUNC_signature_settable_ctx_params_fn signer_settable_params;
OSSL_FUNC_signature_get_ctx_params_fn signer_get_params;
OSSL_FUNC_signature_gettable_ctx_params_fn signer_gettable_params;
OSSL_FUNC_signature_set_ctx_md_params_fn signer_set_hash_params;
OSSL_FUNC_signature_settable_ctx_md_params_fn signer_settable_hash_params;
OSSL_FUNC_signature_get_ctx_md_params_fn signer_get_hash_params;
OSSL_FUNC_signature_gettable_ctx_md_params_fn signer_gettable_hash_params;

#endif
