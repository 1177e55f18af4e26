/* What input is, judged by its head: see source_head. */
#ifndef CODECS_FIND_RECOGNISE_H
#define CODECS_FIND_RECOGNISE_H

#include "codecs/format.h"
#include "codecs/text/search.h"

/* Binary formats are told by less than text ones, so they are not looked for everywhere. */
enum reach {
    REACH_TEXT,
    REACH_SURE, /* also DER, and a point of the curve */
    REACH_ALL   /* also the DNS formats, which any octets may resemble */
};

/* What is looked for. */
struct quest {
    const struct format *format; /* NULL for whichever is recognised */
    enum reach reach;
    const struct codec_options *options;
};

/* Whether a key that was found in `format` is of the kind. */
bool quest_takes(const struct quest *quest, const struct format *format);

/* Whether it is for a bare number, of which almost any octets of the right length make a key. */
bool quest_is_for_number(const struct quest *quest);

/* The text format that begins here, or NULL. Zone files are the text that is left. */
const struct format *recognise_text(struct text head);

/* `format` receives NULL if there is none. False with two readings, or without memory. */
bool recognise_binary(const struct format **format, const struct quest *quest, struct text head,
                      struct fault *fault);

/* Whether the octets are text in some encoding, though perhaps with strays. */
bool recognise_any_text(struct text head);

/* Whether they are text for sure, so that no binary format need be tried. */
bool recognise_sure_text(struct text head);

/* The wrapping of pasted text, if what is inside is worth reading. False as recognise_binary. */
bool recognise_wrapping(enum wrapping *wrapping, const struct quest *quest, struct text head,
                        struct fault *fault);

/* Whether the octets are a valid key in a binary format, just as they are. */
bool recognise_valid(const struct format *format, struct text octets,
                     const struct codec_options *options);

#endif
