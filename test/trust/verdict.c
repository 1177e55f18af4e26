#include "test/trust/verdict.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t passes, failures;

bool is_short_form(void)
{
    const char *form = getenv("FORM");
    return form != NULL && strcmp(form, "short") == 0;
}

void verdict(bool passed, const char *format, ...)
{
    ++*(passed ? &passes : &failures);
    if (passed)
        return;
    va_list arguments;
    va_start(arguments, format);
    fputs("FAILED ", stdout);
    vprintf(format, arguments);
    putchar('\n');
    fflush(stdout);
    va_end(arguments);
}

void give_up(const char *file, int line, const char *condition)
{
    fprintf(stderr, "%s:%d: cannot go on without %s\n", file, line, condition);
    exit(2);
}

int verdict_summary(const char *program)
{
    printf("%s: %zu passed, %zu failed\n", program, passes, failures);
    return passes > 0 && failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
