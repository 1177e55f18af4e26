#include "codecs/asn1/x962.h"

bool x962_basis(struct x962_basis *basis, const struct ec_domain *domain)
{
    const struct ec_facts *facts = ec_domain_facts(domain);
    *basis = (struct x962_basis){0};
    if (facts->field_kind != EC_FIELD_BINARY)
        return false;
    for (size_t exponent = 1; exponent < facts->degree; exponent++) {
        if (!nat_bit(&ec_domain_parameters(domain)->polynomial, exponent))
            continue;
        if (basis->count == 3)
            return false;
        basis->middle[basis->count++] = exponent;
    }
    return basis->count == 1 || basis->count == 3;
}

bool x962_holds(const struct ec_domain *domain)
{
    const enum ec_equation equation = ec_domain_parameters(domain)->equation;
    struct x962_basis basis;
    if (ec_domain_facts(domain)->field_kind == EC_FIELD_PRIME)
        return equation == EC_WEIERSTRASS;
    return equation == EC_BINARY && x962_basis(&basis, domain);
}
