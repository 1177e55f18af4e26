/* The check that the tests and the fuzz targets share. It needs no test framework. */
#ifndef TEST_CODECS_ROUND_TRIP_H
#define TEST_CODECS_ROUND_TRIP_H

#include "codecs/format.h"

/*
 * Writes the key in a format that can be read, and reads it back by name and, where the format is
 * recognised, unasked. FAULT_CANNOT_HOLD means that the format declined; any other is a defect.
 */
bool round_trip(const struct format *format, const struct key *key,
                const struct codec_options *options, struct fault *fault);

#endif
