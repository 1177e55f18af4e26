#include "test/support/files.h"

#include <criterion/criterion.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *corpus_folder(void)
{
    const char *chosen = getenv("ECCWIRE_CORPUS");
    return chosen != NULL && *chosen != '\0' ? chosen : CORPUS;
}

struct file read_file(const char *format, ...)
{
    char given[512], path[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(given, sizeof given, format, arguments);
    va_end(arguments);
    const size_t prefix = strncmp(given, CORPUS, strlen(CORPUS)) == 0 ? strlen(CORPUS) : 0;
    snprintf(path, sizeof path, "%s%s", prefix > 0 ? corpus_folder() : "", given + prefix);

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
    if (access(corpus_folder(), F_OK) == 0)
        return;
    cr_assert_null(getenv("CI"), "CI needs the corpus in %s", corpus_folder());
    /* Not as a warning, for which Criterion fails the run. */
    fprintf(stderr, "skipped: the corpus in %s is absent (see ECCWIRE_CORPUS)\n", corpus_folder());
    cr_skip_test();
}
