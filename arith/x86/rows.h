/*
 * The rows of tuned/rows.h on MULX and the two carry chains of ADX. Compilers cannot keep two
 * chains apart, so each row is one piece of assembly.
 */
#ifndef ARITH_X86_ROWS_H
#define ARITH_X86_ROWS_H

/* clang-format off */
/* Given the choice, clang would copy every operand to memory first. */
#ifdef __clang__
#define FACTOR(i, next) , [a##i] "m"(a[i])
#define SHORT_TERM(i, next) , [a##i] "re"(a[i])
#define SHORT_CHOICE(i, next) , [a##i] "r"(a[i])
#define LONG_TERM FACTOR
#else
#define FACTOR(i, next) , [a##i] "rm"(a[i])
#define SHORT_TERM(i, next) , [a##i] "rme"(a[i])
#define SHORT_CHOICE FACTOR
#define LONG_TERM SHORT_TERM
#endif
#define LONG_CHOICE FACTOR

#define FIRST_PRODUCTS(i, next) "mulx " A(i) ", %[low], " T(next) "; adc %[low], " T(i) ";"
#define PRODUCT(i) "mulx " A(i) ", %[low], %[top]; adcx %[low], " T(i) ";"
#define PRODUCTS(i, next) PRODUCT(i) "adox %[top], " T(next) ";"
#define ADD_NEXT(i, next) "adcq " A(i) ", " T(i) ";"
#define SUBTRACT_NEXT(i, next) "sbbq " A(i) ", " T(i) ";"
#define CHOOSE(i, next) "cmovnz " A(i) ", " T(i) ";"

#define CHAIN(n, length, first, next)                                                              \
    if (__builtin_constant_p(carry) && carry == 0)                                                 \
        __asm__(first " %[a0], %[t0];" LATER_##n(next) "sbb %[carry], %[carry]"                    \
                : EACH_##n(UPDATED) [carry] "=r"(carry)                                            \
                : WITHOUT_COMMA(EACH_##n(length##_TERM)) : "cc");                                  \
    else                                                                                           \
        __asm__("neg %[carry];" EACH_##n(next) "sbb %[carry], %[carry]"                            \
                : EACH_##n(UPDATED) [carry] "+&r"(carry)                                           \
                : WITHOUT_COMMA(EACH_##n(length##_TERM)) : "cc")

#define ROW_ADD(n, last, length) CHAIN(n, length, "addq", ADD_NEXT)
#define ROW_SUBTRACT(n, last, length) CHAIN(n, length, "subq", SUBTRACT_NEXT)

#define BARE_CHAIN(n, length, first, next)                                                         \
    __asm__(first " %[a0], %[t0];" LATER_##n(next)                                                 \
            : UPDATED_ALONE(n) : WITHOUT_COMMA(EACH_##n(length##_TERM)) : "cc")

#define ROW_ADD_WITHIN(n, last, length) BARE_CHAIN(n, length, "addq", ADD_NEXT)
#define ROW_SUBTRACT_WITHIN(n, last, length) BARE_CHAIN(n, length, "subq", SUBTRACT_NEXT)

#define ROW_MULTIPLY(n, last, length)                                                              \
    __asm__("xor %k[low], %k[low]; mulx %[a0], %[t0], %[t1];" LATER_##n(FIRST_PRODUCTS)            \
            "adc $0, " T(n)                                                                        \
            : EACH_##n(WRITTEN) [t##n] "=&r"(t[n]), [low] "=&r"(spare[0])                          \
            : "d"(b) EACH_##n(FACTOR) : "cc")

#define ROW_ADD_MULTIPLE(n, last, length)                                                          \
    __asm__("xor %k[low], %k[low];" EACH_##last(PRODUCTS) PRODUCT(last)                            \
            "mov $0, %k[low]; adox %[low], %[top]; adc %[low], %[top]"                             \
            : EACH_##n(UPDATED) [low] "=&r"(spare[0]), [top] "=&r"(t[n])                           \
            : "d"(b) EACH_##n(FACTOR) : "cc")

#define ROW_ASSIGN_IF(n, last, length)                                                             \
    __asm__("test %[mask], %[mask];" EACH_##n(CHOOSE)                                              \
            : UPDATED_ALONE(n) : [mask] "r"(mask) EACH_##n(length##_CHOICE) : "cc")

/* One chain doubles and the other adds. A square's low limb is 0, 1 or 4 mod 8: a carry fits in. */
#define SQUARE(i) "mov " A(i) ", %%rdx; mulx %%rdx, %[low], %[high];"
#define DOUBLE_AND_ADD(i, j) "adcx " T(i) ", " T(i) "; adox %[low], " T(i) ";"                     \
                             "adcx " T(j) ", " T(j) "; adox %[high], " T(j) ";"
#define SQUARES_2 DOUBLE_AND_ADD(0, 1) SQUARE(1) DOUBLE_AND_ADD(2, 3)
#define SQUARES_3 SQUARES_2 SQUARE(2) DOUBLE_AND_ADD(4, 5)
#define SQUARES_4 SQUARES_3 SQUARE(3) DOUBLE_AND_ADD(6, 7)

#define ROW_DOUBLE_ADD_SQUARES(n, twice_n)                                                         \
    if (whole)                                                                                     \
        __asm__("xor %k[low], %k[low];" SQUARE(0) SQUARES_##n                                      \
                : EACH_##twice_n(UPDATED) [low] "=&r"(spare[0]), [high] "=&r"(spare[1])            \
                : WITHOUT_COMMA(EACH_##n(FACTOR)) : "rdx", "cc");                                  \
    else                                                                                           \
        __asm__(SQUARE(0) "add %[carry], %[low]; xor %k[carry], %k[carry];" SQUARES_##n            \
                "mov %[carry], %[low]; adcx %[low], %[carry]; adox %[low], %[carry]"               \
                : EACH_##twice_n(UPDATED) [low] "=&r"(spare[0]), [high] "=&r"(spare[1]),           \
                  [carry] "+&r"(carry)                                                             \
                : WITHOUT_COMMA(EACH_##n(FACTOR)) : "rdx", "cc")

#define PRODUCT_OF_LIMBS()                                                                         \
    __asm__("mulx %[a0], %[t0], %[t1]" : [t0] "=r"(t[0]), [t1] "=r"(t[1]) : "d"(b) FACTOR(0, 1))

/* Limb by limb: a vector's load would wait for the stores of its parts. */
#define LOADED_LIMB(value) opaque(value)
/* clang-format on */

#endif
