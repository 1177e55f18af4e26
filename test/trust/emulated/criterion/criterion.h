/*
 * As much of Criterion's interface as our tests use, for runs under qemu-user. Criterion starts
 * each test by executing its own program again, which a foreign program cannot do unless the
 * machine's kernel is set up for it.
 */
#ifndef TEST_TRUST_EMULATED_CRITERION_H
#define TEST_TRUST_EMULATED_CRITERION_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A test, or with no body a suite. */
struct emulated_test {
    const char *suite, *name;
    void (*body)(void);
    void (*init)(void), (*fini)(void);
    struct emulated_test *next;
};

void emulated_register(struct emulated_test *test);
/* Marks the test as failed, and prints where and why. */
void emulated_fail(const char *file, int line, const char *condition, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
_Noreturn void emulated_end(void);

#define EMULATED_ENTRY(id, ...)                                                                    \
    __attribute__((constructor)) static void register_##id(void)                                   \
    {                                                                                              \
        static struct emulated_test test = {__VA_ARGS__};                                          \
        emulated_register(&test);                                                                  \
    }

#define TestSuite(group, ...) EMULATED_ENTRY(group, .suite = #group, __VA_ARGS__) struct unused
#define Test(group, test, ...)                                                                     \
    static void group##_##test##_body(void);                                                       \
    EMULATED_ENTRY(group##_##test, #group, #test, group##_##test##_body, __VA_ARGS__)              \
    static void group##_##test##_body(void)

#define EMULATED_CHECK(then, condition, ...)                                                       \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            emulated_fail(__FILE__, __LINE__, #condition, "" __VA_ARGS__);                         \
            then;                                                                                  \
        }                                                                                          \
    } while (0)

#define cr_expect(...) EMULATED_CHECK(, __VA_ARGS__)
#define cr_assert(...) EMULATED_CHECK(emulated_end(), __VA_ARGS__)
#define cr_skip_test(...) (printf("skipped: " __VA_ARGS__), puts(""), emulated_end())

#define cr_assert_fail(...) cr_assert(false, __VA_ARGS__)
#define cr_assert_not(a, ...) cr_assert(!(a), __VA_ARGS__)
#define cr_assert_null(a, ...) cr_assert((a) == NULL, __VA_ARGS__)
#define cr_assert_not_null(a, ...) cr_assert((a) != NULL, __VA_ARGS__)
#define cr_assert_eq(a, b, ...) cr_assert((a) == (b), __VA_ARGS__)
#define cr_assert_neq(a, b, ...) cr_assert((a) != (b), __VA_ARGS__)
#define cr_assert_lt(a, b, ...) cr_assert((a) < (b), __VA_ARGS__)
#define cr_assert_leq(a, b, ...) cr_assert((a) <= (b), __VA_ARGS__)
#define cr_assert_gt(a, b, ...) cr_assert((a) > (b), __VA_ARGS__)
#define cr_assert_geq(a, b, ...) cr_assert((a) >= (b), __VA_ARGS__)
#define cr_assert_str_eq(a, b, ...) cr_assert(strcmp(a, b) == 0, __VA_ARGS__)
#define cr_assert_str_neq(a, b, ...) cr_assert(strcmp(a, b) != 0, __VA_ARGS__)
#define cr_assert_arr_eq(a, b, size, ...) cr_assert(memcmp(a, b, size) == 0, __VA_ARGS__)
#define cr_assert_arr_neq(a, b, size, ...) cr_assert(memcmp(a, b, size) != 0, __VA_ARGS__)

#define cr_expect_fail(...) cr_expect(false, __VA_ARGS__)
#define cr_expect_not(a, ...) cr_expect(!(a), __VA_ARGS__)
#define cr_expect_null(a, ...) cr_expect((a) == NULL, __VA_ARGS__)
#define cr_expect_not_null(a, ...) cr_expect((a) != NULL, __VA_ARGS__)
#define cr_expect_eq(a, b, ...) cr_expect((a) == (b), __VA_ARGS__)
#define cr_expect_neq(a, b, ...) cr_expect((a) != (b), __VA_ARGS__)
#define cr_expect_lt(a, b, ...) cr_expect((a) < (b), __VA_ARGS__)
#define cr_expect_leq(a, b, ...) cr_expect((a) <= (b), __VA_ARGS__)
#define cr_expect_gt(a, b, ...) cr_expect((a) > (b), __VA_ARGS__)
#define cr_expect_geq(a, b, ...) cr_expect((a) >= (b), __VA_ARGS__)
#define cr_expect_str_eq(a, b, ...) cr_expect(strcmp(a, b) == 0, __VA_ARGS__)
#define cr_expect_str_neq(a, b, ...) cr_expect(strcmp(a, b) != 0, __VA_ARGS__)
#define cr_expect_arr_eq(a, b, size, ...) cr_expect(memcmp(a, b, size) == 0, __VA_ARGS__)
#define cr_expect_arr_neq(a, b, size, ...) cr_expect(memcmp(a, b, size) != 0, __VA_ARGS__)

#endif
