/* The rows `pem` and `der`, and `tls-scheme`, which is PEM under another algorithm. */
#include "codecs/asn1/armour.h"
#include "codecs/asn1/certificate.h"
#include "codecs/asn1/encryption.h"
#include "codecs/asn1/pkcs12.h"
#include "codecs/find/lookalike.h"
#include "codecs/format.h"
#include "codecs/text/source.h"

#include <openssl/crypto.h>
#include <string.h>

enum {
    /* No key's SEQUENCE is shorter, and no DNS key that begins with 30 is long enough. */
    LEAST_DER_SIZE = 28
};

struct scan {
    struct source *source;
    const struct codec_options *options;
    struct armour armour;
    struct buffer der;        /* of the key that was found last */
    size_t line;              /* where its block begins */
    struct buffer contents;   /* of a PKCS#12 file */
    size_t taken;             /* of those octets */
    struct buffer parameters; /* the first, and the line of their block */
    size_t parameters_line;
    struct fault passed_over; /* what to say if no key is found */
    bool begun, found;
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
    buffer_free(&scan->contents);
    buffer_free(&scan->parameters);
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

/* Leaves a request's SubjectPublicKeyInfo in place of the request. */
static bool take_request(struct scan *scan)
{
    struct buffer *der = &scan->der;
    struct tlv in = {der->data, der->length, 0};
    struct fault ignored;
    if (!tlv_enter(&in, TLV_SEQUENCE) || !certificate_request_find_key(&in, &ignored) ||
        der_identify(in.octets, in.length).structure != DER_PUBLIC)
        return false;
    if (!scan->options->containers)
        return fault_set(&scan->passed_over, FAULT_NO_KEY,
                         "the input is a certificate request: `openssl req -pubkey` or `eccwire "
                         "convert` takes its key out");
    memmove(der->data, in.octets, in.length);
    der->length = in.length;
    tlv_trim(der);
    return true;
}

static bool holds_key(struct scan *scan)
{
    const enum der_structure structure = structure_of(&scan->der);
    if (structure == DER_PARAMETERS && scan->parameters.length == 0) {
        buffer_append(&scan->parameters, scan->der.data, scan->der.length);
        scan->parameters_line = scan->line;
    }
    const bool holds = structure == DER_FOREIGN ? take_request(scan) : structure != DER_PARAMETERS;
    scan->found |= holds;
    return holds;
}

/* Parameters count only where there is no key: `openssl ecparam -genkey` writes both. */
static enum scan_result finish(struct scan *scan, struct key_origin *origin, struct fault *fault)
{
    if (scan->found)
        return SCAN_END;
    if (!buffer_check(&scan->parameters, fault))
        return SCAN_FAULT;
    if (scan->parameters.length > 0 && scan->options->bare_domain) {
        buffer_free(&scan->der);
        scan->der = scan->parameters;
        scan->parameters = (struct buffer){0};
        origin->line = scan->line = scan->parameters_line;
        scan->found = true;
        return SCAN_KEY;
    }
    if (scan->parameters.length > 0)
        fault_set(&scan->passed_over, FAULT_NO_KEY,
                  "the input holds no elliptic-curve key, only a domain's parameters: `eccwire "
                  "keygen --like` makes a key on them");
    *fault = scan->passed_over;
    return fault->rule != FAULT_NONE ? SCAN_FAULT : SCAN_END;
}

static void note_other_label(struct scan *scan)
{
    const char *label = scan->armour.other_label;
    char line[sizeof ARMOUR_BEGIN + ARMOUR_LINE_SIZE] = ARMOUR_BEGIN;
    if (label[0] == '\0' || scan->found)
        return;
    memcpy(line + strlen(line), label, ARMOUR_LINE_SIZE);
    if (!lookalike_explain_marks(&scan->passed_over,
                                 (struct text){(const uint8_t *)line, strlen(line)}))
        fault_set(&scan->passed_over, FAULT_NO_KEY,
                  "the input, read as pem, holds no elliptic-curve key: it has the label \"%s\", "
                  "not PUBLIC KEY, PRIVATE KEY, EC PRIVATE KEY or CERTIFICATE",
                  label);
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
        if (line.text == NULL && scan->armour.state == ARMOUR_OUTSIDE) {
            note_other_label(scan);
            return SCAN_END;
        }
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
            return result == SCAN_END ? finish(scan, origin, fault) : result;
        if (!armour_decode(&scan->armour, &scan->der, fault) || !decrypt(scan, fault) ||
            !check_whole(&scan->der, fault)) {
            fault_locate(fault, "line %zu", scan->line);
            return SCAN_FAULT;
        }
    } while (!holds_key(scan));
    tlv_trim(&scan->der); /* a certificate's trust settings, or a token's padding */
    origin->line = scan->line;
    return SCAN_KEY;
}

static bool read_der(struct scan *scan, struct fault *fault)
{
    const struct buffer *der = &scan->der;
    const uint8_t *head = NULL;
    size_t length = 0;
    if (!source_head(scan->source, &head, &length, fault))
        return false;
    const bool pkcs12 = pkcs12_begins(head, length);
    if (pkcs12 && !scan->options->containers)
        return fault_set(fault, FAULT_NO_KEY,
                         "the input is PKCS#12: `openssl pkcs12` or `eccwire convert` takes its "
                         "key out");
    scan->der.secure = length < SOURCE_HEAD_SIZE; /* what is longer is no private key */
    if (!source_read_all(scan->source, &scan->der, DER_CERTIFICATE_LIMIT, fault))
        return false;
    if (pkcs12)
        return pkcs12_open(&scan->contents, der, scan->options, fault);
    if (!check_whole(der, fault) || !decrypt(scan, fault))
        return false;
    if (structure_of(der) == DER_FOREIGN)
        lookalike_explain_signature(&scan->passed_over, (struct text){der->data, der->length});
    return true;
}

static enum scan_result next_in_der(void *state, struct key_origin *origin, struct fault *fault)
{
    struct scan *scan = state;
    if (!scan->begun) {
        scan->begun = true;
        if (!read_der(scan, fault))
            return SCAN_FAULT;
        if (holds_key(scan))
            return SCAN_KEY;
    }
    while (scan->taken < scan->contents.length) {
        const uint8_t *next = scan->contents.data + scan->taken;
        const size_t size = tlv_size(next, scan->contents.length - scan->taken);
        scan->taken += size;
        buffer_free(&scan->der);
        scan->der.secure = scan->contents.secure;
        buffer_append(&scan->der, next, size);
        if (!buffer_check(&scan->der, fault))
            return SCAN_FAULT;
        if (holds_key(scan))
            return SCAN_KEY;
    }
    return finish(scan, origin, fault);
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
    if (pkcs12_begins(head, length))
        return true;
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
