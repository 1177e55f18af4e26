/* A file, standard input or a piece of text, as the codecs read it. */
#ifndef TOOL_IO_INPUT_H
#define TOOL_IO_INPUT_H

#include "codecs/reader.h"

enum {
    PATH_LABEL_SIZE = 120
};

struct input {
    char label[PATH_LABEL_SIZE]; /* for messages */
    int descriptor;              /* negative for text */
    const char *text;
    uint64_t size; /* 0 if unknown */
    uint64_t position;
    int error; /* the errno of a failed read */
};

/* NULL and "-" stand for standard input, here and for output. */
bool path_is_standard(const char *path);

/* A path without control codes, cut at the front so that a message keeps room for its cause. */
void path_label(char label[PATH_LABEL_SIZE], const char *path);

/* Standard input can be opened once. */
bool input_open(struct input *input, const char *path, struct fault *fault);
void input_open_text(struct input *input, const char *label, const char *text);
void input_close(struct input *input);

/* Its argument is a struct input. */
input_fn input_read;

/* Adds the input's name to a fault, and the system's reason to a failed read. Returns false. */
bool input_blame(const struct input *input, struct fault *fault);

#endif
