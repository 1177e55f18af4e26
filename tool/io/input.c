#include "tool/io/input.h"

#include "tool/io/message.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool path_is_standard(const char *path)
{
    return path == NULL || strcmp(path, "-") == 0;
}

void path_label(char label[PATH_LABEL_SIZE], const char *path)
{
    const size_t length = strlen(path), room = PATH_LABEL_SIZE - sizeof "...";
    const size_t cut = length > room ? length - room : 0;
    snprintf(label, PATH_LABEL_SIZE, "%s%.*s", cut > 0 ? "..." : "", (int)room, path + cut);
    for (char *c = label; *c != '\0'; c++)
        if (iscntrl((unsigned char)*c))
            *c = '?';
}

static bool open_standard(struct input *input, struct fault *fault)
{
    static bool taken;
    if (taken)
        return fault_set(fault, FAULT_IO, "standard input cannot stand for two files");
    taken = true;
    input->descriptor = STDIN_FILENO;
    if (isatty(STDIN_FILENO))
        message("reading from the terminal; end with Ctrl-D");
    return true;
}

bool input_open(struct input *input, const char *path, struct fault *fault)
{
    *input = (struct input){.descriptor = -1};
    path_label(input->label, path_is_standard(path) ? "standard input" : path);
    if (path_is_standard(path))
        return open_standard(input, fault);

    input->descriptor = open(path, O_RDONLY | O_NOCTTY);
    struct stat status;
    if (input->descriptor < 0 || fstat(input->descriptor, &status) != 0) {
        input->error = errno;
        input_close(input);
        return input_blame(input, fault);
    }
    input->size = S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
    return true;
}

void input_open_text(struct input *input, const char *label, const char *text)
{
    *input = (struct input){.descriptor = -1, .text = text, .size = strlen(text)};
    path_label(input->label, label);
}

void input_close(struct input *input)
{
    if (input->descriptor > STDIN_FILENO)
        close(input->descriptor);
    input->descriptor = -1;
}

bool input_read(void *argument, uint8_t *octets, size_t size, size_t *length)
{
    struct input *input = argument;
    if (input->text != NULL) {
        *length = strnlen(input->text + input->position, size);
        memcpy(octets, input->text + input->position, *length);
    } else {
        const ssize_t count = read(input->descriptor, octets, size);
        if (count < 0) {
            input->error = errno;
            return false;
        }
        *length = (size_t)count;
    }
    input->position += *length;
    if (input->size > 0 || !isatty(input->descriptor))
        progress_show("reading", input->position, input->size);
    return true;
}

bool input_blame(const struct input *input, struct fault *fault)
{
    if (input->error != 0)
        fault_set(fault, FAULT_IO, "%s", strerror(input->error));
    return fault_locate(fault, "%s", input->label);
}
