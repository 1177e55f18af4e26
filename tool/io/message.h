/* Standard error: faults, notes, and the progress of a long run. */
#ifndef TOOL_IO_MESSAGE_H
#define TOOL_IO_MESSAGE_H

#include "arith/fault.h"

#include <stddef.h>
#include <stdint.h>

/* "eccwire: TEXT [RULE]". */
void message_fault(const struct fault *fault);

/* Whether a fault says nothing of one key, but that the run cannot go on. */
bool fault_ends_run(const struct fault *fault);

/* "eccwire: TEXT". The caller keeps strangers' control codes out of it. */
void message(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The ending for "%zu key%s". */
const char *plural(size_t count);

/* Progress shows only on a terminal, and only from a second after this call. */
void progress_start(void);
/* Cheap enough to call for every record. Both numbers count octets; a total of 0 is unknown. */
void progress_show(const char *activity, uint64_t done, uint64_t total);
void progress_clear(void);

#endif
