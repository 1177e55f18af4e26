/* Replaces malloc and its kin for the whole process, to count blocks and to fail one request. */
#ifndef TEST_ROBUSTNESS_ALLOCATOR_H
#define TEST_ROBUSTNESS_ALLOCATOR_H

#include <stdbool.h>
#include <stddef.h>

/* From here on `fails` sees each request, numbered from 0. NULL ends that. */
void allocator_watch(bool (*fails)(size_t request));

/* Blocks that have been given out and not freed, less a constant. */
long allocator_live_blocks(void);

#endif
