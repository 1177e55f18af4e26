#include "provider/decoder/decoder.h"

#include "provider/core/error.h"

#include <openssl/core_names.h>
#include <openssl/core_object.h>
#include <openssl/params.h>
#include <string.h>

#define TEXT_PARAM(key, text) OSSL_PARAM_utf8_string(key, (char *)(text), strlen(text))

bool call_wants(const struct call *call, const struct key *key)
{
    const enum coder_parts held = CODER_PUBLIC | (key->secret != NULL ? CODER_PRIVATE : 0);
    return (coder_wanted(call->decoder->selection) & held) != 0;
}

enum verdict call_fail(const struct call *call)
{
    provider_raise(call->decoder->coder.provider, &call->fault);
    return FAILED;
}

enum verdict call_deliver(const struct call *call, struct pkey *pkey)
{
    const struct decoder *decoder = call->decoder;
    const struct compact_curve *scheme = retype_grant(&pkey->provider->retype_board, &pkey->key);
    if (scheme != NULL)
        pkey->type = (struct pkey_type){PKEY_SCHEME, scheme};
    const bool as_ec = pkey->type.kind == PKEY_EC && decoder->coder.routing.always_ec;
    const char *type = as_ec ? "EC" : pkey_type_name(pkey);
    int object = OSSL_OBJECT_PKEY;
    const OSSL_PARAM params[] = {
        OSSL_PARAM_int(OSSL_OBJECT_PARAM_TYPE, &object),
        TEXT_PARAM(OSSL_OBJECT_PARAM_DATA_TYPE, type),
        OSSL_PARAM_octet_string(OSSL_OBJECT_PARAM_REFERENCE, &pkey, sizeof(struct pkey *)),
        OSSL_PARAM_END};
    if ((coder_wanted(decoder->selection) & CODER_PRIVATE) == 0)
        pkey_drop_secret(pkey);
    return call->callback(params, call->argument) ? TAKEN : FAILED;
}

/* OpenSSL has `input-type` from 3.5. It spares the file store a guess. */
enum verdict call_hand_on(const struct call *call, const char *type, enum der_structure structure,
                          const struct buffer *der)
{
    int object = OSSL_OBJECT_PKEY;
    const OSSL_PARAM params[] = {
        OSSL_PARAM_int(OSSL_OBJECT_PARAM_TYPE, &object),
        TEXT_PARAM(OSSL_OBJECT_PARAM_DATA_TYPE, type),
        TEXT_PARAM("input-type", "DER"),
        TEXT_PARAM(OSSL_OBJECT_PARAM_DATA_STRUCTURE, structure_name(structure)),
        OSSL_PARAM_octet_string(OSSL_OBJECT_PARAM_DATA, der->data, der->length),
        OSSL_PARAM_END};
    return call->callback(params, call->argument) ? TAKEN : FAILED;
}

const char *structure_name(enum der_structure structure)
{
    if (structure == DER_PUBLIC)
        return "SubjectPublicKeyInfo";
    return structure == DER_PKCS8 ? "PrivateKeyInfo" : "type-specific";
}
