/* What the fuzz targets share. A failed check aborts, which libFuzzer keeps as a finding. */
#ifndef TEST_FUZZ_SUPPORT_CHECK_H
#define TEST_FUZZ_SUPPORT_CHECK_H

#include "codecs/format.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Default settings, but predefined set 1 is P-256 and set 2 is K-163. They last for ever. */
const struct codec_options *fuzz_options(void);

/* The key must survive a trip through its own format, and through another that can hold it. */
void fuzz_check_key(const struct format *format, const struct key *key,
                    const struct codec_options *options);

/* Scans in one format, or with NULL unasked, and checks the first few keys and every fault. */
void fuzz_read(const struct format *format, const struct codec_options *options,
               const uint8_t *data, size_t size);

/* The same with the curve P-256, containers and bare domains. */
const struct codec_options *fuzz_options_of_command(void);

#endif
