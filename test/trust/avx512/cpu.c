/* Takes the place of arith/x86/cpu.c. The emulated kernels still need all that `adx` needs. */
#include "arith/backend.h"

enum backend backend_best(void)
{
    return BACKEND_AVX512;
}
