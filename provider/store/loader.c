/*
 * The store URI `compact:FILE`. It gives the file's key, then its certificates. The key, and that
 * of the first certificate, have the type of their curve's compact scheme, by which libssl picks
 * the scheme. The certificate's octets stay as they are.
 */
#include "provider/operations.h"

#include "codecs/asn1/der.h"
#include "codecs/asn1/tlv.h"
#include "provider/core/error.h"
#include "provider/core/param.h"
#include "provider/core/scheme_oids.h"
#include "provider/core/wipe_frames.h"
#include "provider/key/pkey.h"
#include "provider/store/file.h"

#include <openssl/core_object.h>
#include <openssl/store.h>
#include <string.h>

#define SCHEME "compact"

static OSSL_FUNC_store_open_fn open_uri;
static OSSL_FUNC_store_settable_ctx_params_fn settable_params;
static OSSL_FUNC_store_set_ctx_params_fn set_params;
static OSSL_FUNC_store_load_fn load;
static OSSL_FUNC_store_eof_fn is_at_end;
static OSSL_FUNC_store_close_fn close_loader;

struct loader {
    struct provider *provider;
    char *path;
    struct buffer file;
    struct buffer certificates;
    size_t given; /* octets of the certificates */
    int expected; /* an OSSL_STORE_INFO_* type, or 0 for any */
    bool started; /* so the key has had its turn */
    bool failed;
    struct codec_options options; /* which ask libcrypto for a passphrase */
    OSSL_PASSPHRASE_CALLBACK *ask;
    void *ask_argument;
    struct fault fault;
};

static int close_loader(void *context)
{
    struct loader *loader = context;
    buffer_free(&loader->file);
    buffer_free(&loader->certificates);
    OPENSSL_free(loader->path);
    OPENSSL_free(loader);
    return 1;
}

static bool fail(struct loader *loader)
{
    fault_locate(&loader->fault, SCHEME ":%s", loader->path);
    return provider_raise(loader->provider, &loader->fault);
}

static bool ask_passphrase(char *passphrase, size_t size, size_t *length, void *argument)
{
    const struct loader *loader = argument;
    return loader->ask != NULL && loader->ask(passphrase, size, length, NULL, loader->ask_argument);
}

static void *open_uri(void *provider, const char *uri)
{
    const char *colon = strchr(uri, ':');
    if (colon == NULL || !provider_is_usable(provider))
        return NULL;
    struct loader *loader = provider_allocate(provider, sizeof *loader);
    if (loader == NULL)
        return NULL;
    loader->provider = provider;
    loader->options = loader->provider->options;
    loader->options.passphrase = ask_passphrase;
    loader->options.passphrase_argument = loader;
    loader->path = OPENSSL_strdup(colon + 1);
    const bool opened =
        (loader->path != NULL || provider_fail(provider, FAULT_MEMORY, "out of memory")) &&
        ((store_file_read(&loader->file, loader->path, &loader->fault) &&
          store_file_certificates(&loader->certificates, &loader->file, &loader->fault)) ||
         fail(loader));
    wipe_frames();
    if (opened)
        return loader;
    close_loader(loader);
    return NULL;
}

static const OSSL_PARAM *settable_params(void *provider)
{
    static const OSSL_PARAM settable[] = {OSSL_PARAM_int(OSSL_STORE_PARAM_EXPECT, NULL),
                                          OSSL_PARAM_END};
    (void)provider;
    return settable;
}

static int set_params(void *context, const OSSL_PARAM params[])
{
    struct loader *loader = context;
    const OSSL_PARAM *expect = OSSL_PARAM_locate_const(params, OSSL_STORE_PARAM_EXPECT);
    return expect == NULL || OSSL_PARAM_get_int(expect, &loader->expected);
}

/* Gives a key the type of its curve's scheme. */
static bool choose_scheme(struct pkey *pkey, struct fault *fault)
{
    for (size_t i = 0; i < COMPACT_CURVE_COUNT; i++) {
        if (compact_curve_is(&compact_curves[i], pkey->key.domain)) {
            pkey->type = (struct pkey_type){PKEY_SCHEME, &compact_curves[i]};
            provider_register_schemes(pkey->provider);
            return true;
        }
    }
    return fault_set(fault, FAULT_CANNOT_HOLD,
                     "compact signatures need a key on P-256, P-384 or P-521");
}

static bool give_key(struct loader *loader, struct pkey *pkey, OSSL_CALLBACK *callback,
                     void *argument)
{
    if (!choose_scheme(pkey, &loader->fault))
        return fail(loader);
    if (loader->expected == OSSL_STORE_INFO_PUBKEY)
        pkey_drop_secret(pkey);
    int object = OSSL_OBJECT_PKEY;
    const char *type = pkey_type_name(pkey);
    const OSSL_PARAM params[] = {
        OSSL_PARAM_int(OSSL_OBJECT_PARAM_TYPE, &object),
        OSSL_PARAM_utf8_string(OSSL_OBJECT_PARAM_DATA_TYPE, (char *)type, strlen(type)),
        OSSL_PARAM_octet_string(OSSL_OBJECT_PARAM_REFERENCE, &pkey, sizeof(struct pkey *)),
        OSSL_PARAM_END};
    return callback(params, argument);
}

