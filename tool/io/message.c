#include "tool/io/message.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum {
    FIRST_PROGRESS_MS = 1000,
    NEXT_PROGRESS_MS = 200,
    MEGABYTE = 1000000
};

static struct {
    bool terminal;
    uint64_t due_ms;
    int width; /* of the line on the screen */
} progress;

void message(const char *format, ...)
{
    progress_clear();
    va_list arguments;
    va_start(arguments, format);
    fputs("eccwire: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

void message_fault(const struct fault *fault)
{
    const char *remedy = fault->rule == FAULT_BUDGET ? "; --max-work raises the budget" : "";
    message("%s%s [%s]", fault->text, remedy, fault_rule_name(fault->rule));
}

bool fault_ends_run(const struct fault *fault)
{
    return fault->rule == FAULT_BUDGET || fault->rule == FAULT_MEMORY;
}

const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static uint64_t now_ms(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

void progress_start(void)
{
    progress.terminal = isatty(STDERR_FILENO);
    progress.due_ms = now_ms() + FIRST_PROGRESS_MS;
}

void progress_show(const char *activity, uint64_t done, uint64_t total)
{
    if (!progress.terminal || now_ms() < progress.due_ms)
        return;
    progress_clear();
    progress.due_ms = now_ms() + NEXT_PROGRESS_MS;
    if (total > 0 && done <= total)
        progress.width =
            fprintf(stderr, "eccwire: %s, %" PRIu64 "%%", activity, done * 100 / total);
    else
        progress.width = fprintf(stderr, "eccwire: %s, %" PRIu64 " MB", activity, done / MEGABYTE);
    fflush(stderr);
}

void progress_clear(void)
{
    if (progress.width > 0) {
        fprintf(stderr, "\r%*s\r", progress.width, "");
        fflush(stderr);
    }
    progress.width = 0;
}
