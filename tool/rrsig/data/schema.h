/* Which fields each type of record has. */
#ifndef TOOL_RRSIG_DATA_SCHEMA_H
#define TOOL_RRSIG_DATA_SCHEMA_H

#include "tool/rrsig/data/reading.h"

/* How a field's end is found on the wire. */
enum extent {
    EXTENT_FIXED,
    EXTENT_NAME,
    EXTENT_COUNTED,     /* by a length octet */
    EXTENT_ALL_COUNTED, /* such strings, to the end */
    EXTENT_A6,
    EXTENT_REST
};

struct field {
    field_fn *read;
    enum extent extent;
    size_t width; /* of a fixed one */
    bool optional;
};

enum {
    SCHEMA_MOST_FIELDS = 9
};

struct schema {
    const struct field *fields[SCHEMA_MOST_FIELDS + 1]; /* none if the type has no text but \# */
    bool lowers_names;
};

struct schema schema_of(uint16_t type);

#endif
