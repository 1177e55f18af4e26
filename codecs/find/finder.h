/*
 * The way of one input to its keys. It is peeled, and the format that begins it reads it. Text that
 * none begins is read line by line as a zone file, until a line begins another format. If that
 * gives no key, it gets a second look as prose, and last a message on what it looks like.
 */
#ifndef CODECS_FIND_FINDER_H
#define CODECS_FIND_FINDER_H

#include "codecs/find/recognise.h"

struct finder;

/* Takes the source, even if it fails. */
struct finder *finder_new(struct source *source, const struct quest *quest, struct fault *fault);
void finder_free(struct finder *finder); /* NULL is allowed */

/* As key_reader_next and key_reader_load, but for every key. */
enum scan_result finder_next(struct finder *finder, struct key_origin *origin, struct fault *fault);
bool finder_load(struct finder *finder, struct key *key, struct fault *fault);

/* What is known of the input so far: see reader.h. */
struct finding {
    const struct format *format;
    bool certain, evident;
};

struct finding finder_finding(const struct finder *finder);

#endif