static bool give_certificate(struct loader *loader, OSSL_CALLBACK *callback, void *argument)
{
    uint8_t *der = loader->certificates.data + loader->given;
    const size_t size = tlv_size(der, loader->certificates.length - loader->given);
    int object = OSSL_OBJECT_CERT;
    const OSSL_PARAM params[] = {OSSL_PARAM_int(OSSL_OBJECT_PARAM_TYPE, &object),
                                 OSSL_PARAM_octet_string(OSSL_OBJECT_PARAM_DATA, der, size),
                                 OSSL_PARAM_END};
    loader->given += size;
    return callback(params, argument);
}

/* `pkey` is empty, and serves to hold the certificate's key. */
static bool give_first_certificate(struct loader *loader, struct pkey *pkey,
                                   OSSL_CALLBACK *callback, void *argument)
{
    const struct buffer *all = &loader->certificates;
    struct fault *fault = &loader->fault;
    if (!der_read(&pkey->key, all->data, tlv_size(all->data, all->length), &loader->options,
                  fault) ||
        !choose_scheme(pkey, fault))
        return fail(loader);

    struct retype_request request = {&pkey->key, pkey->type.compact, false};
    struct retype_slot *slot = retype_post(&loader->provider->retype_board, &request);
    if (slot == NULL) {
        fault_set(fault, FAULT_LIMIT, "%d other threads are loading one", RETYPE_SLOTS);
        return fail(loader);
    }
    const bool given = give_certificate(loader, callback, argument);
    retype_withdraw(slot);
    if (!given || request.granted)
        return given;
    fault_set(fault, FAULT_SETTING,
              "another provider read the certificate's key; prefer ours "
              "with " ECCWIRE_PREFER);
    return fail(loader);
}

static bool has_certificates_to_give(const struct loader *loader)
{
    return (loader->expected == 0 || loader->expected == OSSL_STORE_INFO_CERT) &&
           loader->given < loader->certificates.length;
}

/* A caller who takes anything gets a certificate's key only inside the certificate. */
static bool give_next(struct loader *loader, struct pkey *pkey, OSSL_CALLBACK *callback,
                      void *argument)
{
    const bool certificates = has_certificates_to_give(loader);
    const bool key_is_next = !loader->started && loader->expected != OSSL_STORE_INFO_CERT;
    const bool private = certificates || loader->expected == OSSL_STORE_INFO_PKEY;
    loader->started = true;
    if (key_is_next) {
        if (store_file_key(&pkey->key, &loader->file, private, &loader->options, &loader->fault))
            return give_key(loader, pkey, callback, argument);
        if (!certificates || loader->fault.rule != FAULT_NO_KEY)
            return fail(loader);
    }
    if (!certificates) {
        fault_set(&loader->fault, FAULT_NO_KEY, "holds no certificate");
        return fail(loader);
    }
    return loader->given == 0 ? give_first_certificate(loader, pkey, callback, argument)
                              : give_certificate(loader, callback, argument);
}

static int load(void *context, OSSL_CALLBACK *callback, void *argument,
                OSSL_PASSPHRASE_CALLBACK *ask, void *ask_argument)
{
    struct loader *loader = context;
    struct pkey *pkey = pkey_new(loader->provider, PKEY_TYPE_EC);
    loader->ask = ask;
    loader->ask_argument = ask_argument;
    const bool given = pkey != NULL && give_next(loader, pkey, callback, argument);
    pkey_release(pkey);
    wipe_frames();
    loader->failed = !given;
    return given;
}

static int is_at_end(void *context)
{
    const struct loader *loader = context;
    return loader->failed || (loader->started && !has_certificates_to_give(loader));
}

static const OSSL_DISPATCH functions[] = {
    DISPATCH(STORE_OPEN, open_uri),
    DISPATCH(STORE_SETTABLE_CTX_PARAMS, settable_params),
    DISPATCH(STORE_SET_CTX_PARAMS, set_params),
    DISPATCH(STORE_LOAD, load),
    DISPATCH(STORE_EOF, is_at_end),
    DISPATCH(STORE_CLOSE, close_loader),
    DISPATCH_END,
};

const OSSL_ALGORITHM store_algorithms[] = {
    {SCHEME, PROVIDER_PROPERTIES, functions, "keys and certificates for compact TLS signatures"},
    {NULL, NULL, NULL, NULL},
};
