/* What readers and writers need beyond the octets: the settings, and the caller's libcrypto. */
#ifndef CODECS_OPTIONS_H
#define CODECS_OPTIONS_H

#include "codecs/key.h"
#include "codecs/text/wrapping.h"

#include <openssl/types.h>

enum params_choice {
    PARAMS_DEFAULT, /* DER: as the key's style says. XML: named, if the curve has a name. */
    PARAMS_NAMED,
    PARAMS_EXPLICIT
};

enum ds_digest {
    DS_DIGEST_DEFAULT,
    DS_DIGEST_SHA256,
    DS_DIGEST_SHA384
};

enum {
    DNS_PREDEFINED_SETS = 128
};

/* Writes at most `size` octets and their count. False if no passphrase is to be had. */
typedef bool passphrase_fn(char *passphrase, size_t size, size_t *length, void *argument);

/* Owns nothing, so it is copied by assignment. Zero is every setting's default. */
struct codec_options {
    struct ec_context *context;
    OSSL_LIB_CTX *libctx;
    passphrase_fn *passphrase; /* or NULL */
    void *passphrase_argument;
    bool containers;  /* the readers also open certificate requests and PKCS#12 */
    bool bare_domain; /* input without a key gives its first parameters, as a key without a point */

    const struct named_curve *curve; /* for input that names none */
    enum params_choice params;
    char owner[DNS_NAME_TEXT_SIZE];  /* escaped as in a zone file; empty if not set */
    char origin[DNS_NAME_TEXT_SIZE]; /* the same; of a zone, until its first $ORIGIN */
    bool has_ttl;
    uint32_t ttl;
    bool has_flags;
    uint16_t flags;
    enum ds_digest ds_digest;
    const struct named_curve *predefined[DNS_PREDEFINED_SETS]; /* DNS keys with S=1 */
    enum wrapping encoding; /* around a binary format that is written */
    uint32_t index;         /* of the key to read, from 1; 0 for any */
    bool has_key_tag;
    uint16_t key_tag;
};

/* One setting: the same word in provider.cnf, as an OSSL_PARAM and as a flag of the command. */
struct codec_option {
    const char *name;
    const char *argument; /* for help, such as "NAME" */
    const char *summary;
    /* Checks the text. An empty one restores the default. */
    bool (*set)(struct codec_options *options, const char *value, struct fault *fault);
};

/* NULL past the end, or if unknown. */
const struct codec_option *codec_option_at(size_t index);
const struct codec_option *codec_option_find(const char *name);

/* From the settings `max-field-bits` and `backend`. NULL or an empty text means the default. */
struct ec_context *codec_context_new(const char *max_field_bits, const char *backend,
                                     struct fault *fault);

#endif
