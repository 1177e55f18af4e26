/* What the provider offers, by operation. Each list lives as long as the provider. */
#ifndef PROVIDER_OPERATIONS_H
#define PROVIDER_OPERATIONS_H

#include "provider/core/context.h"

extern const OSSL_ALGORITHM keymgmt_algorithms[];
extern const OSSL_ALGORITHM signature_algorithms[];
extern const OSSL_ALGORITHM exchange_algorithms[];
extern const OSSL_ALGORITHM store_algorithms[];

bool decoders_new(struct provider *provider); /* false with an error raised */
void decoders_free(struct provider *provider);
const OSSL_ALGORITHM *decoder_algorithms(const struct provider *provider);

void encoders_free(struct provider *provider);
const OSSL_ALGORITHM *encoder_algorithms(struct provider *provider); /* NULL if out of memory */

OSSL_FUNC_provider_get_capabilities_fn tls_capabilities;

#endif
