#include "test/support/files.h"

#include <criterion/criterion.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct file read_file(const char *format, ...)
{
    char path[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path, sizeof path, format, arguments);
    va_end(arguments);

    struct stat status;
    FILE *stream = fopen(path, "rb");
    cr_assert_not_null(stream, "cannot open %s", path);
    cr_assert_eq(fstat(fileno(stream), &status), 0);
    const size_t length = (size_t)status.st_size;
    const struct file file = {calloc(length + 1, 1), length};
    cr_assert_not_null(file.data);
    cr_assert_eq(fread(file.data, 1, length, stream), length, "cannot read %s", path);
    fclose(stream);
    return file;
}

void require_corpus(void)
{
    if (access(CORPUS, F_OK) == 0)
        return;
    cr_assert_null(getenv("CI"), "CI needs " CORPUS);
    /* Not as a warning, for which Criterion fails the run. */
    fprintf(stderr, "skipped: " CORPUS " is absent\n");
    cr_skip_test();
}
