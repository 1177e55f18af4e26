/* The rows for xml and xml11. One scanner finds both, so that keys come in document order. */
#include "codecs/xml/document.h"
#include "codecs/xml/load.h"
#include "codecs/xml/sieve.h"
#include "codecs/xml/write.h"

#include <openssl/crypto.h>

struct scan {
    const struct codec_options *options;
    struct xml_document *document;
    const struct xml_outline *outline;
    bool found;
};

static bool recognise(const uint8_t *head, size_t length)
{
    size_t at = 0;
    while (at < length && xml_is_space((char)head[at]))
        at++;
    return at < length && head[at] == '<';
}

static void close_scan(void *state)
{
    struct scan *scan = state;
    xml_document_close(scan->document);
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
    scan->document = xml_document_open(source, fault);
    if (scan->document != NULL)
        return scan;
    close_scan(scan);
    return NULL;
}

static enum scan_result next_key(void *state, struct key_origin *origin, struct fault *fault)
{
    struct scan *scan = state;
    enum scan_result result;
    do
        result = xml_document_next(scan->document, &scan->outline, fault);
    while (result == SCAN_KEY && xml_is_other_algorithm(scan->outline));

    if (result == SCAN_END && !scan->found) {
        fault_set(fault, FAULT_NO_KEY,
                  "the XML holds no elliptic-curve key: no ECDSAKeyValue, ECKeyValue or "
                  "DEREncodedKeyValue of one, in XML Signature's namespaces");
        return SCAN_FAULT;
    }
    if (result == SCAN_KEY) {
        scan->found = true;
        origin->line = scan->outline->elements[scan->outline->root].line;
        origin->format = scan->outline->dsig11 ? &format_xml11 : &format_xml;
    }
    return result;
}

static bool load_key(void *state, struct key *key, struct fault *fault)
{
    const struct scan *scan = state;
    return xml_load(key, scan->outline, scan->options, fault);
}

static const struct scanner scanner = {open_scan, next_key, load_key, close_scan};

const struct format format_xml = {
    .name = "xml",
    .summary = "RFC 4050 ECDSAKeyValue, alone or anywhere in a document",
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
