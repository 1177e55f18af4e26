/*
 * OpenSSL 3.0 compares every decoder with every other for each key that any program loads, so there
 * are as few as can be: three for DER, one for each other format, and two that serve a guess.
 */
#include "provider/decoder/decoder.h"

#include "arith/taint.h"
#include "codecs/reader.h"
#include "provider/coder/coder.h"
#include "provider/core/error.h"
#include "provider/decoder/der.h"
#include "provider/decoder/document.h"
#include "provider/operations.h"

#include <openssl/core_names.h>
#include <openssl/core_object.h>
#include <openssl/crypto.h>
#include <openssl/params.h>
#include <string.h>

enum {
    SLOT_UNWRAPPED = CODER_FORMAT_SLOTS, /* SEC 1, parameters and tokens */
    SLOT_WRAPPED /* SubjectPublicKeyInfo, then PKCS#8: of EC, then of each scheme */
};

/* A row for each slot at most, and the two that serve a guess. */
enum {
    DECODER_ROWS = SLOT_WRAPPED + 2 * (1 + COMPACT_CURVE_COUNT) + 2
};

struct decoders {
    struct coder_list *list;
    CRYPTO_THREAD_LOCAL guessed; /* the BIO that libcrypto is now offering to every format */
    CRYPTO_THREAD_LOCAL handover;
};

static OSSL_FUNC_decoder_decode_fn decode_der, decode_format, note_guess;
static OSSL_FUNC_decoder_export_object_fn export_object;
static OSSL_FUNC_decoder_settable_ctx_params_fn settable_params;

bool handover_set(const struct provider *provider, const struct handover *handover)
{
    return CRYPTO_THREAD_set_local(&provider->decoders->handover, (void *)handover);
}

const struct handover *handover_get(const struct provider *provider)
{
    return CRYPTO_THREAD_get_local(&provider->decoders->handover);
}

/* Takes the key, and gives libcrypto no more of it than was asked for. */
static int deliver(struct coder *coder, struct key *key, struct pkey_type type,
                   OSSL_CALLBACK *callback, void *argument)
{
    struct pkey *pkey = pkey_new(coder->provider, type);
    if (pkey == NULL) {
        key_clear(key);
        return false;
    }
    pkey->key = *key;
    if ((coder_wanted(coder->selection) & CODER_PRIVATE) == 0) {
        OPENSSL_secure_clear_free(key->secret, ec_domain_facts(key->domain)->order_octets);
        pkey->key.secret = NULL;
    }

    int object = OSSL_OBJECT_PKEY;
    const char *name = type.compact != NULL ? type.compact->scheme : "EC";
    const OSSL_PARAM params[] = {
        OSSL_PARAM_int(OSSL_OBJECT_PARAM_TYPE, &object),
        OSSL_PARAM_utf8_string(OSSL_OBJECT_PARAM_DATA_TYPE, (char *)name, strlen(name)),
        OSSL_PARAM_octet_string(OSSL_OBJECT_PARAM_REFERENCE, &pkey, sizeof(struct pkey *)),
        OSSL_PARAM_END};
    const int result = callback(params, argument);
    pkey_release(pkey);
    return result;
}

static struct pkey_type type_in_slot(size_t slot)
{
    if (slot < SLOT_WRAPPED + 2)
        return PKEY_TYPE_EC;
    return (struct pkey_type){PKEY_SCHEME, &compact_curves[(slot - SLOT_WRAPPED) / 2 - 1]};
}

static enum der_structure structure_in_slot(size_t slot)
{
    return (slot - SLOT_WRAPPED) % 2 == 0 ? DER_PUBLIC : DER_PKCS8;
}

static bool takes(const struct coder *coder, struct der_kind kind)
{
    const enum coder_parts wanted = coder_wanted(coder->selection);
    if (coder->slot == SLOT_UNWRAPPED)
        return (kind.structure == DER_SEC1 && (wanted & CODER_PRIVATE) != 0) ||
               (kind.structure == DER_PARAMETERS && (wanted & CODER_PARAMETERS) != 0);
    const struct compact_curve *compact = type_in_slot(coder->slot).compact;
    return kind.structure == structure_in_slot(coder->slot) &&
           strcmp(kind.scheme != NULL ? kind.scheme->oid : "",
                  compact != NULL ? compact->scheme_oid : "") == 0;
}

