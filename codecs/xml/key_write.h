/* Keys as XML that is valid by the schemas. Only digits and fixed words go into it. */
#ifndef CODECS_XML_KEY_WRITE_H
#define CODECS_XML_KEY_WRITE_H

#include "codecs/format.h"

bool xml_write_rfc4050(struct buffer *out, const struct key *key, enum key_part part,
                       const struct codec_options *options, struct fault *fault);
bool xml_write_dsig11(struct buffer *out, const struct key *key, enum key_part part,
                      const struct codec_options *options, struct fault *fault);

#endif
