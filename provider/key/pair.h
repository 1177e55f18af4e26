/*
 * Whether a key's halves belong together. Readers and key generation see to that, but a program may
 * import any two halves, and libcrypto does so with a key that its own reader took after we refused
 * it. As in OpenSSL, the import succeeds, and EVP_PKEY_pairwise_check tells the program.
 */
#ifndef PROVIDER_KEY_PAIR_H
#define PROVIDER_KEY_PAIR_H

#include "provider/key/pkey.h"

/* After a half was given from outside. */
void pair_doubt(struct pkey *pkey);

/* Before the secret is used. Costs one multiplication in the life of a doubted key, else nothing.
 */
bool pair_confirm(struct pkey *pkey, struct fault *fault);

#endif
