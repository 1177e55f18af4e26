/* What a user should know about a result, said on standard error once it is delivered. */
#ifndef TOOL_NOTES_H
#define TOOL_NOTES_H

#include "codecs/format.h"

/* Counts of the keys that were written. Set `format` in a zeroed struct. */
struct key_notes {
    const struct format *format;
    size_t negated, owner_assumed, flags_assumed;
    struct noted_keys {
        size_t count;
        uint16_t first_tag; /* 0 for a key that came from no record */
    } zone_signing, revoked;
};

void notes_add(struct key_notes *notes, const struct key *key, const struct codec_options *options);
void notes_show(const struct key_notes *notes);

void note_weaknesses(const struct ec_domain *domain);

#endif
