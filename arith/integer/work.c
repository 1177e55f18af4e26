#include "arith/integer/work.h"

#include <stdlib.h>

/* Aligned by hand, because aligned_alloc splits and frees two more blocks each time. */
bool workspace_open(struct workspace *space, size_t limbs, struct fault *fault)
{
    uint8_t *block = malloc(limbs * sizeof(limb) + VECTOR_OCTETS);
    if (block == NULL) {
        fault_out_of_memory(fault);
        return false;
    }
    space->block = block;
    space->limbs = limbs;
    space->work.next = (limb *)(void *)(block + VECTOR_OCTETS - (uintptr_t)block % VECTOR_OCTETS);
#ifdef ECCWIRE_CHECK
    space->work.end = space->work.next + limbs;
#endif
    return true;
}

void workspace_close(struct workspace *space)
{
    wipe(space->work.next, space->limbs * sizeof(limb));
    workspace_close_vartime(space);
}

void workspace_close_vartime(struct workspace *space)
{
    free(space->block);
}
