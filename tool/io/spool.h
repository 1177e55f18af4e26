/* Octets that pile up in bounded memory: the older ones go to a temporary file without a name. */
#ifndef TOOL_IO_SPOOL_H
#define TOOL_IO_SPOOL_H

#include "codecs/buffer.h"

/* A zeroed struct is empty. */
struct spool {
    bool secret; /* set before the first append: nothing goes to the disk */
    struct buffer recent;
    uint64_t spilled;
    bool has_file;
    int file;
};

bool spool_append(struct spool *spool, const void *data, size_t length, struct fault *fault);
uint64_t spool_length(const struct spool *spool);

/* The range lies within what was appended. */
bool spool_read(const struct spool *spool, uint64_t offset, void *data, size_t length,
                struct fault *fault);

bool spool_write_to(const struct spool *spool, int descriptor, struct fault *fault);
void spool_free(struct spool *spool);

#endif
