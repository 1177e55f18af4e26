/* The parts of `eccwire show`'s report. Each adds members to the object that is open. */
#ifndef TOOL_SHOW_EXPLAIN_H
#define TOOL_SHOW_EXPLAIN_H

#include "codecs/format.h"
#include "tool/show/report.h"

/* The DNS record that a key stands in, if any. */
void explain_record(struct report *report, const struct key_record *record);

/*
 * Its domain and its strength; if it has a point, that and the formats that can hold it. Never its
 * secret. False only with a fault that ends the run.
 */
bool explain_key(struct report *report, const struct key *key, const struct codec_options *options,
                 struct fault *fault);

/* The octets of an algorithm 4 key, parameter by parameter, as far as they can be cut. */
void explain_layout(struct report *report, const uint8_t *octets, size_t length);

#endif
