/* JSON: as JWKs alone, and with the keys in its strings. */
#include "test/fuzz/support/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read(&format_jwk, fuzz_options(), data, size);
    fuzz_read(NULL, fuzz_options_of_command(), data, size);
    return 0;
}
