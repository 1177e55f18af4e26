#include "test/robustness/allocator.h"

#include <errno.h>
#include <stdlib.h>

/* glibc's allocator under its second names. */
void *real_malloc(size_t size) __asm__("__libc_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *real_realloc(void *block, size_t size) __asm__("__libc_realloc");
void *real_memalign(size_t alignment, size_t size) __asm__("__libc_memalign");
void real_free(void *block) __asm__("__libc_free");

#define EXPORTED __attribute__((visibility("default")))

static bool (*watcher)(size_t);
static size_t requests;
static long live;

void allocator_watch(bool (*fails)(size_t request))
{
    watcher = fails;
    requests = 0;
}

long allocator_live_blocks(void)
{
    return live;
}

static bool refuse(void)
{
    if (watcher == NULL || !watcher(requests++))
        return false;
    errno = ENOMEM;
    return true;
}

static void *counted(void *block)
{
    live += block != NULL;
    return block;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved */
EXPORTED void *malloc(size_t size)
{
    return refuse() ? NULL : counted(real_malloc(size));
}

EXPORTED void *calloc(size_t count, size_t size)
{
    return refuse() ? NULL : counted(real_calloc(count, size));
}

EXPORTED void *aligned_alloc(size_t alignment, size_t size)
{
    return refuse() ? NULL : counted(real_memalign(alignment, size));
}

EXPORTED void *realloc(void *block, size_t size)
{
    if (block == NULL)
        return malloc(size);
    return refuse() ? NULL : real_realloc(block, size);
}

EXPORTED void free(void *block)
{
    live -= block != NULL;
    real_free(block);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
