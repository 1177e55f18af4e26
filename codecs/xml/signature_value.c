#include "codecs/xml/signature_value.h"

#include "codecs/xml/document.h"
#include "codecs/xml/notation.h"
#include "codecs/xml/sieve.h"

#include <string.h>

static bool take_value(struct buffer *text, const struct xml_outline *outline, struct fault *fault)
{
    if (outline->flaw.rule != FAULT_NONE) {
        *fault = outline->flaw;
        return false;
    }
    const struct xml_text value = xml_value(outline, NODE_SIGNATURE_VALUE);
    if (value.length == 0)
        return xml_refuse(outline, NODE_SIGNATURE_VALUE, fault, FAULT_LENGTH,
                          "the element is empty");
    buffer_append(text, value.start, value.length);
    return buffer_check(text, fault);
}

static bool choose_value(struct buffer *text, struct xml_document *document, size_t index,
                         struct fault *fault)
{
    const struct xml_outline *outline;
    enum scan_result result;
    size_t count = 0, first_line = 0;
    while ((result = xml_document_next(document, &outline, fault)) == SCAN_KEY) {
        const size_t line = outline->elements[NODE_SIGNATURE_VALUE].line;
        if (++count == index)
            return take_value(text, outline, fault);
        if (index > 0)
            continue;
        if (count > 1)
            return fault_set(fault, FAULT_SETTING,
                             "there is more than one SignatureValue, on lines %zu and %zu",
                             first_line, line);
        if (!take_value(text, outline, fault))
            return false;
        first_line = line;
    }
    if (result == SCAN_FAULT)
        return false;
    if (count == 0)
        return fault_set(fault, FAULT_SYNTAX,
                         "the XML holds no SignatureValue in XML Signature's namespace");
    return index == 0 ||
           fault_set(fault, FAULT_SETTING, "there is no SignatureValue %zu: the document holds %zu",
                     index, count);
}

static bool read_document(struct buffer *text, struct source *source, size_t index,
                          struct fault *fault)
{
    struct xml_document *document = xml_document_open(source, XML_SIGNATURE_VALUES, fault);
    const bool read = document != NULL && choose_value(text, document, index, fault);
    xml_document_close(document);
    return read;
}

/* Gives the text its tags back, so that the parser resolves the references in it. */
static bool read_content(struct buffer *text, struct source *source, size_t index,
                         struct fault *fault)
{
    struct buffer element = {0};
    buffer_append_text(&element, "<SignatureValue>");
    bool read = source_read_all(source, &element, XML_MAX_VALUE, fault);
    buffer_append_text(&element, "</SignatureValue>");
    struct memory_input memory = {element.data, element.length};
    struct source *whole = read && buffer_check(&element, fault)
                               ? source_new(source_read_memory, &memory, fault)
                               : NULL;
    read = whole != NULL && read_document(text, whole, index, fault);
    source_free(whole);
    buffer_free(&element);
    return read;
}

bool xml_signature_value(struct buffer *text, struct source *source, size_t index,
                         struct fault *fault)
{
    const uint8_t *head;
    size_t length;
    return source_head(source, &head, &length, fault) &&
           (memchr(head, '<', length) != NULL ? read_document : read_content)(text, source, index,
                                                                              fault);
}
