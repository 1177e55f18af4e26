/* Whether input is what libcrypto reads by itself: DER, or PEM with its BEGIN line at the margin.
 */
#ifndef PROVIDER_DECODER_SNIFF_H
#define PROVIDER_DECODER_SNIFF_H

#include "codecs/asn1/der.h"
#include "provider/coder/stream.h"

enum {
    SNIFF_LINE_SIZE = 256
};

/* Strict enough that a compact point passes for DER with a chance of about 2^-30. */
bool sniff_der(const struct stream *stream);

/* Reads up to the end of the next BEGIN line, but gives up after `limit` octets. */
bool sniff_pem(const struct stream *stream, size_t limit, char line[SNIFF_LINE_SIZE]);

/*
 * After that line: reads the block to its end, if it may be a key in the clear, and gives an empty
 * buffer its DER. False for any other block, and for one that is broken.
 */
bool sniff_block(const struct stream *stream, char line[SNIFF_LINE_SIZE], struct buffer *der);

#endif
