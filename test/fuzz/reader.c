/* Recognition, text encodings and preambles, and whatever they lead to. */
#include "test/fuzz/support/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read(NULL, fuzz_options(), data, size);
    return 0;
}
