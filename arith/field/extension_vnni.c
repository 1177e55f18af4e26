#include "arith/field/extension_small.h"

void small_extension_use_vnni(struct small_extension *small)
{
    small_extension_use_portable(small);
}
