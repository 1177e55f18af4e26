#include "provider/core/load.h"

#include "provider/core/error.h"
#include "provider/core/scheme_oids.h"
#include "provider/core/settings.h"

#include <openssl/crypto.h>

/* The row that ends the table, whose function is NULL, if there is none. */
static const OSSL_DISPATCH *find(const OSSL_DISPATCH *in, int id, bool *complete)
{
    while (in->function_id != 0 && in->function_id != id)
        in++;
    *complete = *complete && in->function_id == id;
    return in;
}

#define UPCALL(name, id) OSSL_FUNC_##name(find(in, OSSL_FUNC_##id, &complete))

static bool find_upcalls(struct upcalls *core, const OSSL_DISPATCH *in)
{
    bool complete = true;
    core->get_params = UPCALL(core_get_params, CORE_GET_PARAMS);
    core->new_error = UPCALL(core_new_error, CORE_NEW_ERROR);
    core->set_error_debug = UPCALL(core_set_error_debug, CORE_SET_ERROR_DEBUG);
    core->vset_error = UPCALL(core_vset_error, CORE_VSET_ERROR);
    core->set_error_mark = UPCALL(core_set_error_mark, CORE_SET_ERROR_MARK);
    core->clear_last_error_mark = UPCALL(core_clear_last_error_mark, CORE_CLEAR_LAST_ERROR_MARK);
    core->pop_error_to_mark = UPCALL(core_pop_error_to_mark, CORE_POP_ERROR_TO_MARK);
    core->obj_create = UPCALL(core_obj_create, CORE_OBJ_CREATE);
    core->obj_add_sigid = UPCALL(core_obj_add_sigid, CORE_OBJ_ADD_SIGID);
    core->bio_read = UPCALL(BIO_read_ex, BIO_READ_EX);
    core->bio_write = UPCALL(BIO_write_ex, BIO_WRITE_EX);
    core->bio_gets = UPCALL(BIO_gets, BIO_GETS);
    core->bio_ctrl = UPCALL(BIO_ctrl, BIO_CTRL);
    return complete;
}

/* The library context that loaded us, which is opaque. NULL for the process's default one. */
static OPENSSL_CORE_CTX *find_parent(const struct provider *provider, const OSSL_DISPATCH *in)
{
    bool complete = true;
    OSSL_FUNC_core_get_libctx_fn *get_libctx = UPCALL(core_get_libctx, CORE_GET_LIBCTX);
    return complete ? get_libctx(provider->handle) : NULL;
}

/*
 * We fetch digests and randomness from the library context that loaded us. Its handle is opaque, as
 * the core may be another copy of libcrypto than ours; a child context then mirrors it. But a child
 * builds all its tables anew, which adds 15% to a run of `openssl dgst`, and it ignores how the
 * parent's random generator was set up. So where the two copies are one, we take the parent itself.
 */
static OSSL_LIB_CTX *find_libctx(struct provider *provider, const OSSL_DISPATCH *in)
{
    bool complete = true;
    if (UPCALL(CRYPTO_malloc, CRYPTO_MALLOC) != CRYPTO_malloc) {
        /* At exit our copy would clean up first, while the core still calls into the child. */
        if (OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, NULL))
            provider->child = OSSL_LIB_CTX_new_child(provider->handle, in);
        return provider->child;
    }
    /* NULL would mean the default of whichever thread calls later. This call only asks. */
    OSSL_LIB_CTX *parent = (OSSL_LIB_CTX *)find_parent(provider, in);
    return parent != NULL ? parent : OSSL_LIB_CTX_set0_default(NULL);
}

static bool set_up(struct provider *provider, const OSSL_DISPATCH *in)
{
    struct fault fault;
    for (unsigned rule = FAULT_NONE + 1; rule < FAULT_RULE_COUNT; rule++)
        provider->reasons[rule - 1] = (OSSL_ITEM){rule, (void *)fault_rule_name(rule)};
    if (!settings_read(provider, &fault))
        return provider_raise(provider, &fault);
    provider->options.libctx = find_libctx(provider, in);
    if (provider->options.libctx == NULL)
        return provider_fail(provider, FAULT_LIBCRYPTO, "cannot make a library context");
    /*
     * OIDs belong to the whole process, and adding one makes libcrypto load its openssl.cnf. So in
     * a private context they wait for the first key of a scheme.
     */
    if (find_parent(provider, in) == NULL ||
        provider->options.libctx == OSSL_LIB_CTX_get0_global_default())
        provider_register_schemes(provider);
    return true;
}

struct provider *provider_new(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *in)
{
    struct provider *provider = OPENSSL_zalloc(sizeof *provider);
    if (provider == NULL)
        return NULL;
    provider->handle = handle;
    if (find_upcalls(&provider->core, in) && set_up(provider, in))
        return provider;
    provider_free(provider);
    return NULL;
}

void provider_free(struct provider *provider)
{
    ec_context_free(provider->options.context);
    /* If others had started our copy of libcrypto, it may have cleaned up at exit all the same. */
    if (provider->child != NULL && OPENSSL_init_crypto(0, NULL))
        OSSL_LIB_CTX_free(provider->child);
    OPENSSL_free(provider);
}
