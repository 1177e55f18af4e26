/* Private keys under a passphrase, by libcrypto: PKCS#8, and the older headers of RFC 1421. */
#ifndef CODECS_ASN1_ENCRYPTION_H
#define CODECS_ASN1_ENCRYPTION_H

#include "codecs/buffer.h"
#include "codecs/options.h"

/* Each replaces the DER in a secure buffer, and asks the options for the passphrase. */

/* From EncryptedPrivateKeyInfo to PrivateKeyInfo. */
bool pkcs8_decrypt(struct buffer *der, const struct codec_options *options, struct fault *fault);
/* The reverse, with PBES2 as OpenSSL sets it up. */
bool pkcs8_encrypt(struct buffer *der, const EVP_CIPHER *cipher,
                   const struct codec_options *options, struct fault *fault);

/* `dek_info` is the value of a PEM block's DEK-Info header. */
bool pem_decrypt(struct buffer *der, const char *dek_info, const struct codec_options *options,
                 struct fault *fault);
/* Gives the whole PEM block. */
bool pem_encrypt(struct buffer *der, const char *label, const EVP_CIPHER *cipher,
                 const struct codec_options *options, struct fault *fault);

/* Into an empty buffer, which the caller frees, also after a failure. */
bool passphrase_ask(struct buffer *passphrase, const struct codec_options *options,
                    struct fault *fault);

#endif
