/* Reading a table at a secret index, by reading all of it. */
#ifndef ARITH_CURVE_LOOKUP_H
#define ARITH_CURVE_LOOKUP_H

#include "arith/integer/limbs.h"

/* The table has `count` rows of `words` limbs. */
typedef void lookup_fn(limb *row, const limb *table, size_t words, size_t count, limb index);

lookup_fn lookup_portable;

#endif
