/* The rows for xml and xml11. One scanner finds both, so that keys come in document order. */
#include "codecs/text/search.h"
#include "codecs/xml/certificates.h"
#include "codecs/xml/document.h"
#include "codecs/xml/key_read.h"
#include "codecs/xml/key_write.h"
#include "codecs/xml/sieve.h"

#include <openssl/crypto.h>

struct scan {
    const struct codec_options *options;
    struct xml_document *document;
    const struct xml_outline *outline;
    struct xml_certificates certificates;
    bool found, has_key_value;
    bool ended; /* the document, so that the certificates are next */
};

static bool recognise(const uint8_t *head, size_t length)
{
    const struct text text = {head, length};
    const size_t at = text_skip_space(text, 0);
    return text_has_at(text, at, "<") && xml_opens_markup(head + at, length - at);
}

static void close_scan(void *state)
{
    struct scan *scan = state;
    xml_document_close(scan->document);
    xml_certificates_free(&scan->certificates);
    OPENSSL_free(scan);
}

static void *open_scan(struct source *source, const struct codec_options *options,
                       struct fault *fault)
{
    struct scan *scan = OPENSSL_zalloc(sizeof *scan);
    if (scan == NULL) {
        fault_out_of_memory(fault);
        return NULL;
    }
    scan->options = options;
    scan->document = xml_document_open(source, XML_KEYS, fault);
    if (scan->document != NULL)
        return scan;
    close_scan(scan);
    return NULL;
}

static enum scan_result next_key_value(struct scan *scan, struct key_origin *origin,
                                       struct fault *fault)
{
    enum scan_result result;
    while ((result = xml_document_next(scan->document, &scan->outline, fault)) == SCAN_KEY) {
        const struct xml_outline *outline = scan->outline;
        if (outline->root == NODE_CERTIFICATE) {
            if (!xml_certificates_add(&scan->certificates, outline, fault))
                return SCAN_FAULT;
        } else if (!xml_is_other_algorithm(outline)) {
            origin->line = outline->elements[outline->root].line;
            origin->format = outline->dsig11 ? &format_xml11 : &format_xml;
            scan->has_key_value = true;
            break;
        }
    }
    return result;
}

static void explain_absence(const struct scan *scan, struct fault *fault)
{
    const size_t certificate = xml_certificates_unread(&scan->certificates, false);
    const size_t quoted = xml_document_quoted_key(scan->document);
    if (certificate > 0)
        fault_set(fault, FAULT_NO_KEY,
                  "line %zu, X509Certificate: the key is not an elliptic-curve key, and no "
                  "issuer's key is taken in its place",
                  certificate);
    else if (quoted > 0)
        fault_set(fault, FAULT_NO_KEY,
                  "the XML has no ECDSAKeyValue or other key element; line %zu names one in mere "
                  "text, as in a CDATA section or with &lt; for <: save that text by itself",
                  quoted);
    else
        fault_set(fault, FAULT_NO_KEY,
                  "the XML holds no elliptic-curve key: no ECDSAKeyValue, ECKeyValue, "
                  "DEREncodedKeyValue or X509Certificate of one, in XML Signature's namespaces");
}

static enum scan_result next_certificate(struct scan *scan, struct key_origin *origin,
                                         struct fault *fault)
{
    /* A broken certificate may be the signer's, but it does not spoil a document's key values. */
    struct xml_certificates *certificates = &scan->certificates;
    if (certificates->overflowed && !scan->has_key_value) {
        fault_set(fault, FAULT_LIMIT, "the certificates' keys are over the limit of 8 MiB");
        return SCAN_FAULT;
    }
    if (xml_certificates_next(certificates, !scan->has_key_value, origin))
        return SCAN_KEY;
    origin->unread_certificate = xml_certificates_unread(certificates, scan->has_key_value);
    if (scan->found)
        return SCAN_END;
    explain_absence(scan, fault);
    return SCAN_FAULT;
}

static enum scan_result next_key(void *state, struct key_origin *origin, struct fault *fault)
{
    struct scan *scan = state;
    enum scan_result result = scan->ended ? SCAN_END : next_key_value(scan, origin, fault);
    if (result == SCAN_END) {
        if (!scan->ended)
            xml_certificates_order(&scan->certificates);
        scan->ended = true;
        result = next_certificate(scan, origin, fault);
    }
    scan->found |= result == SCAN_KEY;
    return result;
}

static bool load_key(void *state, struct key *key, struct fault *fault)
{
    const struct scan *scan = state;
    return scan->ended ? xml_certificates_load(&scan->certificates, key, scan->options, fault)
                       : xml_read_key(key, scan->outline, scan->options, fault);
}

static const struct scanner scanner = {open_scan, next_key, load_key, close_scan};

const struct format format_xml = {
    .name = "xml",
    .summary =
        "RFC 4050 ECDSAKeyValue, alone or anywhere in a document; X509Certificate is read too",
    .text = true,
    .holds_public = true,
    .recognise = recognise,
    .scanner = &scanner,
    .write = xml_write_rfc4050,
};

const struct format format_xml11 = {
    .name = "xml11",
    .summary = "XML Signature 1.1 ECKeyValue; DEREncodedKeyValue is read too",
    .text = true,
    .holds_public = true,
    .recognise = recognise,
    .scanner = &scanner,
    .write = xml_write_dsig11,
};
