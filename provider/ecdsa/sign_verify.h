/*
 * ECDSA on a digest, by the rules of a signature format. No provider API: the command calls this
 * too. The caller has asked signature_format_suits, and reads or writes the signature's octets.
 */
#ifndef PROVIDER_ECDSA_SIGN_VERIFY_H
#define PROVIDER_ECDSA_SIGN_VERIFY_H

#include "codecs/signature/formats.h"
#include "provider/ecdsa/nonce.h"

bool sign_digest(const struct signature_format *format, struct ecdsa_signature *signature,
                 const struct key *key, const uint8_t *digest, size_t digest_length,
                 const struct nonce_source *source, struct fault *fault);

/* FAULT_MISMATCH if the signature is simply not this key's on this digest. `memo` is kept beside a
 * key that may verify again, or NULL. */
bool verify_digest(const struct signature_format *format, const struct ecdsa_signature *signature,
                   const struct key *key, struct ecdsa_key_memo *memo, const uint8_t *digest,
                   size_t digest_length, struct fault *fault);

#endif
