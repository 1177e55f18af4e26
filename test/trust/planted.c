#include "test/trust/planted.h"

#include <stdlib.h>

static volatile uint32_t sink[256];

static uint8_t last_octet(const struct ec_domain *domain, const struct secrets *secrets)
{
    return secrets->key[ec_domain_facts(domain)->order_octets - 1];
}

void planted_branch(const struct ec_domain *domain, const struct secrets *secrets)
{
    if (last_octet(domain, secrets) % 2 != 0)
        sink[0] = 1;
}

void planted_index(const struct ec_domain *domain, const struct secrets *secrets)
{
    sink[0] = sink[last_octet(domain, secrets)];
}

void planted_division(const struct ec_domain *domain, const struct secrets *secrets)
{
    sink[0] = last_octet(domain, secrets) / (sink[1] | 1);
}

void planted_residue(const struct ec_domain *domain, const struct secrets *secrets)
{
    volatile uint8_t copy = last_octet(domain, secrets);
    volatile uint8_t *block = malloc(1);
    if (block != NULL)
        *block = copy;
    free((void *)block);
}
