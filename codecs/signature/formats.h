/* The table of signature formats. */
#ifndef CODECS_SIGNATURE_FORMATS_H
#define CODECS_SIGNATURE_FORMATS_H

#include "arith/ecdsa.h"
#include "codecs/buffer.h"
#include "codecs/key.h"
#include "codecs/text/wrapping.h"

enum signature_layout {
    SIGNATURE_DER,
    SIGNATURE_ORDER_WIDTH, /* R, then S, each as wide as the order */
    SIGNATURE_LQ_WIDTH     /* the same, each as wide as the Q of the DNS key */
};

struct signature_pairing {
    const char *curve; /* NIST's name */
    const char *digest;
};

struct signature_format {
    const char *name;
    const char *summary;
    enum signature_layout layout;
    enum wrapping wrapping;
    bool text;     /* it has a wrapping, which is written without a line end */
    bool unpadded; /* RFC 7515 section 2: not even read with padding */
    /* DNS draft section 5: the signature is under the positive G and Y, and has S < Q/2. */
    bool positive;
    /* The only curves that the format takes, each with its digest. With none, it takes any. */
    const struct signature_pairing *pairings;
    size_t pairing_count;
};

/* der (the first and the default), raw, xml, dns-ecc, dnssec, tls-compact, jose. NULL if none. */
const struct signature_format *signature_format_at(size_t index);
const struct signature_format *signature_format_find(const char *name);

/* Makes a copy of a format with `encoding` around it. A text format takes only its own. */
bool signature_format_wrap(struct signature_format *wrapped, const struct signature_format *format,
                           enum wrapping wrapping, struct fault *fault);

/* In all of these the key needs only its domain and its style. */

/*
 * Whether the format goes with the key's curve. `digest` receives the digest that it demands
 * there, such as "SHA1", or NULL if any will do.
 */
bool signature_format_suits(const struct signature_format *format, const struct key *key,
                            const char **digest, struct fault *fault);

/* The octets that R and S each take when they are written side by side. */
size_t signature_width(const struct signature_format *format, const struct key *key);
/* The most that signature_write appends. */
size_t signature_size(const struct signature_format *format, const struct key *key);
/*
 * Room for a signature in any format, wrapped text in UTF-16 included. It exceeds every fixed
 * length: `openssl dgst` drops what lies beyond it, and would hide octets after a signature.
 */
size_t signature_max_size(const struct key *key);

/* Whether S > Q/2. If so, `negated` is Q - S. */
bool signature_is_high(struct nat *negated, const struct key *key,
                       const struct ecdsa_signature *signature);

/* A `positive` format writes the lesser of S and Q - S. */
bool signature_write(const struct signature_format *format, struct buffer *out,
                     const struct key *key, const struct ecdsa_signature *signature,
                     struct fault *fault);

/*
 * Strict. FAULT_SIGNATURE means well formed, but with R or S out of range. Any other fault names
 * the lengths, and the other format whose shape the octets have. A key that has forgotten its LQ
 * takes a dns-ecc signature of any width that an LQ can give.
 */
bool signature_read(const struct signature_format *format, struct ecdsa_signature *signature,
                    const struct key *key, const uint8_t *octets, size_t length,
                    struct fault *fault);

/*
 * Also takes hex or base64 off unasked, and mends other producers' known faults. `repair` says what
 * it mended, or is NULL.
 */
bool signature_read_repairing(const struct signature_format *format,
                              struct ecdsa_signature *signature, const char **repair,
                              const struct key *key, const uint8_t *octets, size_t length,
                              struct fault *fault);

#endif
