/*
 * Running sums of table entries, one in each lane of a vector. Every lane does the homogeneous
 * mixed addition of Cohen, Miyaji and Ono, which the entries keep from its exceptions:
 *
 *   u = y Z - Y    R = v^2 X                X3 = v A    Y3 = u (R - A) - v^3 Y
 *   v = x Z - X    A = u^2 Z - v^3 - 2R     Z3 = v^3 Z
 *
 * The caller has x and y in v and u, and r, a and cube to spare. It defines MUL(r, a, b), and
 * LINEAR(r, expression, taken) for an expression in digit i that takes so many products away.
 */
#ifndef ARITH_X86_SUM_KERNEL_H
#define ARITH_X86_SUM_KERNEL_H

#define ADD_ENTRIES_TO_SUMS()                                                                      \
    do {                                                                                           \
        MUL(v, v, z);                                                                              \
        MUL(u, u, z);                                                                              \
        LINEAR(v, v[i] - x[i], 1);                                                                 \
        LINEAR(u, u[i] - y[i], 2);                                                                 \
        MUL(r, v, v);                                                                              \
        MUL(a, u, u);                                                                              \
        MUL(cube, r, v);                                                                           \
        MUL(r, r, x);                                                                              \
        MUL(a, a, z);                                                                              \
        MUL(y, y, cube);                                                                           \
        LINEAR(x, r[i] + r[i] + r[i] + cube[i] - a[i], 1);                                         \
        LINEAR(a, a[i] - cube[i] - r[i] - r[i], 3);                                                \
        MUL(u, u, x);                                                                              \
        MUL(x, v, a);                                                                              \
        MUL(z, z, cube);                                                                           \
        LINEAR(y, u[i] - y[i], 1);                                                                 \
    } while (0)

#endif
