/* The first steps with any input: is it binary or text, and is it wrapped? */
#ifndef CODECS_FIND_PEEL_H
#define CODECS_FIND_PEEL_H

#include "codecs/find/lookalike.h"
#include "codecs/find/recognise.h"

struct peeled {
    const struct quest *quest;
    struct source *source;   /* owned; replaced by what is inside each wrapping */
    enum wrapping wrapping;  /* the innermost that was taken off */
    struct bare_shape shape; /* of binary input whose format is not named */
    bool evident;            /* the fault says what else the input is */
};

/*
 * Takes all wrappings off. `format` receives the binary format of what is left. If that is NULL,
 * the source now gives text, which begins with `head`.
 */
bool peel(struct peeled *input, const struct format **format, struct text *head,
          struct fault *fault);

#endif
