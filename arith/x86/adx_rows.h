/*
 * Rows of 3 to 9 limbs in registers, with MULX and the two carry chains of ADX. Compilers cannot
 * keep two chains apart, so each row is one piece of assembly. DEFINE_ROWS(n, n - 1) makes:
 *
 *   add_multiple_n(t, a, b)    t[0..n] = t[0..n) + a b, for a limb b
 *   add_to_n(t, b)             t[0..n] = t[0..n) + b
 *   subtract_from_n(t, b)      t[0..n) -= b, with the borrow in t[n]
 *   store_reduced_n(r, t, p)   r = t[0..n] - p, unless that is negative
 *   store_lifted_n(r, t, p)    r = t[0..n), plus p if t[n] is set
 */
#ifndef ARITH_X86_ADX_ROWS_H
#define ARITH_X86_ADX_ROWS_H

#include "arith/integer/limb.h"

/* clang-format off */
#define EACH_2(f) f(0, 1) f(1, 2)
#define EACH_3(f) EACH_2(f) f(2, 3)
#define EACH_4(f) EACH_3(f) f(3, 4)
#define EACH_5(f) EACH_4(f) f(4, 5)
#define EACH_6(f) EACH_5(f) f(5, 6)
#define EACH_7(f) EACH_6(f) f(6, 7)
#define EACH_8(f) EACH_7(f) f(7, 8)
#define EACH_9(f) EACH_8(f) f(8, 9)

#define T(i) "%[t" #i "]"
#define AT(pointer, i) "8*" #i "(%[" #pointer "])"
#define UPDATED(i, next) [t##i] "+&r"(t[i]),

#define PRODUCT(i) "mulx " AT(a, i) ", %[low], %[top]; adcx %[low], " T(i) ";"
#define PRODUCTS(i, next) PRODUCT(i) "adox %[top], " T(next) ";"
#define ADD_B(i, next) "adc " AT(b, i) ", " T(i) ";"
#define SUBTRACT_B(i, next) "sbb " AT(b, i) ", " T(i) ";"
#define STORE(i, next) "mov " T(i) ", " AT(r, i) ";"
#define RESTORE_IF_CARRY(i, next) "cmovc " AT(r, i) ", " T(i) ";"
#define RESTORE_IF_ZERO(i, next) "cmovz " AT(r, i) ", " T(i) ";"

#define DEFINE_ROWS(n, last)                                                                       \
    KERNEL void add_multiple_##n(limb *t, const limb *a, limb b)                                   \
    {                                                                                              \
        limb low;                                                                                  \
        __asm__ volatile("xor %k[low], %k[low];" EACH_##last(PRODUCTS) PRODUCT(last)               \
                         "mov $0, %k[low]; adox %[low], %[top]; adcx %[low], %[top]"               \
                         : EACH_##n(UPDATED) [low] "=&r"(low), [top] "=&r"(t[n])                   \
                         : [a] "r"(a), "d"(b) : "cc", "memory");                                   \
    }                                                                                              \
    KERNEL void add_to_##n(limb *t, const limb *b)                                                 \
    {                                                                                              \
        __asm__ volatile("xor %k[top], %k[top];" EACH_##n(ADD_B) "adc %[top], %[top]"              \
                         : EACH_##n(UPDATED) [top] "=&r"(t[n]) : [b] "r"(b) : "cc", "memory");     \
    }                                                                                              \
    KERNEL void subtract_from_##n(limb *t, const limb *b)                                          \
    {                                                                                              \
        __asm__ volatile("xor %k[top], %k[top];" EACH_##n(SUBTRACT_B) "adc %[top], %[top]"         \
                         : EACH_##n(UPDATED) [top] "=&r"(t[n]) : [b] "r"(b) : "cc", "memory");     \
    }                                                                                              \
    KERNEL void store_reduced_##n(limb *r, limb *t, const limb *p)                                 \
    {                                                                                              \
        __asm__ volatile(EACH_##n(STORE) "test %[top], %[top];" EACH_##n(SUBTRACT_B)               \
                         "sbb $0, %[top];" EACH_##n(RESTORE_IF_CARRY) EACH_##n(STORE)              \
                         : EACH_##n(UPDATED) [top] "+&r"(t[n])                                     \
                         : [r] "r"(r), [b] "r"(p) : "cc", "memory");                               \
    }                                                                                              \
    KERNEL void store_lifted_##n(limb *r, limb *t, const limb *p)                                  \
    {                                                                                              \
        __asm__ volatile(EACH_##n(STORE) "test %[top], %[top];" EACH_##n(ADD_B)                    \
                         "test %[top], %[top];" EACH_##n(RESTORE_IF_ZERO) EACH_##n(STORE)          \
                         : EACH_##n(UPDATED) [top] "+&r"(t[n])                                     \
                         : [r] "r"(r), [b] "r"(p) : "cc", "memory");                               \
    }
/* clang-format on */

#endif
