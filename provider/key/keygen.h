/* The generation callbacks of key management. */
#ifndef PROVIDER_KEY_KEYGEN_H
#define PROVIDER_KEY_KEYGEN_H

#include "provider/key/pkey.h"

/* OSSL_FUNC_keymgmt_gen_init for a type of key. */
void *keygen_new(const struct provider *provider, struct pkey_type type, int selection,
                 const OSSL_PARAM params[]);

OSSL_FUNC_keymgmt_gen_set_template_fn keygen_set_template;
OSSL_FUNC_keymgmt_gen_set_params_fn keygen_set_params;
OSSL_FUNC_keymgmt_gen_settable_params_fn keygen_settable_params;
OSSL_FUNC_keymgmt_gen_fn keygen_generate;
OSSL_FUNC_keymgmt_gen_cleanup_fn keygen_free;

#endif
