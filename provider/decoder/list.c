/*
 * The list of decoders. OpenSSL 3.0 compares every decoder with every other for each key that any
 * program loads, so there are as few as can be.
 */
#include "provider/core/error.h"
#include "provider/core/wipe_frames.h"
#include "provider/decoder/document.h"
#include "provider/decoder/guess.h"
#include "provider/decoder/kinds.h"
#include "provider/operations.h"

#include <openssl/crypto.h>

enum {
    DECODER_ROWS = SLOT_WRAPPED + 2 * (1 + COMPACT_CURVE_COUNT) + 2, /* the slots, and two more */
    FIRST_VERSION_TO_CACHE_DECODERS = 302
};

static OSSL_FUNC_decoder_freectx_fn free_decoder;
static OSSL_FUNC_decoder_export_object_fn export_object;
static OSSL_FUNC_decoder_settable_ctx_params_fn settable_params;

CODER_CONSTRUCTORS(struct decoder);

static void free_decoder(void *context)
{
    struct decoder *decoder = context;
    if (decoder == NULL)
        return;
    progress_forget(&decoder->progress);
    guess_end(decoder->guess, decoder->guesser);
    coder_free(&decoder->coder);
}

static int export_object(void *context, const void *reference, size_t size, OSSL_CALLBACK *callback,
                         void *argument)
{
    const int selection = ((const struct decoder *)context)->selection;
    const struct pkey *pkey = pkey_from_reference(reference, size);
    return pkey != NULL && pkey_export(pkey, selection != 0 ? selection : OSSL_KEYMGMT_SELECT_ALL,
                                       callback, argument);
}

static const OSSL_PARAM *settable_params(void *provider)
{
    return ((const struct provider *)provider)->decoders->list->settable;
}

/* Any input may hold a private key, even one that is left to another decoder. */
#define WIPING(decode)                                                                             \
    static int decode##_and_wipe(void *context, OSSL_CORE_BIO *bio, int selection,                 \
                                 OSSL_CALLBACK *callback, void *argument,                          \
                                 OSSL_PASSPHRASE_CALLBACK *ask, void *ask_argument)                \
    {                                                                                              \
        const int result = decode(context, bio, selection, callback, argument, ask, ask_argument); \
        wipe_frames();                                                                             \
        return result;                                                                             \
    }

WIPING(decode_der)
WIPING(decode_named)
WIPING(decode_recognised)

#define FUNCTIONS(decode)                                                                          \
    {                                                                                              \
        DISPATCH(DECODER_DECODE, decode), DISPATCH(DECODER_FREECTX, free_decoder),                 \
            DISPATCH(DECODER_SET_CTX_PARAMS, coder_set_params),                                    \
            DISPATCH(DECODER_SETTABLE_CTX_PARAMS, settable_params),                                \
            DISPATCH(DECODER_EXPORT_OBJECT, export_object), DISPATCH_END                           \
    }

static const OSSL_DISPATCH der_functions[] = FUNCTIONS(decode_der_and_wipe),
                           named_functions[] = FUNCTIONS(decode_named_and_wipe),
                           guess_functions[] = FUNCTIONS(note_guess),
                           recognising_functions[] = FUNCTIONS(decode_recognised_and_wipe);

/* libcrypto's own decoders lead from `pem` and `der` to ours. */
static bool has_named_decoder(const struct provider *provider, const struct format *format)
{
    static const char *const costly[] = {ECCWIRE_KEY_POINT, ECCWIRE_KEY_SCALAR, ECCWIRE_KEY_JWK};
    if (format->scanner == NULL || format == &format_pem || format == &format_der)
        return false;
    for (size_t i = 0; i < sizeof costly / sizeof costly[0]; i++)
        if (format == format_find(costly[i]))
            return provider->core_version >= FIRST_VERSION_TO_CACHE_DECODERS;
    return true;
}

static void add_format(struct coder_list *list, size_t slot)
{
    const struct format *format = format_at(slot);
    const enum coder_parts parts = CODER_PUBLIC | (format->holds_private ? CODER_PRIVATE : 0);
    coder_list_add(list, constructors,
                   (struct coder_row){EC_NAMES, format->name, NULL, slot, parts, named_functions});
}

/* libcrypto tries a list from its end. */
static void add_named(struct coder_list *list, const struct provider *provider)
{
    for (size_t slot = 0; slot < CODER_FORMAT_SLOTS; slot++)
        if (format_at(slot) == NAMED_TRIED_LAST)
            add_format(list, slot);
    for (size_t slot = 0; slot < CODER_FORMAT_SLOTS && format_at(slot) != NULL; slot++)
        if (format_at(slot) != NAMED_TRIED_LAST && has_named_decoder(provider, format_at(slot)))
            add_format(list, slot);
    coder_list_add(list, constructors,
                   (struct coder_row){EC_NAMES, "eccwire-guess", NULL, 0,
                                      CODER_PRIVATE | CODER_PUBLIC, guess_functions});
}

static void add_wrapped(struct coder_list *list, const char *names, size_t first_slot,
                        enum coder_parts with_private)
{
    for (size_t slot = first_slot; slot < first_slot + 2; slot++) {
        const enum der_structure structure = structure_in_slot(slot);
        const enum coder_parts parts =
            structure == DER_PUBLIC ? CODER_PUBLIC : CODER_PRIVATE | with_private;
        coder_list_add(list, constructors,
                       (struct coder_row){names, "der", structure_name(structure), slot, parts,
                                          der_functions});
    }
}

static void add_all(struct decoders *decoders, const struct provider *provider)
{
    struct coder_list *list = decoders->list;
    const bool schemes = provider->core_version >= FIRST_VERSION_WITH_SCHEMES;
    decoders->merged =
        !provider->named_decoders && provider->core_version < FIRST_VERSION_TO_CACHE_DECODERS;
    if (provider->named_decoders)
        add_named(list, provider);
    if (!decoders->merged)
        coder_list_add(list, constructors,
                       (struct coder_row){EC_NAMES, "der", NULL, SLOT_UNWRAPPED, CODER_ANY_PART,
                                          der_functions});
    add_wrapped(list, EC_NAMES, SLOT_WRAPPED, decoders->merged ? CODER_PARAMETERS : 0);
    for (size_t i = 0; schemes && i < COMPACT_CURVE_COUNT; i++)
        add_wrapped(list, pkey_scheme_names(i), SLOT_WRAPPED + 2 * (i + 1), 0);
    coder_list_add(
        list, constructors,
        (struct coder_row){"DER", "pem", NULL, 0, CODER_ANY_PART, recognising_functions});
}

bool decoders_new(struct provider *provider)
{
    static const char *const no_more[] = {NULL};
    provider->decoders = provider_allocate(provider, sizeof *provider->decoders);
    if (provider->decoders == NULL)
        return false;
    provider->decoders->list = coder_list_new(provider, "input", DECODER_ROWS, no_more);
    if (provider->decoders->list == NULL)
        return false;
    add_all(provider->decoders, provider);
    return true;
}

void decoders_free(struct provider *provider)
{
    if (provider->decoders == NULL)
        return;
    guesses_free(provider->decoders->guesses);
    OPENSSL_free(provider->decoders->list);
    OPENSSL_free(provider->decoders);
}

const OSSL_ALGORITHM *decoder_algorithms(const struct provider *provider)
{
    return provider->decoders->list->algorithms;
}
