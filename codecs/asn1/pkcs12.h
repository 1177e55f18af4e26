/* The keys in a PKCS#12 file (RFC 7292). libcrypto checks and decrypts it, but builds no key. */
#ifndef CODECS_ASN1_PKCS12_H
#define CODECS_ASN1_PKCS12_H

#include "codecs/buffer.h"
#include "codecs/options.h"

/* By the first elements alone. They may have BER's indefinite length. */
bool pkcs12_begins(const uint8_t *octets, size_t length);

/*
 * Gives an empty buffer the file's private keys as PKCS#8, one after the other. Only a file without
 * any gives its certificates instead: beside a key they are its own, and its issuers'.
 */
bool pkcs12_open(struct buffer *structures, const struct buffer *file,
                 const struct codec_options *options, struct fault *fault);

#endif
