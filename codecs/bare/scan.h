/* What the formats without any structure share: the whole input is one key, on a given curve. */
#ifndef CODECS_BARE_SCAN_H
#define CODECS_BARE_SCAN_H

#include "codecs/format.h"
#include "codecs/text/search.h"

struct bare_scan {
    const struct codec_options *options;
    struct text input; /* the source's head, which is all of any valid input */
    bool is_text;      /* only a scalar in hex comes so */
    bool found;
};

/* Three quarters of a scanner, whose state is the struct above. */
void *bare_open(struct source *source, const struct codec_options *options, struct fault *fault);
enum scan_result bare_next(void *state, struct key_origin *origin, struct fault *fault);
void bare_close(void *state);

/* Gives an empty key the domain of the setting `curve`, which `what` cannot do without. */
bool bare_take_curve(struct key *key, const struct bare_scan *scan, const char *what,
                     struct fault *fault);

#endif
