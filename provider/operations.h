/* What the provider offers, by operation. Each list lives as long as the module. */
#ifndef PROVIDER_OPERATIONS_H
#define PROVIDER_OPERATIONS_H

#include "provider/context.h"

const OSSL_ALGORITHM *keymgmt_algorithms(const struct provider *provider);
const OSSL_ALGORITHM *signature_algorithms(const struct provider *provider);
const OSSL_ALGORITHM *exchange_algorithms(const struct provider *provider);
const OSSL_ALGORITHM *kem_algorithms(const struct provider *provider);
const OSSL_ALGORITHM *decoder_algorithms(const struct provider *provider);
const OSSL_ALGORITHM *encoder_algorithms(const struct provider *provider);

#endif
