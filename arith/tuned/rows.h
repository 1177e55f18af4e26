/*
 * Rows of up to 9 limbs in registers: the carry chains that C cannot express. Each CPU's rows.h
 * gives their assembly, and all else in this folder is written once on top of them. Lengths must be
 * known when compiling, and then these functions are a few instructions each.
 */
#ifndef ARITH_TUNED_ROWS_H
#define ARITH_TUNED_ROWS_H

#include "arith/integer/limb.h"

enum {
    MAX_ROW = 9
};

/* clang-format off */
#define LATER_1(f)
#define LATER_2(f) f(1, 2)
#define LATER_3(f) LATER_2(f) f(2, 3)
#define LATER_4(f) LATER_3(f) f(3, 4)
#define LATER_5(f) LATER_4(f) f(4, 5)
#define LATER_6(f) LATER_5(f) f(5, 6)
#define LATER_7(f) LATER_6(f) f(6, 7)
#define LATER_8(f) LATER_7(f) f(7, 8)
#define LATER_9(f) LATER_8(f) f(8, 9)
#define EACH_0(f)
#define EACH_1(f) f(0, 1)
#define EACH_2(f) f(0, 1) LATER_2(f)
#define EACH_3(f) f(0, 1) LATER_3(f)
#define EACH_4(f) f(0, 1) LATER_4(f)
#define EACH_5(f) f(0, 1) LATER_5(f)
#define EACH_6(f) f(0, 1) LATER_6(f)
#define EACH_7(f) f(0, 1) LATER_7(f)
#define EACH_8(f) f(0, 1) LATER_8(f)
#define EACH_9(f) f(0, 1) LATER_9(f)

#define T(i) "%[t" #i "]"
#define A(i) "%[a" #i "]"
#define UPDATED(i, next) [t##i] "+&r"(t[i]),
#define WRITTEN(i, next) [t##i] "=&r"(t[i]),
#define UPDATED_NEXT(i, next) , [t##i] "+&r"(t[i])
#define UPDATED_ALONE(n) WITHOUT_COMMA(EACH_##n(UPDATED_NEXT))
#define WITHOUT_COMMA(...) AFTER_FIRST(__VA_ARGS__)
#define AFTER_FIRST(nothing, ...) __VA_ARGS__

#ifdef __x86_64__
#include "arith/x86/rows.h"
#else
#include "arith/arm/rows.h"
#endif

/* A short row leaves registers for a second one. */
#define BY_LENGTH(row)                                                                             \
    switch (n) {                                                                                   \
    case 1: row(1, 0, SHORT); break;                                                               \
    case 2: row(2, 1, SHORT); break;                                                               \
    case 3: row(3, 2, SHORT); break;                                                               \
    case 4: row(4, 3, SHORT); break;                                                               \
    case 5: row(5, 4, LONG); break;                                                                \
    case 6: row(6, 5, SHORT); break;                                                               \
    case 7: row(7, 6, LONG); break;                                                                \
    case 8: row(8, 7, LONG); break;                                                                \
    default: row(9, 8, LONG); break;                                                               \
    }
/* clang-format on */

/* NOLINTBEGIN(readability-non-const-parameter,bugprone-branch-clone): the assembly is opaque */

/* t += a + (carry != 0). Returns the carry as a mask. */
KERNEL limb row_add(limb *t, const limb *a, limb carry, size_t n)
{
    BY_LENGTH(ROW_ADD)
    return carry;
}

/* t -= a + (carry != 0). Returns the borrow as a mask. */
KERNEL limb row_subtract(limb *t, const limb *a, limb carry, size_t n)
{
    BY_LENGTH(ROW_SUBTRACT)
    return carry;
}

/* The same modulo 2^(64n). */
KERNEL void row_add_within(limb *t, const limb *a, size_t n){BY_LENGTH(ROW_ADD_WITHIN)}

KERNEL void row_subtract_within(limb *t, const limb *a, size_t n){BY_LENGTH(ROW_SUBTRACT_WITHIN)}

/* t[0..n] = a b */
KERNEL void row_multiply(limb *t, const limb *a, limb b, size_t n)
{
    limb spare[1];
    if (n == 1) {
        PRODUCT_OF_LIMBS();
        return;
    }
    BY_LENGTH(ROW_MULTIPLY)
}

/* t[0..n] = t[0..n) + a b */
KERNEL void row_add_multiple(limb *t, const limb *a, limb b, size_t n)
{
    limb spare[1];
    BY_LENGTH(ROW_ADD_MULTIPLE)
}

/* t = mask ? a : t */
KERNEL void row_assign_if(limb *t, const limb *a, limb mask, size_t n){BY_LENGTH(ROW_ASSIGN_IF)}

/*
 * t[0..2n) = 2t + the squares of a's n = 2 to 4 limbs + carry. Returns the carry, which is at most
 * 2. A `whole` square has none, in or out.
 */
KERNEL limb row_double_add_squares(limb *t, const limb *a, limb carry, bool whole, size_t n)
{
    limb spare[2];
    if (n == 2) {
        ROW_DOUBLE_ADD_SQUARES(2, 4);
    } else if (n == 3) {
        ROW_DOUBLE_ADD_SQUARES(3, 6);
    } else {
        ROW_DOUBLE_ADD_SQUARES(4, 8);
    }
    return carry;
}

/* NOLINTEND(readability-non-const-parameter,bugprone-branch-clone) */

KERNEL void row_copy(limb *t, const limb *a, size_t n)
{
    UNROLLED
    for (size_t i = 0; i < n; i++)
        t[i] = a[i];
}

KERNEL void row_load(limb *t, const limb *a, size_t n)
{
    UNROLLED
    for (size_t i = 0; i < n; i++)
        t[i] = LOADED_LIMB(a[i]);
}

#endif