static bool takes_token(const struct coder *coder, const struct handover *handover)
{
    return handover != NULL && handover->token && coder->slot == SLOT_UNWRAPPED &&
           coder_suits(handover->key, coder->selection);
}

static bool read_der(const struct coder *coder, struct key *key, const struct buffer *der,
                     struct fault *fault)
{
    const struct handover *handover = handover_get(coder->provider);
    if (handover != NULL && handover->length == der->length &&
        declassify_bool(CRYPTO_memcmp(handover->der, der->data, der->length) == 0))
        return key_copy(key, handover->key, fault);
    return der_read_ec(key, der, coder->options, fault);
}

static int decode_der(void *context, OSSL_CORE_BIO *bio, int selection, OSSL_CALLBACK *callback,
                      void *argument, OSSL_PASSPHRASE_CALLBACK *ask, void *ask_argument)
{
    (void)ask, (void)ask_argument;
    struct coder *coder = context;
    const struct stream stream = {&coder->provider->core, bio};
    struct der_head head;
    coder->selection = selection;
    if (!der_head_read(&head, &stream) || !(takes(coder, der_identify(head.octets, head.length)) ||
                                            takes_token(coder, handover_get(coder->provider)))) {
        OPENSSL_cleanse(&head, sizeof head);
        return true;
    }

    struct buffer der = {0};
    struct key key = {0};
    struct fault fault;
    const bool read =
        der_head_complete(&head, &stream, &der, &fault) && read_der(coder, &key, &der, &fault);
    buffer_free(&der);
    if (!read)
        return fault.rule == FAULT_NO_KEY || provider_raise(coder->provider, &fault);
    return deliver(coder, &key, type_in_slot(coder->slot), callback, argument);
}

/* What a format's own decoder gives. libcrypto's decoders lead from `pem` and `der` to ours. */
static enum coder_parts parts_read(const struct format *format)
{
    if (format->scanner == NULL || format == &format_pem || format == &format_der)
        return 0;
    return CODER_PUBLIC | (format->holds_private ? CODER_PRIVATE : 0);
}

/* libcrypto tries a list from its end. */
static bool is_tried_last(size_t slot, int selection)
{
    for (size_t i = 0; i < slot; i++)
        if ((parts_read(format_at(i)) & coder_wanted(selection)) != 0)
            return false;
    return true;
}

/*
 * Without an input type libcrypto offers the input to each format, and does not say that it is
 * guessing. Then tls-compact would take an Ed25519 key for a point. No caller names this decoder's
 * input type, so it runs only in a guess, just before the formats, and tells them to pass.
 */
static int note_guess(void *context, OSSL_CORE_BIO *bio, int selection, OSSL_CALLBACK *callback,
                      void *argument, OSSL_PASSPHRASE_CALLBACK *ask, void *ask_argument)
{
    (void)selection, (void)callback, (void)argument, (void)ask, (void)ask_argument;
    const struct provider *provider = ((const struct coder *)context)->provider;
    return CRYPTO_THREAD_set_local(&provider->decoders->guessed, bio) ||
           provider_fail(provider, FAULT_MEMORY, "out of memory");
}

static int decode_format(void *context, OSSL_CORE_BIO *bio, int selection, OSSL_CALLBACK *callback,
                         void *argument, OSSL_PASSPHRASE_CALLBACK *ask, void *ask_argument)
{
    (void)ask, (void)ask_argument;
    struct coder *coder = context;
    CRYPTO_THREAD_LOCAL *guessed = &coder->provider->decoders->guessed;
    if (CRYPTO_THREAD_get_local(guessed) == bio)
        return !is_tried_last(coder->slot, selection) || CRYPTO_THREAD_set_local(guessed, NULL);

    struct stream stream = {&coder->provider->core, bio};
    struct key key = {0};
    struct fault fault;
    coder->selection = selection;
    if (!key_read_from(&key, stream_input, &stream, format_at(coder->slot), coder->options, &fault))
        return provider_raise(coder->provider, &fault);
    return deliver(coder, &key, PKEY_TYPE_EC, callback, argument);
}

static int export_object(void *context, const void *reference, size_t size, OSSL_CALLBACK *callback,
                         void *argument)
{
    const int selection = ((const struct coder *)context)->selection;
    const struct pkey *pkey = pkey_from_reference(reference, size);
    return pkey != NULL && pkey_export(pkey, selection != 0 ? selection : OSSL_KEYMGMT_SELECT_ALL,
                                       callback, argument);
}

