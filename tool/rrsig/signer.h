/* A private key and the DNSKEY record that stands for it. */
#ifndef TOOL_RRSIG_SIGNER_H
#define TOOL_RRSIG_SIGNER_H

#include "codecs/dns/name.h"
#include "tool/cli/command.h"

struct signer {
    struct key secret;
    struct key dnskey;
    struct dns_name owner; /* in lower case */
};

/* `signer` is zeroed before the call. The caller clears it, also after a failure. */
bool signer_load(struct signer *signer, const struct invocation *invocation, const char *key_path,
                 const char *dnskey, struct fault *fault);
void signer_clear(struct signer *signer);

#endif
