/*
 * Output that grows. A zeroed struct is empty. After a failed allocation appending does nothing,
 * so a writer checks once, at its end. Memory is wiped whenever it is given back.
 */
#ifndef CODECS_BUFFER_H
#define CODECS_BUFFER_H

#include "arith/domain.h"
#include "arith/fault.h"

struct buffer {
    uint8_t *data; /* followed by a zero octet, once anything is appended */
    size_t length;
    size_t capacity;
    bool secure; /* set before the first append: the data goes on the secure heap */
    bool failed;
};

/* Adds `length` octets for the caller to fill. NULL after a failure. */
uint8_t *buffer_extend(struct buffer *buffer, size_t length);
void buffer_append(struct buffer *buffer, const void *data, size_t length);
void buffer_append_octet(struct buffer *buffer, uint8_t octet);
void buffer_append_text(struct buffer *buffer, const char *text);
void buffer_printf(struct buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Big-endian in `width` octets, which must hold it. */
void buffer_append_nat(struct buffer *buffer, const struct nat *value, size_t width);

/* Whether every append succeeded. */
bool buffer_check(const struct buffer *buffer, struct fault *fault);
void buffer_free(struct buffer *buffer);

#endif