static const OSSL_PARAM *settable_params(void *provider)
{
    return ((const struct provider *)provider)->decoders->list->settable;
}

#define FUNCTIONS(decode)                                                                          \
    {                                                                                              \
        DISPATCH(DECODER_DECODE, decode), DISPATCH(DECODER_FREECTX, coder_free),                   \
            DISPATCH(DECODER_SET_CTX_PARAMS, coder_set_params),                                    \
            DISPATCH(DECODER_SETTABLE_CTX_PARAMS, settable_params),                                \
            DISPATCH(DECODER_EXPORT_OBJECT, export_object), DISPATCH_END                           \
    }

static const OSSL_DISPATCH der_functions[] = FUNCTIONS(decode_der),
                           format_functions[] = FUNCTIONS(decode_format),
                           guess_functions[] = FUNCTIONS(note_guess),
                           search_functions[] = FUNCTIONS(search_decode);

static void add(struct decoders *decoders, struct coder_row row)
{
    coder_list_add(decoders->list, "input", &row);
}

static void add_wrapped(struct decoders *decoders, const char *names, size_t first_slot)
{
    for (size_t slot = first_slot; slot < first_slot + 2; slot++) {
        const enum der_structure structure = structure_in_slot(slot);
        add(decoders, (struct coder_row){names, "der", der_structure_name(structure), slot,
                                         structure == DER_PUBLIC ? CODER_PUBLIC : CODER_PRIVATE,
                                         der_functions});
    }
}

static void add_all(struct decoders *decoders, unsigned core_version)
{
    const struct format *format;
    for (size_t i = 0; i < CODER_FORMAT_SLOTS && (format = format_at(i)) != NULL; i++)
        if (parts_read(format) != 0)
            add(decoders, (struct coder_row){EC_NAMES, format->name, NULL, i, parts_read(format),
                                             format_functions});
    add(decoders, (struct coder_row){EC_NAMES, "eccwire-guess", NULL, 0,
                                     CODER_PRIVATE | CODER_PUBLIC, guess_functions});
    add(decoders,
        (struct coder_row){EC_NAMES, "der", NULL, SLOT_UNWRAPPED, CODER_ANY_PART, der_functions});
    add_wrapped(decoders, EC_NAMES, SLOT_WRAPPED);
    for (size_t i = 0; i < COMPACT_CURVE_COUNT && core_version >= FIRST_VERSION_WITH_SCHEMES; i++)
        add_wrapped(decoders, coder_scheme_names(i), SLOT_WRAPPED + 2 * (i + 1));
    add(decoders,
        (struct coder_row){"DER", "eccwire-any", NULL, 0, CODER_ANY_PART, search_functions});
}

struct decoders *decoders_new(const struct provider *provider)
{
    static const char *const settable[] = {ECCWIRE_PARAM_INPUT, NULL};
    struct decoders *decoders = provider_allocate(provider, sizeof *decoders);
    if (decoders == NULL)
        return NULL;
    const bool first = CRYPTO_THREAD_init_local(&decoders->guessed, NULL);
    if (!first || !CRYPTO_THREAD_init_local(&decoders->handover, NULL)) {
        if (first)
            CRYPTO_THREAD_cleanup_local(&decoders->guessed);
        OPENSSL_free(decoders);
        provider_fail(provider, FAULT_LIBCRYPTO, "the process has no thread-local key left");
        return NULL;
    }
    decoders->list = coder_list_new(provider, DECODER_ROWS);
    if (decoders->list == NULL) {
        decoders_free(decoders);
        return NULL;
    }
    add_all(decoders, provider->core_version);
    coder_list_settable(decoders->list, settable);
    return decoders;
}

void decoders_free(struct decoders *decoders)
{
    if (decoders == NULL)
        return;
    CRYPTO_THREAD_cleanup_local(&decoders->guessed);
    CRYPTO_THREAD_cleanup_local(&decoders->handover);
    OPENSSL_free(decoders->list);
    OPENSSL_free(decoders);
}

const OSSL_ALGORITHM *decoder_algorithms(const struct provider *provider)
{
    return provider->decoders->list->algorithms;
}
