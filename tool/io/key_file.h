/* The keys in a file, narrowed by --key-tag and --index. */
#ifndef TOOL_IO_KEY_FILE_H
#define TOOL_IO_KEY_FILE_H

#include "tool/cli/command.h"
#include "tool/io/input.h"
#include "tool/io/passphrase.h"

struct key_request {
    const char *path;
    const char *text;            /* or NULL; read in place of a file, and `path` only names it */
    const struct format *format; /* or NULL */
    const char *passin;          /* or NULL */
    bool bare_domain;            /* a file of parameters alone gives a key without a point */
    enum key_part part;          /* KEY_PRIVATE passes over public keys */
    uint32_t index;              /* from 1; 0 for any */
    bool has_tag;
    uint32_t tag;
};

enum {
    RECENT_KEYS = 8
};

struct key_file {
    struct key_request request;
    struct input input;
    struct key_reader *reader;
    struct codec_options options;
    struct passphrase passphrase;
    struct key_origin origin; /* of the current key */
    size_t index;             /* of the current key, from 1 */
    size_t chosen;            /* how many keys were chosen, and how many of them were delivered */
    size_t delivered;
    struct buffer list; /* the first keys, a line each, for the user to choose from */

    bool only_one;                  /* is wanted, so a certificate's issuers do not count */
    size_t stated;                  /* the chosen keys that are in no XML document's certificate */
    bool warned;                    /* of a certificate with a different key */
    struct key recent[RECENT_KEYS]; /* the last public keys that were validated */
    size_t recent_count;
};

/* Checks the value of --passin. */
bool key_flags_check(const struct invocation *invocation, struct fault *fault);

/* What --key-tag, --index, --passin and --from ask of a file, once they are checked. */
struct key_request key_request_for(const struct invocation *invocation, const char *path);

/* The caller closes it, also after a failure. */
bool key_file_open(struct key_file *file, const struct key_request *request,
                   const struct codec_options *options, struct fault *fault);
void key_file_close(struct key_file *file);

/* Moves to the next chosen key. To end without one is a fault. */
enum scan_result key_file_find(struct key_file *file, struct fault *fault);

/* Validates the current key. `key` is empty before the call. A fault is not blamed yet. */
bool key_file_load(struct key_file *file, struct key *key, struct fault *fault);

/*
 * Both of the above. Unless --index chooses one, the certificates of an XML document count only if
 * it has no key value, and a note tells of one that holds a different key.
 */
enum scan_result key_file_next(struct key_file *file, struct key *key, struct fault *fault);

/* Reads to the end without validating, and lists the keys if several were chosen. */
void key_file_offer_choice(struct key_file *file);

/* The one chosen key, which may stand again, as in its certificate. Others are a fault. */
bool key_file_only(struct key_file *file, struct key *key, struct fault *fault);

/* Says in a fault which file and which key it is about. Returns false. */
bool key_file_blame(const struct key_file *file, struct fault *fault);

/* The one chosen key of a file. */
bool key_load(struct key *key, const struct key_request *request,
              const struct codec_options *options, struct fault *fault);

/*
 * The one chosen key of the file that a flag names, or else an empty key on the domain of --curve
 * or of bare parameters.
 * With both, --curve serves a file that names no curve, and must agree with one that does.
 */
bool key_load_or_curve(struct key *key, const struct invocation *invocation,
                       const struct flag *flag, struct fault *fault);

/* The same domain and point. */
bool key_same(const struct key *a, const struct key *b);

#endif
