/* Both XML formats. The seeds add DOCTYPEs, dialects and XML Signature 1.1 to the vectors. */
#include "test/fuzz/support/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct codec_options options = *fuzz_options();
    options.curve = named_curve_find("P-256");
    options.params = size % 2 == 0 ? PARAMS_DEFAULT : PARAMS_EXPLICIT;
    fuzz_read(&format_xml, &options, data, size);
    return 0;
}
