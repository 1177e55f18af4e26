/* XML keys and signatures. The seeds add DOCTYPEs, dialects and certificates to the vectors. */
#include "codecs/xml/signature_value.h"
#include "test/fuzz/support/check.h"

#include <stdlib.h>

/* There is either a text or a fault. */
static void find_signature(const uint8_t *data, size_t size)
{
    struct fault fault = {0};
    struct buffer text = {0};
    struct memory_input input = {data, size};
    struct source *source = source_new(source_read_memory, &input, &fault);
    if (source == NULL ||
        (xml_signature_value(&text, source, size % 3, &fault) ? text.length == 0
                                                              : fault.rule == FAULT_NONE))
        abort();
    source_free(source);
    buffer_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct codec_options options = *fuzz_options();
    options.curve = named_curve_find("P-256");
    options.params = size % 2 == 0 ? PARAMS_DEFAULT : PARAMS_EXPLICIT;
    fuzz_read(&format_xml, &options, data, size);
    find_signature(data, size);
    return 0;
}
