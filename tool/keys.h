/* The keys in a file, narrowed by --key-tag and --index. */
#ifndef TOOL_KEYS_H
#define TOOL_KEYS_H

#include "tool/cli/command.h"
#include "tool/io/input.h"
#include "tool/io/passphrase.h"

struct key_choice {
    uint32_t index; /* from 1; 0 for any */
    bool has_tag;
    uint32_t tag;
};

struct key_file {
    struct input input;
    struct key_reader *reader;
    struct codec_options options;
    struct passphrase passphrase;
    struct key_choice choice;
    enum key_part part;
    struct key_origin origin; /* of the current key */
    size_t index;             /* of the current key, from 1 */
    size_t chosen;            /* how many keys were chosen, and how many of them were delivered */
    size_t delivered;
    struct buffer list; /* the first keys, a line each, for the user to choose from */
};

/* Checks the values of --key-tag, --index and --passin. */
bool key_flags_check(const struct invocation *invocation, struct fault *fault);

/* With KEY_PRIVATE, public keys are passed over. The caller closes it, also after a failure. */
bool key_file_open(struct key_file *file, const struct invocation *invocation, const char *path,
                   enum key_part part, struct fault *fault);
void key_file_close(struct key_file *file);

/* Moves to the next chosen key. To end without one is a fault. */
enum scan_result key_file_find(struct key_file *file, struct fault *fault);

/* Finds the next chosen key and validates it. `key` is empty before the call. */
enum scan_result key_file_next(struct key_file *file, struct key *key, struct fault *fault);

/* The one chosen key, however often the file repeats it. If there are others, it lists them. */
bool key_file_only(struct key_file *file, struct key *key, struct fault *fault);

/* Says in a fault which file and which key it is about. Returns false. */
bool key_file_blame(const struct key_file *file, struct fault *fault);

/* The one chosen key of a file. */
bool key_load(struct key *key, const struct invocation *invocation, const char *path,
              enum key_part part, struct fault *fault);

#endif
