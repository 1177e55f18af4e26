/* The rows of tuned/rows.h on aarch64. With one carry flag, low and high halves take turns. */
#ifndef ARITH_ARM_ROWS_H
#define ARITH_ARM_ROWS_H

/* clang-format off */
#ifdef __clang__
#define TERM(i, next) , [a##i] "r"(a[i])
#else
#define TERM(i, next) , [a##i] "rZ"(a[i]) /* zero has a register of its own */
#endif
#define X(i) "%x[a" #i "]"

#define ADD_TO(i, add, value) add " " T(i) ", " T(i) ", " value "\n"
#define LOW(i) "mul %[part], " X(i) ", %[b]\n"
#define HIGH(i) "umulh %[part], " X(i) ", %[b]\n"
#define FIRST_PRODUCTS(i, next) LOW(i) "umulh " T(next) ", " X(i) ", %[b]\n" ADD_TO(i, "adcs", "%[part]")
#define LOW_PRODUCTS(i, next) LOW(i) ADD_TO(i, "adcs", "%[part]")
#define HIGH_PRODUCTS(i, next) HIGH(i) ADD_TO(next, "adcs", "%[part]")
#define ADD_NEXT(i, next) ADD_TO(i, "adcs", X(i))
#define SUBTRACT_NEXT(i, next) ADD_TO(i, "sbcs", X(i))
#define DOUBLE_NEXT(i, next) ADD_TO(i, "adcs", T(i))
#define CHOOSE(i, next) "csel " T(i) ", " X(i) ", " T(i) ", ne\n"

#define CHAIN(n, first, next, carry_in, carry_out)                                                 \
    if (__builtin_constant_p(carry) && carry == 0)                                                 \
        __asm__(ADD_TO(0, first, X(0)) LATER_##n(next) "csetm %[carry], " carry_out                \
                : EACH_##n(UPDATED) [carry] "=r"(carry) : WITHOUT_COMMA(EACH_##n(TERM)) : "cc");   \
    else                                                                                           \
        __asm__(carry_in EACH_##n(next) "csetm %[carry], " carry_out                               \
                : EACH_##n(UPDATED) [carry] "+&r"(carry) : WITHOUT_COMMA(EACH_##n(TERM)) : "cc")

#define ROW_ADD(n, last, length) CHAIN(n, "adds", ADD_NEXT, "cmp %[carry], #1\n", "cs")
#define ROW_SUBTRACT(n, last, length) CHAIN(n, "subs", SUBTRACT_NEXT, "cmp xzr, %[carry]\n", "cc")

#define BARE_CHAIN(n, first, next)                                                                 \
    __asm__(ADD_TO(0, first, X(0)) LATER_##n(next)                                                 \
            : UPDATED_ALONE(n) : WITHOUT_COMMA(EACH_##n(TERM)) : "cc")

#define ROW_ADD_WITHIN(n, last, length) BARE_CHAIN(n, "adds", ADD_NEXT)
#define ROW_SUBTRACT_WITHIN(n, last, length) BARE_CHAIN(n, "subs", SUBTRACT_NEXT)

#define ROW_MULTIPLY(n, last, length)                                                              \
    __asm__("mul %[t0], " X(0) ", %[b]\n umulh %[t1], " X(0) ", %[b]\n cmn xzr, xzr\n"             \
            LATER_##n(FIRST_PRODUCTS) ADD_TO(n, "adc", "xzr")                                      \
            : EACH_##n(WRITTEN) [t##n] "=&r"(t[n]), [part] "=&r"(spare[0])                         \
            : [b] "r"(b) EACH_##n(TERM) : "cc")

#define ROW_ADD_MULTIPLE(n, last, length)                                                          \
    __asm__(LOW(0) ADD_TO(0, "adds", "%[part]") LATER_##n(LOW_PRODUCTS) "cset " T(n) ", cs\n"      \
            HIGH(0) ADD_TO(1, "adds", "%[part]") LATER_##n(HIGH_PRODUCTS)                          \
            : EACH_##n(UPDATED) [t##n] "=&r"(t[n]), [part] "=&r"(spare[0])                         \
            : [b] "r"(b) EACH_##n(TERM) : "cc")

#define ROW_ASSIGN_IF(n, last, length)                                                             \
    __asm__("cmp %[mask], #0\n" EACH_##n(CHOOSE)                                                   \
            : UPDATED_ALONE(n) : [mask] "r"(mask) EACH_##n(TERM) : "cc")

/* A square's low limb is 0, 1 or 4 mod 8, so a carry fits in. */
#define DOUBLE(twice_n) ADD_TO(0, "adds", T(0)) LATER_##twice_n(DOUBLE_NEXT)
#define SQUARE_LOW(i) "mul %[part], " X(i) ", " X(i) "\n"
#define SQUARE_HIGH(i, j) "umulh %[part], " X(i) ", " X(i) "\n" ADD_TO(j, "adcs", "%[part]")
#define SQUARE(i, low, high) SQUARE_LOW(i) ADD_TO(low, "adcs", "%[part]") SQUARE_HIGH(i, high)
#define SQUARES_2 ADD_TO(0, "adds", "%[part]") SQUARE_HIGH(0, 1) SQUARE(1, 2, 3)
#define SQUARES_3 SQUARES_2 SQUARE(2, 4, 5)
#define SQUARES_4 SQUARES_3 SQUARE(3, 6, 7)

#define ROW_DOUBLE_ADD_SQUARES(n, twice_n)                                                         \
    if (whole)                                                                                     \
        __asm__(DOUBLE(twice_n) SQUARE_LOW(0) SQUARES_##n                                          \
                : EACH_##twice_n(UPDATED) [part] "=&r"(spare[0])                                   \
                : WITHOUT_COMMA(EACH_##n(TERM)) : "cc");                                           \
    else                                                                                           \
        __asm__(DOUBLE(twice_n) "madd %[part], " X(0) ", " X(0) ", %[carry]\n cset %[carry], cs\n" \
                SQUARES_##n "adc %[carry], %[carry], xzr"                                          \
                : EACH_##twice_n(UPDATED) [part] "=&r"(spare[0]), [carry] "+&r"(carry)             \
                : WITHOUT_COMMA(EACH_##n(TERM)) : "cc")

#define PRODUCT_OF_LIMBS() (t[0] = multiply_add(a[0], b, 0, 0, &t[1]))

/* Loads in pairs do not stall here, so the compiler may see through them. */
#define LOADED_LIMB(value) (value)
/* clang-format on */

#endif
