/* Finds the elements that are sought in a stream of XML, in bounded memory and linear time. */
#ifndef CODECS_XML_DOCUMENT_H
#define CODECS_XML_DOCUMENT_H

#include "codecs/format.h"
#include "codecs/xml/outline.h"

struct xml_document;

enum xml_sought {
    XML_KEYS, /* key values and certificates */
    XML_SIGNATURE_VALUES
};

/* The source outlives the document. NULL with a fault. */
struct xml_document *xml_document_open(struct source *source, enum xml_sought sought,
                                       struct fault *fault);

/* Parses up to the end of the next such element. Its outline is valid until the next call. */
enum scan_result xml_document_next(struct xml_document *document,
                                   const struct xml_outline **outline, struct fault *fault);

/* The first line so far where a key element's name stood as mere text, or 0. */
size_t xml_document_quoted_key(const struct xml_document *document);

void xml_document_close(struct xml_document *document); /* NULL is allowed */

#endif
