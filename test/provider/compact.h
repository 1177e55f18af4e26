/* The TLS draft's three curves, with their names and the octets of a coordinate. */
#ifndef TEST_PROVIDER_COMPACT_H
#define TEST_PROVIDER_COMPACT_H

#include <eccwire.h>
#include <stddef.h>

static const struct {
    const char *curve, *digest, *group, *scheme;
    size_t width;
} compact[] = {
    {"P-256", "SHA256", ECCWIRE_GROUP_P256, ECCWIRE_SCHEME_P256, 32},
    {"P-384", "SHA384", ECCWIRE_GROUP_P384, ECCWIRE_SCHEME_P384, 48},
    {"P-521", "SHA512", ECCWIRE_GROUP_P521, ECCWIRE_SCHEME_P521, 66},
};

#endif
