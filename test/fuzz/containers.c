/* Certificate requests, bare parameters, and PKCS#12 that needs no passphrase. */
#include "test/fuzz/support/check.h"

#include <openssl/provider.h>

/* Without any digest, no iteration count in the input can keep the run busy. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static OSSL_PROVIDER *nothing;
    if (nothing == NULL)
        nothing = OSSL_PROVIDER_load(NULL, "null");
    fuzz_read(size > 0 && data[0] == 0x30 ? &format_der : &format_pem, fuzz_options_of_command(),
              data, size);
    return 0;
}
