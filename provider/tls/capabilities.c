/* What libssl learns from us: the groups and the signature schemes. */
#include "provider/operations.h"

#include <openssl/core_names.h>
#include <openssl/params.h>
#include <openssl/prov_ssl.h>

enum {
    DTLS_13 = 0xFEFC, /* RFC 9147 section 5.3 */
    FIRST_VERSION_WITH_RFC_8734 = 302,
    FIRST_VERSION_WITH_RFC_8422 = 400, /* which deprecates the groups up to the next line's */
    LAST_DEPRECATED_GROUP = 22
};

struct versions {
    int min_tls, max_tls, min_dtls, max_dtls; /* 0 is no bound */
};

static const struct versions any = {TLS1_VERSION, 0, DTLS1_VERSION, 0};
static const struct versions before_13 = {TLS1_VERSION, TLS1_2_VERSION, DTLS1_VERSION,
                                          DTLS1_2_VERSION};
static const struct versions from_13 = {TLS1_3_VERSION, 0, DTLS_13, 0};

struct group {
    const char *name;
    unsigned code;
    unsigned security_bits;
    const struct versions *versions;
    const char *curve; /* NULL if `name` names it */
};

/*
 * libssl 3.0 takes a group only from the provider whose key management it would fetch, so we repeat
 * what the default provider says of EC: RFC 4492, RFC 7027 and, from OpenSSL 3.2, RFC 8734.
 */
static const struct group standard_groups[] = {
    {"sect163k1", 1, 80, &before_13, NULL},
    {"sect163r1", 2, 80, &before_13, NULL},
    {"sect163r2", 3, 80, &before_13, NULL},
    {"sect193r1", 4, 80, &before_13, NULL},
    {"sect193r2", 5, 80, &before_13, NULL},
    {"sect233k1", 6, 112, &before_13, NULL},
    {"sect233r1", 7, 112, &before_13, NULL},
    {"sect239k1", 8, 112, &before_13, NULL},
    {"sect283k1", 9, 128, &before_13, NULL},
    {"sect283r1", 10, 128, &before_13, NULL},
    {"sect409k1", 11, 192, &before_13, NULL},
    {"sect409r1", 12, 192, &before_13, NULL},
    {"sect571k1", 13, 256, &before_13, NULL},
    {"sect571r1", 14, 256, &before_13, NULL},
    {"secp160k1", 15, 80, &before_13, NULL},
    {"secp160r1", 16, 80, &before_13, NULL},
    {"secp160r2", 17, 80, &before_13, NULL},
    {"secp192k1", 18, 80, &before_13, NULL},
    {"secp192r1", 19, 80, &before_13, NULL},
    {"secp224k1", 20, 112, &before_13, NULL},
    {"secp224r1", 21, 112, &before_13, NULL},
    {"secp256k1", 22, 128, &before_13, NULL},
    {"secp256r1", 23, 128, &any, NULL},
    {"secp384r1", 24, 192, &any, NULL},
    {"secp521r1", 25, 256, &any, NULL},
    {"brainpoolP256r1", 26, 128, &before_13, NULL},
    {"brainpoolP384r1", 27, 192, &before_13, NULL},
    {"brainpoolP512r1", 28, 256, &before_13, NULL},
    {"brainpoolP256r1tls13", 31, 128, &from_13, "brainpoolP256r1"},
    {"brainpoolP384r1tls13", 32, 192, &from_13, "brainpoolP384r1"},
    {"brainpoolP512r1tls13", 33, 256, &from_13, "brainpoolP512r1"},
};

struct listener {
    OSSL_CALLBACK *callback;
    void *argument;
};

static OSSL_PARAM text(const char *key, const char *value)
{
    return OSSL_PARAM_construct_utf8_string(key, (char *)value, 0);
}

