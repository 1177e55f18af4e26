/* Writes the same facts as indented text or as JSON. */
#ifndef TOOL_SHOW_REPORT_H
#define TOOL_SHOW_REPORT_H

#include "codecs/buffer.h"

/* Set `json` in a zeroed struct. The caller takes the text from `out` when it likes. */
struct report {
    bool json;
    struct buffer out;
    size_t depth;
    bool follows; /* something stands before this in its object or list */
};

enum report_group {
    REPORT_OBJECT,
    REPORT_LIST
};

/*
 * A name is JSON's, such as "key_tag", which the text shows as "key tag". In a list it is NULL.
 * In text, a group without a name has neither a heading nor an indent.
 */
void report_open(struct report *report, const char *name, enum report_group group);
void report_close(struct report *report, const char *name, enum report_group group);

/* NULL is JSON's null. In text, its line is left out. */
void report_text(struct report *report, const char *name, const char *text);
/* The same, and frees the buffer. */
void report_buffer(struct report *report, const char *name, struct buffer *text);
/* Words with single spaces between them, which JSON has as a list. Frees the buffer. */
void report_words(struct report *report, const char *name, struct buffer *words);
void report_number(struct report *report, const char *name, uint64_t number);
void report_bool(struct report *report, const char *name, bool value);

/* As strings of hexadecimal digits. In text, a small number is decimal. */
void report_octets(struct report *report, const char *name, const uint8_t *octets, size_t length);
void report_nat(struct report *report, const char *name, const struct nat *value);

/* For public octets only. */
void append_hex(struct buffer *out, const uint8_t *octets, size_t length);

#endif
