/*
 * The key object behind an EVP_PKEY: a counted reference.
 *
 * A decoder passes the octets of a `struct pkey *` as OSSL_OBJECT_PARAM_REFERENCE. Key management
 * takes a reference of its own, so the decoder always releases the one that it holds.
 */
#ifndef PROVIDER_KEY_PKEY_H
#define PROVIDER_KEY_PKEY_H

#include "arith/ecdsa.h"
#include "provider/core/context.h"

#include <eccwire.h>
#include <stdatomic.h>

/* libcrypto routes a key by its OID, so the last name is that of our own key form. */
#define EC_NAMES "EC:id-ecPublicKey:1.2.840.10045.2.1:" ECCWIRE_OID_ARC ".1"

#define SCHEME_NAMES(curve) ECCWIRE_SCHEME_##curve ":" ECCWIRE_SCHEME_##curve##_OID

enum pkey_kind {
    PKEY_EC,
    PKEY_GROUP, /* of a compact TLS group: its encoded public key is X alone */
    PKEY_SCHEME /* of a compact TLS signature scheme: it signs in that scheme alone */
};

struct pkey_type {
    enum pkey_kind kind;
    const struct compact_curve *compact; /* NULL for PKEY_EC */
};

#define PKEY_TYPE_EC ((struct pkey_type){PKEY_EC, NULL})

/* The `group-check` parameter: what validation demands of the domain. */
enum group_check {
    GROUP_CHECK_DEFAULT,
    GROUP_CHECK_NAMED,
    GROUP_CHECK_NAMED_NIST
};

struct pkey {
    const struct provider *provider;
    atomic_size_t references;
    struct pkey_type type;
    bool cofactor_ecdh;
    bool params_chosen;         /* by the caller, so the setting `params` does not apply */
    atomic_bool unchecked_pair; /* the halves came apart, and nothing has compared them yet */
    enum group_check group_check;
    struct key key;
    struct ecdsa_key_memo memo;
};

/* With an empty key, for the caller to fill. NULL with an error raised. */
struct pkey *pkey_new(const struct provider *provider, struct pkey_type type);
struct pkey *pkey_retain(struct pkey *pkey);
void pkey_release(struct pkey *pkey); /* NULL is allowed */
/* Retains `pkey` in place of the one that was held. Either may be NULL. */
void pkey_hold(struct pkey **held, struct pkey *pkey);

/* The parts that an OSSL_KEYMGMT_SELECT_* mask names. NULL with an error raised. */
struct pkey *pkey_copy(const struct pkey *pkey, int selection);

/* The name of the key type under which a key that was read reaches a program. It has a domain. */
const char *pkey_type_name(const struct pkey *pkey);

/* The names of a compact scheme's key type, by its index in compact_curves. */
const char *pkey_scheme_names(size_t index);

/* Before the key is shared. It has a domain. */
void pkey_drop_secret(struct pkey *pkey);

/* The key in a decoder's reference, not retained. NULL if the size is wrong. */
struct pkey *pkey_from_reference(const void *reference, size_t size);

/* Whether the key has all that an OSSL_KEYMGMT_SELECT_* mask names. */
bool pkey_has(const struct pkey *pkey, int selection);

/* As in OpenSSL, the flag stays off where the cofactor is 1. The key has a domain. */
void pkey_set_cofactor_ecdh(struct pkey *pkey, bool on);

/*
 * As OSSL_FUNC_keymgmt_import and OSSL_FUNC_keymgmt_export, errors included. They also serve an
 * encoder's import_object and a decoder's export_object.
 */
bool pkey_import(struct pkey *pkey, int selection, const OSSL_PARAM params[]);
bool pkey_export(const struct pkey *pkey, int selection, OSSL_CALLBACK *callback, void *argument);

/* As OSSL_FUNC_keymgmt_get_params and OSSL_FUNC_keymgmt_set_params, and what each knows. */
bool pkey_get_params(const struct pkey *pkey, OSSL_PARAM params[]);
bool pkey_set_params(struct pkey *pkey, const OSSL_PARAM params[]);
extern const OSSL_PARAM pkey_gettable[];
extern const OSSL_PARAM pkey_settable[];
const OSSL_PARAM *pkey_importable(int selection);

#endif
