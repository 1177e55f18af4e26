/* A domain's strength in bits, as OpenSSL counts it. */
#ifndef PROVIDER_KEY_SECURITY_LEVEL_H
#define PROVIDER_KEY_SECURITY_LEVEL_H

#include "arith/domain.h"

/* In the steps of NIST SP 800-57 table 2. An unnamed curve may be worth less. */
size_t security_level(const struct ec_domain *domain);

#endif
