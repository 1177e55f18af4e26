/* Finds the key elements in a stream of XML, in bounded memory and linear time. */
#ifndef CODECS_XML_DOCUMENT_H
#define CODECS_XML_DOCUMENT_H

#include "codecs/format.h"
#include "codecs/xml/outline.h"

struct xml_document;

/* The source outlives the document. NULL with a fault. */
struct xml_document *xml_document_open(struct source *source, struct fault *fault);

/* Parses up to the end of the next key. Its outline is valid until the next call. */
enum scan_result xml_document_next(struct xml_document *document,
                                   const struct xml_outline **outline, struct fault *fault);

void xml_document_close(struct xml_document *document); /* NULL is allowed */

#endif
