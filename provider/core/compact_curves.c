#include "provider/core/compact_curves.h"

#include <eccwire.h>
#include <string.h>

const struct compact_curve compact_curves[COMPACT_CURVE_COUNT] = {
    [COMPACT_P256] = {"prime256v1", "SHA256", ECCWIRE_GROUP_P256, ECCWIRE_SCHEME_P256,
                      ECCWIRE_SCHEME_P256_OID, 128, 0xFEC1, 0xFFC4},
    [COMPACT_P384] = {"secp384r1", "SHA384", ECCWIRE_GROUP_P384, ECCWIRE_SCHEME_P384,
                      ECCWIRE_SCHEME_P384_OID, 192, 0xFEC2, 0xFFC5},
    [COMPACT_P521] = {"secp521r1", "SHA512", ECCWIRE_GROUP_P521, ECCWIRE_SCHEME_P521,
                      ECCWIRE_SCHEME_P521_OID, 256, 0xFEC3, 0xFFC6},
};

bool compact_curve_is(const struct compact_curve *compact, const struct ec_domain *domain)
{
    const struct named_curve *named = ec_domain_facts(domain)->named;
    return named != NULL && strcmp(named->name, compact->curve) == 0;
}
