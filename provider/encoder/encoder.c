/* The encoders: the format table's, and all that the default provider has for EC. */
#include "codecs/asn1/armour.h"
#include "codecs/asn1/encryption.h"
#include "codecs/asn1/point.h"
#include "codecs/asn1/x962.h"
#include "provider/coder/list.h"
#include "provider/core/error.h"
#include "provider/core/wipe_frames.h"
#include "provider/encoder/print_key.h"
#include "provider/key/pkey.h"
#include "provider/operations.h"

#include <openssl/core_names.h>
#include <openssl/evp.h>
#include <openssl/params.h>

struct encoder {
    struct coder coder;
    bool encrypt;       /* it was given a cipher, */
    EVP_CIPHER *cipher; /* and this is it, unless it is unknown */
};

/* One key to write. */
struct job {
    const struct encoder *encoder;
    const struct codec_options *options;
    const struct pkey *pkey;
    int selection;
    struct buffer *out;
    struct fault *fault;
};

struct standard;
typedef bool write_fn(const struct job *job, const struct standard *row);

/* An encoder that the default provider has too. */
struct standard {
    const char *output, *structure_name;
    write_fn *write;
    enum der_structure structure;
    enum coder_parts parts;
};

/* `structure` may be DER_ENCRYPTED, and any private one is encrypted if there is a cipher. */
static bool write_asn1(const struct job *job, struct der_kind kind, bool armoured)
{
    const struct encoder *encoder = job->encoder;
    const bool private = kind.structure != DER_PUBLIC && kind.structure != DER_PARAMETERS;
    const bool encrypt = kind.structure == DER_ENCRYPTED || (private && encoder->encrypt);
    if (encrypt && encoder->cipher == NULL)
        return fault_set(job->fault, FAULT_SETTING, "cipher: none that is known has been set");
    if (kind.structure == DER_ENCRYPTED)
        kind.structure = DER_PKCS8;
    if (!der_write(job->out, &job->pkey->key, kind, job->options->params, job->fault))
        return false;

    if (encrypt && kind.structure == DER_SEC1) /* whose DER has no encrypted form */
        return !armoured || pem_encrypt(job->out, armour_label(DER_SEC1), encoder->cipher,
                                        job->options, job->fault);
    if (encrypt && !pkcs8_encrypt(job->out, encoder->cipher, job->options, job->fault))
        return false;
    if (armoured) {
        struct buffer der = *job->out;
        *job->out = (struct buffer){.secure = der.secure};
        armour_write(job->out, encrypt ? DER_ENCRYPTED : kind.structure, &der);
        buffer_free(&der);
    }
    return true;
}

static bool write_format(const struct job *job, const struct format *format, enum key_part part)
{
    const struct key *key = &job->pkey->key;
    const bool encrypt = part == KEY_PRIVATE && job->encoder->encrypt;
    if (encrypt && format == &format_tls_scheme && key->domain != NULL &&
        der_scheme_of(key->domain) != NULL)
        return write_asn1(job, (struct der_kind){DER_PKCS8, der_scheme_of(key->domain)}, true);
    if (encrypt)
        return fault_set(job->fault, FAULT_CANNOT_HOLD, "%s cannot hold this key encrypted",
                         format->name);
    return format_write(format, job->out, key, part, job->options, job->fault);
}

/* SEC 1 cannot name our own algorithm, so those keys are PKCS#8 whatever was asked for. */
static struct der_kind kind_of(const struct job *job, const struct standard *row)
{
    const struct ec_domain *domain = job->pkey->key.domain;
    struct der_kind kind = {row->structure, NULL};
    if (kind.structure == DER_SEC1 && coder_wanted(job->selection) == CODER_PARAMETERS)
        kind.structure = DER_PARAMETERS;
    if (kind.structure == DER_SEC1 && domain != NULL && !x962_holds(domain))
        kind.structure = DER_PKCS8;
    if (job->pkey->type.kind == PKEY_SCHEME && domain != NULL)
        kind.scheme = der_scheme_of(domain);
    return kind;
}

