/* Test data. Tests run from the top of the tree. */
#ifndef TEST_SUPPORT_FILES_H
#define TEST_SUPPORT_FILES_H

#include <stddef.h>
#include <stdint.h>

#define VECTORS "test/vectors"
/* At the start of a path, it gives way to the variable ECCWIRE_CORPUS where that is set. */
#define CORPUS "../shared/corpus"

struct file {
    uint8_t *data; /* followed by a zero octet; the caller frees it */
    size_t length;
};

/* The path is a printf format. Fails the test if the file cannot be read. */
struct file read_file(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Skips the test with a notice if other people's files are absent. In CI it fails instead. */
void require_corpus(void);

#endif
