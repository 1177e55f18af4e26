#include "codecs/buffer.h"

#include <openssl/crypto.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 128
};

static bool grow(struct buffer *buffer, size_t needed)
{
    size_t capacity = buffer->capacity > 0 ? buffer->capacity : FIRST_CAPACITY;
    while (capacity < needed)
        capacity *= 2;
    uint8_t *data = buffer->secure ? OPENSSL_secure_malloc(capacity) : OPENSSL_malloc(capacity);
    if (data == NULL)
        return false;
    if (buffer->length > 0)
        memcpy(data, buffer->data, buffer->length);
    OPENSSL_secure_clear_free(buffer->data, buffer->capacity); /* takes either heap's memory */
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

uint8_t *buffer_extend(struct buffer *buffer, size_t length)
{
    const size_t needed = buffer->length + length + 1;
    if (buffer->failed || length > SIZE_MAX / 4 - buffer->length ||
        (needed > buffer->capacity && !grow(buffer, needed))) {
        buffer->failed = true;
        return NULL;
    }
    uint8_t *added = buffer->data + buffer->length;
    buffer->length += length;
    added[length] = 0;
    return added;
}

void buffer_append(struct buffer *buffer, const void *data, size_t length)
{
    uint8_t *added = buffer_extend(buffer, length);
    if (added != NULL && length > 0)
        memcpy(added, data, length);
}

void buffer_append_octet(struct buffer *buffer, uint8_t octet)
{
    buffer_append(buffer, &octet, 1);
}

void buffer_append_text(struct buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);

    buffer->failed |= length < 0;
    char *added = (char *)buffer_extend(buffer, (size_t)length);
    if (added == NULL)
        return;
    va_start(arguments, format);
    vsnprintf(added, (size_t)length + 1, format, arguments);
    va_end(arguments);
}

void buffer_append_nat(struct buffer *buffer, const struct nat *value, size_t width)
{
    uint8_t *added = buffer_extend(buffer, width);
    if (added != NULL && !nat_to_octets_vartime(added, width, value))
        buffer->failed = true;
}

bool buffer_check(const struct buffer *buffer, struct fault *fault)
{
    return !buffer->failed || fault_out_of_memory(fault);
}

void buffer_free(struct buffer *buffer)
{
    OPENSSL_secure_clear_free(buffer->data, buffer->capacity);
    *buffer = (struct buffer){.secure = buffer->secure};
}