static bool write_wrapped_der(const struct job *job, struct der_kind kind)
{
    if (!write_asn1(job, kind, false))
        return false;
    if (job->options->encoding != WRAPPING_NONE) {
        struct buffer der = *job->out;
        *job->out = (struct buffer){.secure = der.secure};
        wrapping_put_on(job->out, job->options->encoding, der.data, der.length);
        buffer_append_octet(job->out, '\n');
        buffer_free(&der);
    }
    return true;
}

/* libcrypto parses the DER that it asks for, so only a caller's own parameter wraps it. */
static bool write_der(const struct job *job, const struct standard *row)
{
    return job->encoder->coder.encoding_given ? write_wrapped_der(job, kind_of(job, row))
                                              : write_asn1(job, kind_of(job, row), false);
}

/* `openssl pkey` asks for nothing but PEM and DER, so the `output` setting stands in for PEM. */
static bool write_pem(const struct job *job, const struct standard *row)
{
    const struct format *format = job->encoder->coder.routing.output;
    const struct der_kind kind = kind_of(job, row);
    const enum key_part part = kind.structure == DER_PUBLIC ? KEY_PUBLIC : KEY_PRIVATE;
    if (format == NULL || format == &format_pem || kind.structure == DER_PARAMETERS ||
        (part == KEY_PRIVATE && !format->holds_private))
        return write_asn1(job, kind, true);
    if (format == &format_der && !(kind.structure == DER_SEC1 && job->encoder->encrypt))
        return write_wrapped_der(job, kind);
    return write_format(job, format, part);
}

static bool write_blob(const struct job *job, const struct standard *row)
{
    (void)row;
    const struct key *key = &job->pkey->key;
    if (!key->has_point)
        return fault_set(job->fault, FAULT_NO_KEY, "the key has no public part");
    point_octets_write(job->out, key->domain, &key->point, key->style.point_form);
    return true;
}

static bool write_text(const struct job *job, const struct standard *row)
{
    (void)row;
    return print_key(job->out, job->pkey, job->selection, job->options->params, job->fault);
}

#define DER_AND_PEM(name, structure, parts)                                                        \
    {"der", name, write_der, structure, parts},                                                    \
    {                                                                                              \
        "pem", name, write_pem, structure, parts                                                   \
    }

/* In the default provider's order, as the last that fits is taken when no structure is named. */
static const struct standard standards[] = {
    {"text", NULL, write_text, DER_FOREIGN, CODER_ANY_PART},
    DER_AND_PEM("type-specific", DER_SEC1, CODER_PRIVATE | CODER_PARAMETERS),
    {"blob", NULL, write_blob, DER_FOREIGN, CODER_PUBLIC | CODER_PARAMETERS},
    DER_AND_PEM("EncryptedPrivateKeyInfo", DER_ENCRYPTED, CODER_PRIVATE),
    DER_AND_PEM("PrivateKeyInfo", DER_PKCS8, CODER_PRIVATE),
    DER_AND_PEM("SubjectPublicKeyInfo", DER_PUBLIC, CODER_PUBLIC),
    DER_AND_PEM("ec", DER_SEC1, CODER_PRIVATE | CODER_PARAMETERS),
    DER_AND_PEM("X9.62", DER_SEC1, CODER_PRIVATE | CODER_PARAMETERS),
};

enum {
    STANDARD_COUNT = sizeof standards / sizeof standards[0]
};

_Static_assert(CODER_FORMAT_SLOTS + STANDARD_COUNT <= CODER_SLOTS, "each needs a slot");

static OSSL_FUNC_encoder_freectx_fn free_encoder;
static OSSL_FUNC_encoder_encode_fn encode;
static OSSL_FUNC_encoder_set_ctx_params_fn set_params;
static OSSL_FUNC_encoder_settable_ctx_params_fn settable_params;
static OSSL_FUNC_encoder_import_object_fn import_object;
static OSSL_FUNC_encoder_free_object_fn free_object;

CODER_CONSTRUCTORS(struct encoder);

static void free_encoder(void *context)
{
    struct encoder *encoder = context;
    if (encoder == NULL)
        return;
    EVP_CIPHER_free(encoder->cipher);
    coder_free(&encoder->coder);
}

