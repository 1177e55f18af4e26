/* Compact points. */
#include "test/fuzz/support/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read(&format_tls_compact, fuzz_options(), data, size);
    return 0;
}
