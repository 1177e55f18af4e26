/* Usage: derive CURVE TIMES. Two runs differ by the instructions of whole derivations. */
#include "arith/secret.h"

#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv)
{
    static uint8_t secret[EC_MAX_OCTETS], shared[EC_MAX_OCTETS];
    struct fault fault;
    const struct named_curve *curve = argc == 3 ? named_curve_find(argv[1]) : NULL;
    struct ec_context *context = ec_context_new(EC_DEFAULT_FIELD_BITS, backend_best());
    struct ec_domain *domain =
        curve != NULL && context != NULL ? ec_domain_named(context, curve, &fault) : NULL;
    if (domain == NULL)
        return EXIT_FAILURE;
    memset(secret + 1, 0xa7, sizeof secret - 1);
    for (long times = strtol(argv[2], NULL, 10); times > 0; times--)
        if (!ecdh_derive(domain, shared, secret, &ec_domain_parameters(domain)->generator,
                         ECDH_PLAIN, &fault))
            return EXIT_FAILURE;
    return EXIT_SUCCESS;
}
