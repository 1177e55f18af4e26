/* BIND's private key files. */
#include "test/fuzz/support/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read(&format_bind, fuzz_options(), data, size);
    return 0;
}
