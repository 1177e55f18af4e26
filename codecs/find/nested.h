/* Keys in a piece of a larger text, such as a JSON string. Most pieces hold none. */
#ifndef CODECS_FIND_NESTED_H
#define CODECS_FIND_NESTED_H

#include "codecs/find/finder.h"
#include "codecs/text/source.h"

/* A zeroed struct is closed. It must not move while it is open. */
struct nested {
    struct finder *finder;
    struct text text;
    struct memory_input memory;
};

/* The text outlives it. Its lines are numbered on from `lines_before`. */
bool nested_open(struct nested *nested, const struct source *outer, struct text text,
                 size_t lines_before, enum reach reach, const struct codec_options *options,
                 struct fault *fault);

/*
 * The next key that the quest takes. A piece that holds nothing of ours just ends, and is closed;
 * so is one that was never opened.
 */
enum scan_result nested_next(struct nested *nested, const struct quest *quest,
                             struct key_origin *origin, struct fault *fault);

void nested_close(struct nested *nested);

/* Whether XML is worth parsing for a key. */
bool nested_xml_may_hold_key(struct text text);

#endif
