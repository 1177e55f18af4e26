/* The table of key formats. Decoders, encoders, the command and its help all come from it. */
#ifndef CODECS_FORMAT_H
#define CODECS_FORMAT_H

#include "codecs/buffer.h"
#include "codecs/options.h"

/* Buffered input: see source.h. */
struct source;

enum key_part {
    KEY_PUBLIC,
    KEY_PRIVATE
};

/* An XML document's keys come in this order, and the command prefers the earlier kinds. */
enum key_standing {
    KEY_STATED,
    KEY_OF_LEAF_CERTIFICATE,
    KEY_OF_ISSUER
};

/* What is known of a key before any arithmetic is spent on it. */
struct key_origin {
    size_t line; /* from 1; 0 in a binary format */
    /* Set by a scanner that finds several formats; also with FAULT_NO_KEY, for a real zone. */
    const struct format *format;
    struct key_record record;
    enum key_standing standing;
    size_t unread_certificate; /* with SCAN_END: the line of a leaf that gave no EC key, or 0 */
    /* The key field of DNS algorithm 4, sound or not, until the next key is sought; or NULL. */
    const uint8_t *dns_key;
    size_t dns_key_length;
};

enum scan_result {
    SCAN_KEY,
    SCAN_END,
    SCAN_FAULT
};

/* Finds one format's keys in a stream. Finding is cheap; only `load` validates. */
struct scanner {
    /* The source and the options outlive the state. NULL with a fault. */
    void *(*open)(struct source *source, const struct codec_options *options, struct fault *fault);
    /* `origin` is zeroed before the call. */
    enum scan_result (*next)(void *state, struct key_origin *origin, struct fault *fault);
    /* The key that `next` found last. `key` is empty before the call, and after a failure. */
    bool (*load)(void *state, struct key *key, struct fault *fault);
    void (*close)(void *state);
};

/* What stands around several keys in one file. Each of them then loses its last line feed. */
struct key_set {
    const char *before, *between, *after;
};

struct format {
    const char *name;
    const char *summary;
    bool text;
    bool holds_public;         /* can be written from a public key */
    bool holds_private;        /* can be written with the secret */
    bool holds_many;           /* outputs may follow each other in one file */
    const struct key_set *set; /* NULL unless that is how it holds many */
    /*
     * Cheaply, from the first octets; a text format is also offered each line of a preamble.
     * NULL if the format must be asked for, and for zone files: they are the text that is left.
     */
    bool (*recognise)(const uint8_t *head, size_t length);
    const struct scanner *scanner; /* NULL if only written */
    bool (*write)(struct buffer *out, const struct key *key, enum key_part part,
                  const struct codec_options *options, struct fault *fault);
    /* Whether the output reads back as the negated point. NULL if it never does. */
    bool (*negates)(const struct key *key);
};

extern const struct format format_pem, format_der, format_dns_ecc, format_dns_ecc_rdata,
    format_dns_ecc_key, format_xml, format_tls_compact, format_dnssec, format_bind, format_ds,
    format_xml11, format_tls_scheme, format_point, format_scalar, format_jwk;

/* NULL past the end, or if unknown. Names match in any letter case. */
const struct format *format_at(size_t index);
const struct format *format_find(const char *name);

/* Whether the format is text, or `encoding` makes it so. */
bool format_writes_text(const struct format *format, const struct codec_options *options);

/* Appends the whole key or nothing. FAULT_CANNOT_HOLD gives the reason if the format cannot. */
bool format_write(const struct format *format, struct buffer *out, const struct key *key,
                  enum key_part part, const struct codec_options *options, struct fault *fault);

/* Adds a written key to the `count` in `all`, which is then that key alone or a whole `set`. */
void format_gather(const struct format *format, struct buffer *all, size_t count,
                   const struct buffer *written);

#endif
