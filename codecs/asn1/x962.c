#include "codecs/asn1/x962.h"

#include <string.h>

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

bool x962_has_seed(const struct key *key)
{
    const struct named_curve *curve = ec_domain_facts(key->domain)->named;
    return key->style.seed != NULL ||
           (curve != NULL && curve->seed != NULL && !key->style.omit_seed);
}

void x962_seed(struct buffer *out, const struct key *key)
{
    if (key->style.seed != NULL) {
        buffer_append(out, key->style.seed, key->style.seed_length);
    } else if (x962_has_seed(key)) {
        const char *digits = ec_domain_facts(key->domain)->named->seed;
        struct nat seed;
        if (nat_from_hex_vartime(&seed, digits, strlen(digits)))
            buffer_append_nat(out, &seed, strlen(digits) / 2);
    }
}
