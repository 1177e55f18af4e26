/*
 * A second look at text in which no line began a key: for one in the middle of a line, and failing
 * that, for a stretch of hex or base64. It comes last, as a zone's comments and TXT records may
 * hold anything.
 */
#ifndef CODECS_FIND_PROSE_H
#define CODECS_FIND_PROSE_H

#include "codecs/find/recognise.h"

/* Whether the second look could find anything that begins on this line. */
bool prose_may_begin(struct text line);

/* A state for the scanner below, whose own `open` is NULL. The arguments outlive it. */
void *prose_open(const struct source *source, struct text text, size_t lines_before,
                 const struct quest *quest, struct fault *fault);

extern const struct scanner prose_scanner;

#endif
