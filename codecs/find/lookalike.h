/* What input that gave no key looks like, and what to do about it. */
#ifndef CODECS_FIND_LOOKALIKE_H
#define CODECS_FIND_LOOKALIKE_H

#include "codecs/options.h"
#include "codecs/text/search.h"

/* Each sets FAULT_NO_KEY and returns true, or has nothing to say and leaves the fault alone. */
bool lookalike_explain_octets(struct fault *fault, struct text octets,
                              const struct codec_options *options);
bool lookalike_explain_text(struct fault *fault, struct text text,
                            const struct codec_options *options);
/* By the text's longest word, in case that is the key and the rest is prose. */
bool lookalike_explain_word(struct fault *fault, struct text text,
                            const struct codec_options *options);
bool lookalike_explain_signature(struct fault *fault, struct text octets);
/* The same by the marks of other programs' formats alone. */
bool lookalike_explain_marks(struct fault *fault, struct text text);

/* Whether the octets are a key in a binary format that is known, but not read. */
bool lookalike_is_foreign_key(struct text octets);

/* What octets may be by their length alone, on the curve that is set or else on a common one. */
struct bare_shape {
    enum {
        BARE_NEITHER,
        BARE_POINT,
        BARE_NUMBER
    } kind;
    size_t length;
    const char *curve; /* a common one whose points have this length and first octet, or NULL */
};

struct bare_shape lookalike_bare_shape(struct text octets, const struct codec_options *options);
bool lookalike_explain_bare(struct fault *fault, struct bare_shape shape,
                            const struct codec_options *options);

#endif
