#include "provider/key/security_level.h"

#include "arith/strength.h"

size_t security_level(const struct ec_domain *domain)
{
    static const size_t steps[] = {256, 192, 128, 112, 80};
    const struct ec_facts *facts = ec_domain_facts(domain);
    size_t bits = facts->order_bits / 2;
    for (size_t i = 0; i < sizeof steps / sizeof steps[0]; i++) {
        if (bits >= steps[i]) {
            bits = steps[i];
            break;
        }
    }
    if (facts->named != NULL)
        return bits;
    const size_t real = ec_domain_strength_vartime(domain).security_bits;
    return real < bits ? real : bits;
}
