/* Finds the name that a mistyped word was meant to be. */
#ifndef TOOL_CLI_SUGGEST_H
#define TOOL_CLI_SUGGEST_H

#include "arith/fault.h"

#include <stddef.h>

struct suggestion {
    const char *typed;
    const char *shown; /* the word as the refusal quotes it */
    const char *best;  /* NULL while no name is close */
    size_t distance;
};

struct suggestion suggestion_for(const char *typed);

/* Of names that are equally close, the first wins. NULL is passed over. */
void suggestion_offer(struct suggestion *suggestion, const char *name);

/* "'WORD' is not NOUN; did you mean PREFIXNAME?" Returns false. */
bool suggestion_refuse(const struct suggestion *suggestion, const char *noun, const char *prefix,
                       struct fault *fault);

#endif
