/* From a key element's outline to a validated key. */
#ifndef CODECS_XML_KEY_READ_H
#define CODECS_XML_KEY_READ_H

#include "codecs/options.h"
#include "codecs/xml/outline.h"

/* Whether this is a DEREncodedKeyValue that holds no public EC key. Does no arithmetic. */
bool xml_is_other_algorithm(const struct xml_outline *outline);

/* `key` is empty before the call, and after a failure. */
bool xml_read_key(struct key *key, const struct xml_outline *outline,
                  const struct codec_options *options, struct fault *fault);

#endif
