/* The passphrase of encrypted keys: from --passin, as openssl takes it, or from the terminal. */
#ifndef TOOL_IO_PASSPHRASE_H
#define TOOL_IO_PASSPHRASE_H

#include "codecs/buffer.h"
#include "codecs/options.h"

struct passphrase {
    struct buffer text;
    bool known;
    bool unobtainable; /* one was needed, and there is no terminal to ask on */
};

/* Whether the argument of --passin has a known form. NULL has. */
bool passphrase_check(const char *source, struct fault *fault);

/* Reads the source now, as its line may stand before a key on standard input. NULL asks later. */
bool passphrase_open(struct passphrase *passphrase, const char *source, struct fault *fault);
void passphrase_close(struct passphrase *passphrase);

/* Its argument is a struct passphrase. It asks at most once. */
passphrase_fn passphrase_supply;

#endif
