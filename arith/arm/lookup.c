/* Reading a table at a secret index, on NEON. */
#include "arith/arm/kernels.h"
#include "arith/tuned/lookup_kernel.h"

#define LOADED(vector) __asm__("" : "+w"(vector))

DEFINE_LOOKUP(lookup_neon, , 2, lookup_portable)
