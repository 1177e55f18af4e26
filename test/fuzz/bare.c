/* Points and scalars, in binary and wrapped. */
#include "test/fuzz/support/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read(&format_point, fuzz_options_of_command(), data, size);
    fuzz_read(&format_scalar, fuzz_options_of_command(), data, size);
    return 0;
}
