/* The table of signature formats. */
#ifndef CODECS_SIGNATURE_H
#define CODECS_SIGNATURE_H

#include "arith/ecdsa.h"
#include "codecs/buffer.h"
#include "codecs/key.h"

struct signature_format {
    const char *name;
    const char *summary;
    bool text;
    /* DNS draft section 5: the signature is under the positive G and Y, and has S < Q/2. */
    bool positive;
};

/* der (the first and the default), raw, xml, dns-ecc, dnssec, tls-compact. NULL if none. */
const struct signature_format *signature_format_at(size_t index);
const struct signature_format *signature_format_find(const char *name);

/* In all of these the key needs only its domain and its style. */

/*
 * Whether the format goes with the key's curve. `digest` receives the digest that it demands
 * there, such as "SHA1", or NULL if any will do.
 */
bool signature_format_suits(const struct signature_format *format, const struct key *key,
                            const char **digest, struct fault *fault);

/* The most that signature_write appends. */
size_t signature_size(const struct signature_format *format, const struct key *key);
/* The longest signature that any format reads for this key, white space included. */
size_t signature_max_size(const struct key *key);

/* A `positive` format writes the lesser of S and Q - S. */
bool signature_write(const struct signature_format *format, struct buffer *out,
                     const struct key *key, const struct ecdsa_signature *signature,
                     struct fault *fault);

/* Strict. A fault names the lengths, and the other format whose shape the octets have. */
bool signature_read(const struct signature_format *format, struct ecdsa_signature *signature,
                    const struct key *key, const uint8_t *octets, size_t length,
                    struct fault *fault);

/* Also mends other producers' known faults. `repair` says what it did, or is NULL. */
bool signature_read_repairing(const struct signature_format *format,
                              struct ecdsa_signature *signature, const char **repair,
                              const struct key *key, const uint8_t *octets, size_t length,
                              struct fault *fault);

#endif
