/* Runs each test in a process of its own. "--filter PATTERN" picks them as Criterion's does. */
#define _GNU_SOURCE /* NOLINT: for FNM_EXTMATCH */

#include "test/trust/emulated/criterion/criterion.h"
#include "test/trust/verdict.h"

#include <fnmatch.h>
#include <stdarg.h>
#include <sys/wait.h>
#include <unistd.h>

static struct emulated_test *tests;
static bool failed;

void emulated_register(struct emulated_test *test)
{
    test->next = tests;
    tests = test;
}

void emulated_fail(const char *file, int line, const char *condition, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    printf("%s:%d: not %s. ", file, line, condition);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
    failed = true;
}

void emulated_end(void)
{
    exit(failed);
}

static void call(void (*function)(void))
{
    if (function != NULL)
        function();
}

static bool passes(const struct emulated_test *test)
{
    struct emulated_test suite = {0};
    for (const struct emulated_test *each = tests; each != NULL; each = each->next)
        if (each->body == NULL && strcmp(each->suite, test->suite) == 0)
            suite = *each;
    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        call(suite.init);
        call(test->init);
        test->body();
        call(test->fini);
        call(suite.fini);
        emulated_end();
    }
    int status;
    REQUIRE(child > 0 && waitpid(child, &status, 0) == child);
    return status == 0;
}

static void planted_failure(void)
{
    REQUIRE(freopen("/dev/null", "w", stdout) != NULL);
    cr_expect_eq(getpid(), 0, "planted");
}

int main(int argc, char **argv)
{
    REQUIRE(argc == 1 || (argc == 3 && strcmp(argv[1], "--filter") == 0));
    REQUIRE(!passes(&(struct emulated_test){.suite = "planted", .body = planted_failure}));
    for (const struct emulated_test *test = tests; test != NULL; test = test->next) {
        char name[256];
        if (test->body == NULL)
            continue;
        snprintf(name, sizeof name, "%s/%s", test->suite, test->name);
        if (argc == 1 || fnmatch(argv[2], name, FNM_EXTMATCH) == 0)
            verdict(passes(test), "%s", name);
    }
    return verdict_summary("emulated");
}