static bool announce_group(const struct listener *listener, struct group group,
                           const char *key_type)
{
    struct versions versions = *group.versions;
    const OSSL_PARAM params[] = {
        text(OSSL_CAPABILITY_TLS_GROUP_NAME, group.name),
        text(OSSL_CAPABILITY_TLS_GROUP_NAME_INTERNAL, group.curve),
        text(OSSL_CAPABILITY_TLS_GROUP_ALG, key_type),
        OSSL_PARAM_uint(OSSL_CAPABILITY_TLS_GROUP_ID, &group.code),
        OSSL_PARAM_uint(OSSL_CAPABILITY_TLS_GROUP_SECURITY_BITS, &group.security_bits),
        OSSL_PARAM_int(OSSL_CAPABILITY_TLS_GROUP_MIN_TLS, &versions.min_tls),
        OSSL_PARAM_int(OSSL_CAPABILITY_TLS_GROUP_MAX_TLS, &versions.max_tls),
        OSSL_PARAM_int(OSSL_CAPABILITY_TLS_GROUP_MIN_DTLS, &versions.min_dtls),
        OSSL_PARAM_int(OSSL_CAPABILITY_TLS_GROUP_MAX_DTLS, &versions.max_dtls),
        OSSL_PARAM_END,
    };
    return listener->callback(params, listener->argument);
}

/* A group with a NIST name is announced under that name too. */
static bool announce_standard_group(const struct listener *listener, struct group group)
{
    const struct named_curve *curve =
        named_curve_find(group.curve != NULL ? group.curve : group.name);
    group.curve = curve->name;
    if (!announce_group(listener, group, "EC"))
        return false;
    group.name = curve->nist;
    return curve->nist == NULL || announce_group(listener, group, "EC");
}

/* A build of 4.0 that keeps the deprecated groups has them from its default provider. */
static bool default_provider_has(const struct group *group, unsigned version)
{
    if (group->versions == &from_13)
        return version >= FIRST_VERSION_WITH_RFC_8734;
    return group->code > LAST_DEPRECATED_GROUP || version < FIRST_VERSION_WITH_RFC_8422;
}

static bool announce_groups(const struct provider *provider, const struct listener *listener)
{
    for (size_t i = 0; i < sizeof standard_groups / sizeof standard_groups[0]; i++)
        if (default_provider_has(&standard_groups[i], provider->core_version) &&
            !announce_standard_group(listener, standard_groups[i]))
            return false;

    /* libssl also finds a group by its internal name, so the curve's name cannot be that. */
    for (size_t i = 0; i < COMPACT_CURVE_COUNT; i++) {
        const struct compact_curve *compact = &compact_curves[i];
        const struct group group = {compact->group, provider->group_codes[i],
                                    compact->security_bits, &from_13, compact->group};
        if (!announce_group(listener, group, compact->group))
            return false;
    }
    return true;
}

/* The keys are spelt out, as OpenSSL's headers name them only from 3.2. */
static bool announce_schemes(const struct provider *provider, const struct listener *listener)
{
    for (size_t i = 0; i < COMPACT_CURVE_COUNT; i++) {
        const struct compact_curve *compact = &compact_curves[i];
        unsigned code = provider->scheme_codes[i];
        unsigned security_bits = compact->security_bits;
        struct versions versions = from_13;
        const OSSL_PARAM params[] = {
            text("tls-sigalg-iana-name", compact->scheme),
            text("tls-sigalg-name", compact->scheme),
            text("tls-sigalg-oid", compact->scheme_oid),
            OSSL_PARAM_uint("tls-sigalg-code-point", &code),
            OSSL_PARAM_uint("tls-sigalg-sec-bits", &security_bits),
            OSSL_PARAM_int("tls-min-tls", &versions.min_tls),
            OSSL_PARAM_int("tls-max-tls", &versions.max_tls),
            OSSL_PARAM_int("tls-min-dtls", &versions.min_dtls),
            OSSL_PARAM_int("tls-max-dtls", &versions.max_dtls),
            OSSL_PARAM_END,
        };
        if (!listener->callback(params, listener->argument))
            return false;
    }
    return true;
}

int tls_capabilities(void *provider, const char *capability, OSSL_CALLBACK *callback,
                     void *argument)
{
    const struct listener listener = {callback, argument};
    if (OPENSSL_strcasecmp(capability, "TLS-GROUP") == 0)
        return announce_groups(provider, &listener);
    return OPENSSL_strcasecmp(capability, "TLS-SIGALG") == 0 &&
           announce_schemes(provider, &listener);
}
