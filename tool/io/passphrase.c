#include "tool/io/passphrase.h"

#include "tool/io/message.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    PASSPHRASE_SIZE = 1024 /* as in the openssl command */
};

/* An octet at a time, so that what follows the line stays in the stream. */
static bool read_line(struct buffer *text, int descriptor, struct fault *fault)
{
    uint8_t octet = 0;
    ssize_t count = 0;
    while (text->length < PASSPHRASE_SIZE - 1 && (count = read(descriptor, &octet, 1)) > 0 &&
           octet != '\n')
        buffer_append_octet(text, octet);
    return count >= 0 || fault_set(fault, FAULT_IO, "%s", strerror(errno));
}

static bool from_text(struct buffer *text, const char *argument, struct fault *fault)
{
    buffer_append_text(text, argument);
    return buffer_check(text, fault);
}

static bool from_environment(struct buffer *text, const char *name, struct fault *fault)
{
    const char *value = getenv(name);
    if (value == NULL)
        return fault_set(fault, FAULT_PASSPHRASE, "the variable %.100s is not set", name);
    return from_text(text, value, fault);
}

static bool from_file(struct buffer *text, const char *path, struct fault *fault)
{
    const int file = open(path, O_RDONLY | O_NOCTTY);
    if (file < 0)
        return fault_set(fault, FAULT_IO, "%.200s: %s", path, strerror(errno));
    const bool read = read_line(text, file, fault);
    close(file);
    return read;
}

static bool from_descriptor(struct buffer *text, const char *digits, struct fault *fault)
{
    char *end = NULL;
    const long number = strtol(digits, &end, 10);
    if (end == digits || *end != '\0' || number < 0 || number > INT_MAX)
        return fault_set(fault, FAULT_PASSPHRASE, "fd: takes the number of a descriptor");
    return read_line(text, (int)number, fault);
}

static const struct passphrase_source {
    const char *prefix;
    bool (*read)(struct buffer *text, const char *argument, struct fault *fault);
} sources[] = {
    {"pass:", from_text},
    {"env:", from_environment},
    {"file:", from_file},
    {"fd:", from_descriptor},
};

static const struct passphrase_source *find_source(const char *source, const char **argument)
{
    if (strcmp(source, "stdin") == 0)
        source = "fd:0";
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) {
        const size_t length = strlen(sources[i].prefix);
        if (strncmp(source, sources[i].prefix, length) == 0) {
            *argument = source + length;
            return &sources[i];
        }
    }
    return NULL;
}

bool passphrase_check(const char *source, struct fault *fault)
{
    const char *argument = NULL;
    return source == NULL || find_source(source, &argument) != NULL ||
           fault_set(fault, FAULT_SETTING,
                     "--passin takes pass:TEXT, env:NAME, file:PATH, fd:N or stdin");
}

bool passphrase_open(struct passphrase *passphrase, const char *source, struct fault *fault)
{
    *passphrase = (struct passphrase){.text.secure = true};
    const char *argument = NULL;
    const struct passphrase_source *found = source != NULL ? find_source(source, &argument) : NULL;
    if (found == NULL)
        return true;
    passphrase->known =
        found->read(&passphrase->text, argument, fault) && buffer_check(&passphrase->text, fault);
    return passphrase->known || fault_locate(fault, "--passin");
}

void passphrase_close(struct passphrase *passphrase)
{
    buffer_free(&passphrase->text);
}

/* Without a terminal libcrypto would read standard input, which may be the key itself. */
static bool ask(struct passphrase *passphrase)
{
    const int terminal = open("/dev/tty", O_RDONLY);
    passphrase->unobtainable = terminal < 0;
    if (terminal < 0)
        return false;
    close(terminal);

    progress_clear();
    char *line = (char *)buffer_extend(&passphrase->text, PASSPHRASE_SIZE);
    if (line == NULL || EVP_read_pw_string(line, PASSPHRASE_SIZE - 1, "Enter pass phrase:", 0) != 0)
        return false;
    passphrase->text.length = strlen(line);
    passphrase->known = true;
    return true;
}

bool passphrase_supply(char *text, size_t size, size_t *length, void *argument)
{
    struct passphrase *passphrase = argument;
    if (!passphrase->known && (passphrase->text.length > 0 || !ask(passphrase)))
        return false;
    *length = passphrase->text.length < size ? passphrase->text.length : size;
    if (*length > 0)
        memcpy(text, passphrase->text.data, *length);
    return true;
}
