/* The key records that --dnskey names. */
#ifndef TOOL_RRSIG_DNSKEYS_H
#define TOOL_RRSIG_DNSKEYS_H

#include "codecs/dns/name.h"
#include "tool/io/key_file.h"

/* The file's current key, not yet validated, and its owner in lower case. */
typedef bool dnskey_fn(void *argument, struct key_file *file, const struct dns_name *owner,
                       struct fault *fault);

/*
 * Visits the keys in a value of --dnskey, which is a file or the record itself. A record without
 * an owner has the origin.
 */
bool dnskeys_visit(const struct invocation *invocation, const char *value, dnskey_fn *visit,
                   void *argument, struct fault *fault);

#endif
