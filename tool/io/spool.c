#include "tool/io/spool.h"

#include "tool/io/input.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MEMORY_OCTETS = 2 << 20,
    COPY_OCTETS = 64 << 10
};

static bool write_all(int descriptor, const uint8_t *data, size_t length)
{
    while (length > 0) {
        const ssize_t count = write(descriptor, data, length);
        if (count >= 0) {
            data += count;
            length -= (size_t)count;
        } else if (errno == EAGAIN) { /* the caller's pipe does not block */
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        } else {
            return false;
        }
    }
    return true;
}

static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder != NULL && *folder != '\0' ? folder : "/tmp";
}

static bool refuse_temporary(struct fault *fault)
{
    char label[PATH_LABEL_SIZE];
    const char *reason = strerror(errno);
    path_label(label, temporary_folder());
    return fault_set(fault, FAULT_IO, "a temporary file in %s (set by TMPDIR): %s", label, reason);
}

static bool spill(struct spool *spool, struct fault *fault)
{
    if (!spool->has_file) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/eccwire.XXXXXX", temporary_folder());
        spool->file = mkstemp(path);
        if (spool->file < 0)
            return refuse_temporary(fault);
        spool->has_file = true;
        unlink(path);
    }
    if (!write_all(spool->file, spool->recent.data, spool->recent.length))
        return refuse_temporary(fault);
    spool->spilled += spool->recent.length;
    spool->recent.length = 0;
    return true;
}

bool spool_append(struct spool *spool, const void *data, size_t length, struct fault *fault)
{
    if (!spool->secret && spool->recent.length >= MEMORY_OCTETS && !spill(spool, fault))
        return false;
    buffer_append(&spool->recent, data, length);
    return buffer_check(&spool->recent, fault);
}

uint64_t spool_length(const struct spool *spool)
{
    return spool->spilled + spool->recent.length;
}

bool spool_read(const struct spool *spool, uint64_t offset, void *data, size_t length,
                struct fault *fault)
{
    uint8_t *next = data;
    while (length > 0 && offset < spool->spilled) {
        const ssize_t count = pread(spool->file, next, length, (off_t)offset);
        if (count <= 0)
            return refuse_temporary(fault);
        next += count;
        offset += (size_t)count;
        length -= (size_t)count;
    }
    if (length > 0)
        memcpy(next, spool->recent.data + (offset - spool->spilled), length);
    return true;
}

bool spool_write_to(const struct spool *spool, int descriptor, struct fault *fault)
{
    uint8_t piece[COPY_OCTETS];
    bool written = true;
    for (uint64_t offset = 0; written && offset < spool->spilled; offset += sizeof piece) {
        const uint64_t left = spool->spilled - offset;
        const size_t length = left < sizeof piece ? (size_t)left : sizeof piece;
        if (!spool_read(spool, offset, piece, length, fault))
            return false;
        written = write_all(descriptor, piece, length);
    }
    return (written && write_all(descriptor, spool->recent.data, spool->recent.length)) ||
           fault_set(fault, FAULT_IO, "%s", strerror(errno));
}

void spool_free(struct spool *spool)
{
    if (spool->has_file)
        close(spool->file);
    buffer_free(&spool->recent);
    *spool = (struct spool){0};
}
