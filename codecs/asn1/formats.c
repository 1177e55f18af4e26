/* The rows `pem` and `der`, and `tls-scheme`, which is PEM under another algorithm. */
#include "codecs/asn1/armour.h"
#include "codecs/asn1/encryption.h"
#include "codecs/asn1/tlv.h"
#include "codecs/text/source.h"

#include <openssl/crypto.h>

enum {
    /* No key's SEQUENCE is shorter, and no DNS key that begins with 30 is long enough. */
    LEAST_DER_SIZE = 28
};

struct scan {
    struct source *source;
    const struct codec_options *options;
    struct armour armour;
    struct buffer der; /* of the key that was found last */
    size_t line;       /* where its block begins */
    bool done;
};

static void *open_scan(struct source *source, const struct codec_options *options,
                       struct fault *fault)
{
    struct scan *scan = OPENSSL_zalloc(sizeof *scan);
    if (scan == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    scan->source = source;
    scan->options = options;
    return scan;
}

static void close_scan(void *state)
{
    struct scan *scan = state;
    armour_clear(&scan->armour);
    buffer_free(&scan->der);
    OPENSSL_free(scan);
}

static enum der_structure structure_of(const struct buffer *der)
{
    return der_identify(der->data, der->length).structure;
}

/* Only decryption shows a key's algorithm, so it belongs to finding. */
static bool decrypt(struct scan *scan, struct fault *fault)
{
    if (scan->armour.dek_info[0] != '\0')
        return pem_decrypt(&scan->der, scan->armour.dek_info, scan->options, fault);
    return structure_of(&scan->der) != DER_ENCRYPTED ||
           pkcs8_decrypt(&scan->der, scan->options, fault);
}

static bool holds_key(const struct buffer *der)
{
    const enum der_structure structure = structure_of(der);
    return structure != DER_FOREIGN && structure != DER_PARAMETERS;
}

/* Another algorithm's key is passed over, but not a block that is no DER at all. */
static bool check_whole(const struct buffer *der, struct fault *fault)
{
    struct tlv in = {der->data, der->length, 0};
    return tlv_next_is(&in, TLV_OID) || tlv_skip(&in, TLV_SEQUENCE, "the DER", fault);
}

static enum scan_result next_block(struct scan *scan, struct fault *fault)
{
    armour_clear(&scan->armour);
    while (scan->armour.state != ARMOUR_COMPLETE) {
        struct source_line line;
        if (!source_read_line(scan->source, &line, fault))
            return SCAN_FAULT;
        if (line.text == NULL && scan->armour.state == ARMOUR_OUTSIDE)
            return SCAN_END;
        if (line.text == NULL) {
            fault_set(fault, FAULT_TRUNCATED, "line %zu: the %s has no END line", scan->line,
                      scan->armour.label);
            return SCAN_FAULT;
        }
        if (scan->armour.state == ARMOUR_OUTSIDE)
            scan->line = line.number;
        if (!armour_read_line(&scan->armour, line.text, line.length, line.starts, fault)) {
            fault_locate(fault, "line %zu", line.number);
            return SCAN_FAULT;
        }
    }
    return SCAN_KEY;
}

static enum scan_result next_in_pem(void *state, struct key_origin *origin, struct fault *fault)
{
    struct scan *scan = state;
    do {
        buffer_free(&scan->der);
        const enum scan_result result = next_block(scan, fault);
        if (result != SCAN_KEY)
            return result;
        if (!armour_decode(&scan->armour, &scan->der, fault) || !decrypt(scan, fault) ||
            !check_whole(&scan->der, fault)) {
            fault_locate(fault, "line %zu", scan->line);
            return SCAN_FAULT;
        }
    } while (!holds_key(&scan->der));
    tlv_trim(&scan->der); /* a certificate's trust settings, or a token's padding */
    origin->line = scan->line;
    return SCAN_KEY;
}

static enum scan_result next_in_der(void *state, struct key_origin *origin, struct fault *fault)
{
    (void)origin;
    struct scan *scan = state;
    const uint8_t *head = NULL;
    size_t length = 0;
    if (scan->done)
        return SCAN_END;
    scan->done = true;
    if (!source_head(scan->source, &head, &length, fault))
        return SCAN_FAULT;
    scan->der.secure = length < SOURCE_HEAD_SIZE; /* what is longer is no private key */
    if (!source_read_all(scan->source, &scan->der, DER_CERTIFICATE_LIMIT, fault) ||
        !check_whole(&scan->der, fault) || !decrypt(scan, fault))
        return SCAN_FAULT;
    return holds_key(&scan->der) ? SCAN_KEY : SCAN_END;
}

static bool load(void *state, struct key *key, struct fault *fault)
{
    const struct scan *scan = state;
    if (der_read(key, scan->der.data, scan->der.length, scan->options, fault))
        return true;
    return scan->line > 0 && fault_locate(fault, "line %zu", scan->line);
}

static bool recognise_pem(const uint8_t *head, size_t length)
{
    return armour_opens((const char *)head, length);
}

static bool recognise_der(const uint8_t *head, size_t length)
{
    struct tlv in = {head, length, 0};
    const size_t size = tlv_size(head, length);
    return (size == length || size >= LEAST_DER_SIZE) && tlv_enter(&in, TLV_SEQUENCE) &&
           (tlv_next_is(&in, TLV_INTEGER) || tlv_next_is(&in, TLV_SEQUENCE));
}

static struct der_kind kind_of(enum key_part part, const struct der_scheme *scheme)
{
    return (struct der_kind){part == KEY_PRIVATE ? DER_PKCS8 : DER_PUBLIC, scheme};
}

static bool write_der(struct buffer *out, const struct key *key, enum key_part part,
                      const struct codec_options *options, struct fault *fault)
{
    return der_write(out, key, kind_of(part, NULL), options->params, fault);
}

static bool write_block(struct buffer *out, const struct key *key, struct der_kind kind,
                        enum params_choice params, struct fault *fault)
{
    struct buffer der = {.secure = kind.structure == DER_PKCS8};
    const bool written = der_write(&der, key, kind, params, fault);
    if (written)
        armour_write(out, kind.structure, &der);
    buffer_free(&der);
    return written && buffer_check(out, fault);
}

static bool write_pem(struct buffer *out, const struct key *key, enum key_part part,
                      const struct codec_options *options, struct fault *fault)
{
    return write_block(out, key, kind_of(part, NULL), options->params, fault);
}

static bool write_scheme(struct buffer *out, const struct key *key, enum key_part part,
                         const struct codec_options *options, struct fault *fault)
{
    const struct der_scheme *scheme = der_scheme_of(key->domain);
    if (scheme == NULL)
        return fault_set(fault, FAULT_CANNOT_HOLD,
                         "the compact signature schemes are for P-256, P-384 and P-521 only");
    return write_block(out, key, kind_of(part, scheme), options->params, fault);
}

static const struct scanner pem_scanner = {open_scan, next_in_pem, load, close_scan};
static const struct scanner der_scanner = {open_scan, next_in_der, load, close_scan};

const struct format format_pem = {
    .name = "pem",
    .summary = "SubjectPublicKeyInfo or PKCS#8; SEC 1 keys and certificates are read too",
    .text = true,
    .holds_public = true,
    .holds_private = true,
    .holds_many = true,
    .recognise = recognise_pem,
    .scanner = &pem_scanner,
    .write = write_pem,
};

const struct format format_der = {
    .name = "der",
    .summary = "the same in binary",
    .holds_public = true,
    .holds_private = true,
    .recognise = recognise_der,
    .scanner = &der_scanner,
    .write = write_der,
};

const struct format format_tls_scheme = {
    .name = "tls-scheme",
    .summary = "PEM of a key for a compact TLS signature scheme",
    .text = true,
    .holds_public = true,
    .holds_private = true,
    .holds_many = true,
    .write = write_scheme,
};