/*
 * The setting `params` is for keys that are written as files. libcrypto takes these encoders to
 * build certificates, requests and PKCS#12, and to print what a certificate holds.
 */
static bool serves_libcrypto(size_t slot)
{
    if (slot < CODER_FORMAT_SLOTS)
        return false;
    const struct standard *row = &standards[slot - CODER_FORMAT_SLOTS];
    return row->write == write_text || (row->write == write_der && row->structure != DER_SEC1);
}

static enum params_choice choose_params(const struct coder *coder, const struct pkey *pkey)
{
    if (coder->params_given || coder->options->params == PARAMS_DEFAULT)
        return coder->options->params;
    if (pkey->params_chosen && pkey->key.style.explicit_parameters)
        return PARAMS_EXPLICIT;
    return pkey->params_chosen || serves_libcrypto(coder->slot) ? PARAMS_DEFAULT
                                                                : coder->options->params;
}

static bool write_slot(const struct job *job, size_t slot)
{
    if (slot >= CODER_FORMAT_SLOTS) {
        const struct standard *row = &standards[slot - CODER_FORMAT_SLOTS];
        return row->write(job, row);
    }
    const struct format *format = format_at(slot);
    const bool private = coder_wanted(job->selection) == CODER_PRIVATE && format->holds_private;
    return write_format(job, format, private ? KEY_PRIVATE : KEY_PUBLIC);
}

static bool write_out(const struct provider *provider, OSSL_CORE_BIO *bio, const struct buffer *out,
                      struct fault *fault)
{
    size_t added = 0;
    for (size_t done = 0; done < out->length; done += added)
        if (!provider->core.bio_write(bio, out->data + done, out->length - done, &added) ||
            added == 0)
            return fault_set(fault, FAULT_IO, "the key could not be written");
    return true;
}

/* The whole output is made before any of it is written. */
static int encode(void *context, OSSL_CORE_BIO *bio, const void *pkey, const OSSL_PARAM abstract[],
                  int selection, OSSL_PASSPHRASE_CALLBACK *ask, void *ask_argument)
{
    struct encoder *encoder = context;
    struct coder *coder = &encoder->coder;
    struct fault fault;
    if (!provider_is_usable(coder->provider))
        return false;
    if (pkey == NULL || abstract != NULL)
        return provider_fail(coder->provider, FAULT_NO_KEY, "there is no key to encode");
    if (!coder_set_passphrase(coder, ask, ask_argument, &fault))
        return provider_raise(coder->provider, &fault);

    struct buffer out = {.secure = (coder_wanted(selection) & CODER_PRIVATE) != 0};
    const struct job job = {encoder, coder->options, pkey, selection, &out, &fault};
    const enum params_choice params = coder->options->params;
    coder->own_options->params = choose_params(coder, pkey);
    const bool written = write_slot(&job, coder->slot) && buffer_check(&out, &fault) &&
                         write_out(coder->provider, bio, &out, &fault);
    coder->own_options->params = params;
    buffer_free(&out);
    wipe_frames();
    return written || provider_raise(coder->provider, &fault);
}

static int set_params(void *context, const OSSL_PARAM params[])
{
    struct encoder *encoder = context;
    const struct provider *provider = encoder->coder.provider;
    const OSSL_PARAM *cipher = OSSL_PARAM_locate_const(params, OSSL_ENCODER_PARAM_CIPHER);
    const OSSL_PARAM *query = OSSL_PARAM_locate_const(params, OSSL_ENCODER_PARAM_PROPERTIES);
    const char *name = NULL, *properties = NULL;
    if (cipher != NULL) {
        EVP_CIPHER_free(encoder->cipher);
        encoder->cipher = NULL;
        encoder->encrypt = true; /* so that a failure here never ends in a key in the clear */
        if (!OSSL_PARAM_get_utf8_string_ptr(cipher, &name) ||
            (query != NULL && !OSSL_PARAM_get_utf8_string_ptr(query, &properties)))
            return provider_fail(provider, FAULT_SETTING, "cipher: the value is no text");
        encoder->encrypt = name != NULL;
        if (name != NULL && (encoder->cipher = EVP_CIPHER_fetch(provider->options.libctx, name,
                                                                properties)) == NULL)
            return false;
    }
    return coder_set_params(&encoder->coder, params);
}

