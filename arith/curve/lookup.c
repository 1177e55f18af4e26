#include "arith/curve/lookup.h"

void lookup_portable(limb *row, const limb *table, size_t words, size_t count, limb index)
{
    limbs_clear(row, words);
    for (size_t i = 0; i < count; i++)
        limbs_assign_if(row, table + i * words, mask_if_zero(i ^ index), words);
}
