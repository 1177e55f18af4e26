/* Reading a table at a secret index, in vectors of `width` limbs. */
#ifndef ARITH_TUNED_LOOKUP_KERNEL_H
#define ARITH_TUNED_LOOKUP_KERNEL_H

#include "arith/curve/lookup.h"

#define IN_PAIRS _Pragma("GCC unroll 2")

/*
 * Two columns of vectors at a time, or the last alone; it may overlap the one before. The including
 * file's LOADED keeps the compiler from making a masked load of the selection, which might not
 * touch memory at all.
 */
/* NOLINTBEGIN(bugprone-macro-parentheses): `target` is an attribute */
#define DEFINE_LOOKUP(name, target, width, narrower)                                               \
    target KERNEL void name##_columns(limb *row, const limb *table, size_t words, size_t count,    \
                                      limb index, size_t columns, size_t apart)                    \
    {                                                                                              \
        typedef int64_t vector __attribute__((vector_size(8 * (width)), aligned(8), may_alias));   \
        const vector zero = {0}, wanted = zero + (int64_t)index;                                   \
        vector found[2] = {zero, zero}, position = zero;                                           \
        IN_PAIRS                                                                                   \
        for (size_t i = 0; i < count; i++, position += 1, table += words)                          \
            for (size_t column = 0; column < columns; column++) {                                  \
                vector read = *(const vector *)(table + column * apart);                           \
                LOADED(read);                                                                      \
                found[column] |= read & (position == wanted);                                      \
            }                                                                                      \
        for (size_t column = 0; column < columns; column++)                                        \
            *(vector *)(row + column * apart) = found[column];                                     \
    }                                                                                              \
    target void name(limb *row, const limb *table, size_t words, size_t count, limb index)         \
    {                                                                                              \
        if (words < (width)) {                                                                     \
            narrower(row, table, words, count, index);                                             \
            return;                                                                                \
        }                                                                                          \
        const size_t last = words - (width);                                                       \
        size_t next = 0;                                                                           \
        for (; next < last; next += (size_t)2 * (width))                                           \
            name##_columns(row + next, table + next, words, count, index, 2,                       \
                           least(width, last - next));                                             \
        if (next < words)                                                                          \
            name##_columns(row + last, table + last, words, count, index, 1, 0);                   \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
