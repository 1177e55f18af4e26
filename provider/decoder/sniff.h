/* Whether input is what libcrypto reads by itself, by looking no further than libcrypto would. */
#ifndef PROVIDER_DECODER_SNIFF_H
#define PROVIDER_DECODER_SNIFF_H

#include "codecs/asn1/der.h"
#include "provider/decoder/stream.h"

enum input_kind {
    INPUT_DER,       /* strictly: a compact point passes for it with a chance of about 2^-30 */
    INPUT_PEM,       /* with a BEGIN line at the margin, in the first 64 KiB */
    INPUT_MICROSOFT, /* MSBLOB or PVK */
    INPUT_EMPTY,
    INPUT_OTHER
};

/* The first block of PEM. */
struct pem_block {
    enum der_structure label; /* what it claims to be */
    struct buffer der;        /* empty unless it is a key in the clear, and not broken */
    bool irregular;           /* it has blank or indented lines, which libcrypto may not read */
};

/*
 * Reads from the stream's start, and leaves it anywhere, but after the BEGIN line of a certificate.
 * For PEM it fills a zeroed block, but decodes a regular one only with `decode_all`.
 */
enum input_kind sniff(struct stream *stream, struct pem_block *block, bool decode_all);

/* Leaves the stream where a reader of PEM does: after the first block, or else at the end. */
void sniff_past_block(struct stream *stream);

/* Whether the first block is a key of any type. */
bool sniff_pem_key_next(struct stream *stream);

/* These read the whole stream: whether it has a BEGIN line at the margin, and several keys. */
bool sniff_any_pem(struct stream *stream);
bool sniff_several_pem_keys(struct stream *stream);

#endif
