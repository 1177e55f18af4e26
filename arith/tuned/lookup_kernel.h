/* Reading a table at a secret index, in vectors of `width` limbs. */
#ifndef ARITH_TUNED_LOOKUP_KERNEL_H
#define ARITH_TUNED_LOOKUP_KERNEL_H

#include "arith/curve/lookup.h"

/*
 * One column of vectors at a time; the last overlaps the one before. The including file's LOADED
 * keeps the compiler from making a masked load of the selection, which might not touch memory at
 * all.
 */
#define DEFINE_LOOKUP(name, target, width, narrower)                                               \
    target void name(limb *row, const limb *table, size_t words, size_t count, limb index)         \
    {                                                                                              \
        typedef int64_t vector __attribute__((vector_size(8 * (width)), aligned(8), may_alias));   \
        if (words < (width)) {                                                                     \
            narrower(row, table, words, count, index);                                             \
            return;                                                                                \
        }                                                                                          \
        const vector zero = {0}, even_wanted = zero + (int64_t)index,                              \
                     odd_wanted = even_wanted - 1;                                                 \
        for (size_t next = 0; next < words; next += (width)) {                                     \
            const size_t start = least(next, words - (width));                                     \
            vector even = zero, odd = zero, position = zero;                                       \
            for (size_t i = 0; i < count; i += 2, position += 2) {                                 \
                vector first = *(const vector *)(table + i * words + start);                       \
                vector second = *(const vector *)(table + (i + 1) * words + start);                \
                LOADED(first, second);                                                             \
                even |= first & (position == even_wanted);                                         \
                odd |= second & (position == odd_wanted);                                          \
            }                                                                                      \
            *(vector *)(row + start) = even | odd;                                                 \
        }                                                                                          \
    }

#endif
