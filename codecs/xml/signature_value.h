/* A signature as XML has it: a SignatureValue, in its document or alone, or that element's text. */
#ifndef CODECS_XML_SIGNATURE_VALUE_H
#define CODECS_XML_SIGNATURE_VALUE_H

#include "codecs/text/source.h"

/*
 * Appends the text of a SignatureValue with its references resolved: of the `index`th, counting
 * from 1, or with 0 of the only one. FAULT_SETTING if that leaves no choice or several.
 */
bool xml_signature_value(struct buffer *text, struct source *source, size_t index,
                         struct fault *fault);

#endif
