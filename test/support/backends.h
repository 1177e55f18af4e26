/* Which back ends a test can run. */
#ifndef TEST_SUPPORT_BACKENDS_H
#define TEST_SUPPORT_BACKENDS_H

#include "arith/backend.h"

/* Only the binary curves of `adx` need more of a CPU than `adx-narrow` does. */
static inline enum backend last_runnable(enum backend best, bool binary)
{
#ifndef __aarch64__
    if (best == BACKEND_ADX_NARROW && !binary)
        return BACKEND_ADX;
#endif
    (void)binary;
    return best;
}

#endif
