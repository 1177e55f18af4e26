#include "test/provider/evp.h"

#include <openssl/decoder.h>
#include <openssl/err.h>
#include <openssl/provider.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool library_open_stock(struct library *library)
{
    const char *build = getenv("ECCWIRE_BUILD");
    *library = (struct library){.context = OSSL_LIB_CTX_new()};
    return library->context != NULL &&
           OSSL_PROVIDER_set_default_search_path(library->context, build ? build : "build") &&
           (library->stock = OSSL_PROVIDER_load(library->context, "default")) != NULL;
}

bool library_load(struct library *library)
{
    library->ours = OSSL_PROVIDER_load(library->context, ECCWIRE_PROVIDER);
    return library->ours != NULL;
}

bool library_open(struct library *library)
{
    return library_open_stock(library) && library_load(library);
}

void library_close(struct library *library)
{
    if (library->ours != NULL)
        OSSL_PROVIDER_unload(library->ours);
    if (library->stock != NULL)
        OSSL_PROVIDER_unload(library->stock);
    OSSL_LIB_CTX_free(library->context);
    *library = (struct library){0};
}

/* Frees the context. */
static EVP_PKEY *generate_in(EVP_PKEY_CTX *context, const OSSL_PARAM params[])
{
    EVP_PKEY *key = NULL;
    if (context != NULL && EVP_PKEY_keygen_init(context) > 0 &&
        (params == NULL || EVP_PKEY_CTX_set_params(context, params) > 0))
        EVP_PKEY_generate(context, &key);
    EVP_PKEY_CTX_free(context);
    return key;
}

EVP_PKEY *evp_generate(struct side side, const char *type, const OSSL_PARAM params[])
{
    return generate_in(EVP_PKEY_CTX_new_from_name(side.context, type, side.query), params);
}

EVP_PKEY *evp_generate_on(struct side side, const char *curve)
{
    return evp_generate(side, "EC", PARAMS(TEXT("group", curve)));
}

EVP_PKEY *evp_generate_like(struct side side, EVP_PKEY *template)
{
    return generate_in(EVP_PKEY_CTX_new_from_pkey(side.context, template, side.query), NULL);
}

EVP_PKEY *evp_import(struct side side, const char *type, int selection, OSSL_PARAM params[])
{
    EVP_PKEY *key = NULL;
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_name(side.context, type, side.query);
    if (context != NULL && EVP_PKEY_fromdata_init(context) > 0)
        EVP_PKEY_fromdata(context, &key, selection, params);
    EVP_PKEY_CTX_free(context);
    return key;
}

EVP_PKEY *evp_transfer(struct side to, const char *type, const EVP_PKEY *key, int selection)
{
    OSSL_PARAM *params = NULL;
    EVP_PKEY *copy = EVP_PKEY_todata(key, selection, &params) > 0
                         ? evp_import(to, type, selection, params)
                         : NULL;
    OSSL_PARAM_free(params);
    return copy;
}

EVP_PKEY *evp_decode(struct side side, const char *format, int selection, const uint8_t *data,
                     size_t length)
{
    EVP_PKEY *key = NULL;
    const char *query = strcmp(side.query, OURS) == 0 ? ECCWIRE_PREFER : side.query;
    OSSL_DECODER_CTX *decoder =
        OSSL_DECODER_CTX_new_for_pkey(&key, format, NULL, "EC", selection, side.context, query);
    if (decoder != NULL)
        OSSL_DECODER_from_data(decoder, &data, &length);
    OSSL_DECODER_CTX_free(decoder);
    return key;
}

bool evp_sign(struct side side, struct octets *signature, EVP_PKEY *key, const char *digest,
              const OSSL_PARAM params[], const struct octets *message)
{
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    signature->length = sizeof signature->data;
    const bool ok =
        context != NULL &&
        EVP_DigestSignInit_ex(context, NULL, digest, side.context, side.query, key, params) > 0 &&
        EVP_DigestSign(context, signature->data, &signature->length, message->data,
                       message->length) > 0;
    EVP_MD_CTX_free(context);
    return ok;
}

int evp_verify(struct side side, const struct octets *signature, EVP_PKEY *key, const char *digest,
               const OSSL_PARAM params[], const struct octets *message)
{
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    int verdict = -2;
    if (context != NULL &&
        EVP_DigestVerifyInit_ex(context, NULL, digest, side.context, side.query, key, params) > 0)
        verdict = EVP_DigestVerify(context, signature->data, signature->length, message->data,
                                   message->length);
    EVP_MD_CTX_free(context);
    return verdict;
}

bool evp_derive(struct side side, struct octets *secret, EVP_PKEY *own, EVP_PKEY *peer,
                const OSSL_PARAM params[])
{
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_pkey(side.context, own, side.query);
    const bool ok = context != NULL && EVP_PKEY_derive_init_ex(context, params) > 0 &&
                    EVP_PKEY_derive_set_peer(context, peer) > 0 &&
                    EVP_PKEY_derive(context, NULL, &secret->length) > 0 &&
                    secret->length <= sizeof secret->data &&
                    EVP_PKEY_derive(context, secret->data, &secret->length) > 0;
    EVP_PKEY_CTX_free(context);
    return ok;
}

bool octets_read(struct octets *octets, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (file == NULL)
        return false;
    octets->length = fread(octets->data, 1, sizeof octets->data, file);
    const bool whole = feof(file);
    fclose(file);
    return whole;
}

bool octets_equal(const struct octets *a, const struct octets *b)
{
    return a->length == b->length && memcmp(a->data, b->data, a->length) == 0;
}

bool raised(const char *reason)
{
    bool found = false;
    for (unsigned long error; (error = ERR_get_error()) != 0;) {
        const char *text = ERR_reason_error_string(error);
        found = found || (text != NULL && strcmp(text, reason) == 0);
    }
    return found;
}
