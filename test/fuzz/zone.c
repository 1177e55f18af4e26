/* Master files and dig's output. The seeds have every spelling of a record. */
#include "test/fuzz/support/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read(&format_dnssec, fuzz_options(), data, size);
    return 0;
}
