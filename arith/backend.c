/* The portable back end, and the way to the others. */
#include "arith/kernels.h"

/* The Makefile says whether a folder for this CPU is built. */
#ifndef ECCWIRE_TUNED
const struct kernels *const tuned_kernels[BACKEND_COUNT];

enum backend backend_best(void)
{
    return BACKEND_PORTABLE;
}
#endif

enum backend backend_granted(enum backend wanted)
{
    const enum backend best = backend_best();
#ifndef __aarch64__
    if (wanted == BACKEND_ADX && best == BACKEND_ADX_NARROW)
        return best;
#endif
    return wanted <= best ? wanted : BACKEND_COUNT;
}

const char *backend_name(enum backend backend)
{
#ifdef __aarch64__
    static const char *const names[BACKEND_COUNT] = {"portable", "armv8", "pmull"};
#else
    static const char *const names[BACKEND_COUNT] = {"portable", "adx-narrow", "adx", "avx512"};
#endif
    return names[backend];
}

const struct kernels *kernels_of(enum backend backend)
{
    static const struct kernels portable;
    return tuned_kernels[backend] != NULL ? tuned_kernels[backend] : &portable;
}

DEFINE_STACK_WIPER(wipe_stack, KERNEL_STACK_OCTETS)

void kernels_wipe_stack(const struct kernels *kernels)
{
    (kernels->wipe_stack != NULL ? kernels->wipe_stack : wipe_stack)();
}
