/* All that an application can do with a private key, step by step, on the built-in provider. */
#ifndef TEST_TRUST_SESSION_H
#define TEST_TRUST_SESSION_H

#include "codecs/asn1/der.h"

#include <openssl/evp.h>

enum {
    SESSION_DIGEST_OCTETS = 32
};

struct session {
    const char *vector; /* the folder in test/vectors that gives the domain */
    OSSL_LIB_CTX *libctx;
    struct codec_options options;
    EVP_PKEY *peer;

    /* What the steps leave behind. */
    EVP_PKEY *key;
    OSSL_PARAM *exported;
    uint8_t digest[SESSION_DIGEST_OCTETS];
    uint8_t signature[2 * EC_MAX_OCTETS], shared[EC_MAX_OCTETS];
    size_t signature_length, shared_length;
    uint8_t *encoded;
    size_t encoded_length;
    bool encoded_as_text;
};

struct step {
    const char *name;
    void (*run)(struct session *session, const struct step *step);
    const char *format;   /* of the signature or of the key */
    const char *variant;  /* a nonce type, a key derivation function or a structure */
    const char *encoding; /* around a binary format */
};

/* The step that fills `encoded`, and the one that reads it through libcrypto. */
void step_encode(struct session *session, const struct step *step);
void step_decode(struct session *session, const struct step *step);

enum session_domains {
    ALL_DOMAINS,
    SOME_DOMAINS /* a prime one, a binary one and one without a name */
};

/* Calls `visit` with each step on each domain. It must call step->run once. */
void each_step(enum session_domains which,
               void (*visit)(struct session *session, const struct step *step));

#endif
