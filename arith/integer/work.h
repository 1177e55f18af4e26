/*
 * Working memory. An operation opens one block on the heap, sized by its domain, and its callees
 * take their temporaries from that. They get the rest by value, so what one takes is free again
 * when it returns. The stack then holds nothing that grows with the field.
 */
#ifndef ARITH_INTEGER_WORK_H
#define ARITH_INTEGER_WORK_H

#include "arith/fault.h"
#include "arith/integer/limbs.h"

struct work {
    limb *next;
#ifdef ECCWIRE_CHECK
    limb *end;
#endif
};

/* What taking this many limbs uses up. Everything taken is aligned for vectors. */
static inline size_t work_span(size_t limbs)
{
    return divide_up(limbs, VECTOR_LIMBS) * VECTOR_LIMBS;
}

/* Not cleared. No size depends on a value, so the checking build's assertion covers them all. */
static inline limb *work_take(struct work *work, size_t limbs)
{
    limb *taken = work->next;
#ifdef ECCWIRE_CHECK
    CHECK(work_span(limbs) <= (size_t)(work->end - taken));
#endif
    work->next += work_span(limbs);
    return taken;
}

static inline limb *work_take_zeros(struct work *work, size_t limbs)
{
    limb *taken = work_take(work, limbs);
    limbs_clear(taken, limbs);
    return taken;
}

struct workspace {
    struct work work;
    void *block;
    size_t limbs;
};

bool workspace_open(struct workspace *space, size_t limbs, struct fault *fault);
/* Wipes the block and gives it back. */
void workspace_close(struct workspace *space);
/* For a block that has held public values only. */
void workspace_close_vartime(struct workspace *space);

/* For a function whose frame its caller will wipe, or that must not add to its caller's. */
#define OWN_FRAME static __attribute__((noinline))

/* Defines a function that clears the stack below its caller, where kernels spill registers. */
#define DEFINE_STACK_WIPER(name, octets)                                                           \
    OWN_FRAME void name(void)                                                                      \
    {                                                                                              \
        uint8_t area[octets];                                                                      \
        wipe(area, sizeof area);                                                                   \
    }

#endif
