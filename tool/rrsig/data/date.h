/* Between YYYYMMDDHHMMSS in UTC and seconds since 1970, whatever the width of time_t. */
#ifndef TOOL_RRSIG_DATA_DATE_H
#define TOOL_RRSIG_DATA_DATE_H

#include <stdbool.h>
#include <stdint.h>

enum {
    DATE_TEXT_SIZE = 32
};

bool date_parse(int64_t *moment, const char *text);

/* Returns `text`. */
const char *date_to_text(char text[DATE_TEXT_SIZE], int64_t moment);

#endif
