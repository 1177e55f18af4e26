#include "codecs/bare/scan.h"

#include "codecs/text/source.h"

#include <openssl/crypto.h>

void *bare_open(struct source *source, const struct codec_options *options, struct fault *fault)
{
    struct bare_scan first = {.options = options, .is_text = source_is_text(source)};
    if (!source_head(source, &first.input.octets, &first.input.length, fault))
        return NULL;
    struct bare_scan *scan = OPENSSL_memdup(&first, sizeof first);
    if (scan == NULL)
        fault_out_of_memory(fault);
    return scan;
}

enum scan_result bare_next(void *state, struct key_origin *origin, struct fault *fault)
{
    (void)origin, (void)fault;
    struct bare_scan *scan = state;
    if (scan->found)
        return SCAN_END;
    scan->found = true;
    return SCAN_KEY;
}

void bare_close(void *state)
{
    OPENSSL_free(state);
}

bool bare_take_curve(struct key *key, const struct bare_scan *scan, const char *what,
                     struct fault *fault)
{
    if (scan->options->curve == NULL)
        return fault_set(fault, FAULT_SETTING,
                         "a bare %s names no curve: give it with --curve or the setting `curve`",
                         what);
    key->domain = ec_domain_named(scan->options->context, scan->options->curve, fault);
    return key->domain != NULL;
}
