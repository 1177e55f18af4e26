#include "provider/ecdsa/entropy.h"

#include "arith/taint.h"

#include <openssl/rand.h>

bool random_draw(OSSL_LIB_CTX *libctx, uint8_t *octets, size_t length, struct fault *fault)
{
    if (RAND_priv_bytes_ex(libctx, octets, length, 0) != 1)
        return fault_set(fault, FAULT_LIBCRYPTO, "the random generator failed");
    classify(octets, length);
    return true;
}