static const OSSL_PARAM *settable_params(void *provider)
{
    return ((const struct provider *)provider)->encoders->settable;
}

static void *import_object(void *context, int selection, const OSSL_PARAM params[])
{
    struct pkey *pkey = pkey_new(((const struct coder *)context)->provider, PKEY_TYPE_EC);
    if (pkey != NULL && pkey_import(pkey, selection | OSSL_KEYMGMT_SELECT_PUBLIC_KEY, params))
        return pkey;
    pkey_release(pkey);
    return NULL;
}

static void free_object(void *pkey)
{
    pkey_release(pkey);
}

/* Only our formats import: other providers' keys keep their own encoders for the rest. */
static const OSSL_DISPATCH format_functions[] = {
    DISPATCH(ENCODER_IMPORT_OBJECT, import_object),
    DISPATCH(ENCODER_FREE_OBJECT, free_object),
    DISPATCH(ENCODER_ENCODE, encode),
    DISPATCH(ENCODER_FREECTX, free_encoder),
    DISPATCH(ENCODER_SET_CTX_PARAMS, set_params),
    DISPATCH(ENCODER_SETTABLE_CTX_PARAMS, settable_params),
    DISPATCH_END};
static const OSSL_DISPATCH *const standard_functions = format_functions + 2;

/* A public format writes the public half of a pair, if that is what is selected. */
static void add_formats(struct coder_list *list, const char *names)
{
    const struct format *format;
    for (size_t i = 0; i < CODER_FORMAT_SLOTS && (format = format_at(i)) != NULL; i++) {
        const enum coder_parts parts = CODER_PRIVATE | (format->holds_public ? CODER_PUBLIC : 0);
        if (format != &format_pem && format != &format_der)
            coder_list_add(
                list, constructors,
                (struct coder_row){names, format->name, NULL, i, parts, format_functions});
    }
}

static void add_standards(struct coder_list *list, const char *names, bool type_specific)
{
    for (size_t i = 0; i < STANDARD_COUNT; i++) {
        const struct standard *row = &standards[i];
        if (type_specific || row->structure != DER_SEC1)
            coder_list_add(list, constructors,
                           (struct coder_row){names, row->output, row->structure_name,
                                              CODER_FORMAT_SLOTS + i, row->parts,
                                              standard_functions});
    }
}

static struct coder_list *encoders_new(const struct provider *provider)
{
    static const char *const settable[] = {OSSL_ENCODER_PARAM_CIPHER, OSSL_ENCODER_PARAM_PROPERTIES,
                                           NULL};
    static const char *const ec_types[] = {EC_NAMES, ECCWIRE_KEY_TYPE};
    struct coder_list *encoders = coder_list_new(provider, "output", CODER_ROWS, settable);
    if (encoders == NULL)
        return NULL;
    for (size_t i = 0; i < sizeof ec_types / sizeof ec_types[0]; i++) {
        add_formats(encoders, ec_types[i]);
        add_standards(encoders, ec_types[i], true);
    }
    for (size_t i = 0; i < COMPACT_CURVE_COUNT; i++)
        add_standards(encoders, pkey_scheme_names(i), false);
    return encoders;
}

void encoders_free(struct provider *provider)
{
    OPENSSL_free(provider->encoders);
}

/* Built when libcrypto first asks, which it never does in most processes. */
const OSSL_ALGORITHM *encoder_algorithms(struct provider *provider)
{
    struct coder_list *encoders = atomic_load(&provider->encoders);
    if (encoders == NULL) {
        struct coder_list *built = encoders_new(provider);
        if (atomic_compare_exchange_strong(&provider->encoders, &encoders, built))
            encoders = built;
        else
            OPENSSL_free(built);
    }
    return encoders != NULL ? encoders->algorithms : NULL;
}
