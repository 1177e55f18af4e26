/* A command's result. Nothing reaches its destination before output_finish. */
#ifndef TOOL_IO_OUTPUT_H
#define TOOL_IO_OUTPUT_H

#include "tool/io/spool.h"

struct output {
    const char *path;   /* NULL or "-" for standard output */
    bool binary;        /* refused by a terminal */
    struct spool spool; /* if it is secret, a file gets mode 0600 */
};

/* Moves the buffer's contents to the output. */
bool output_take(struct output *output, struct buffer *piece, struct fault *fault);

/* From now on, only another private key may replace this file. */
void output_protect(int descriptor);

/*
 * Delivers the output if `succeeded`, and frees it in any case. A regular file is replaced in one
 * step, at the end of any symbolic links. Devices, pipes and /dev/fd/N are written as they are.
 */
bool output_finish(struct output *output, bool succeeded, struct fault *fault);

#endif
