/* What a key says of itself. A getter leaves its parameter untouched if there is no such value. */
#include "provider/key/pkey.h"

#include "codecs/asn1/point.h"
#include "codecs/asn1/x962.h"
#include "codecs/signature/formats.h"
#include "provider/core/error.h"
#include "provider/core/param.h"
#include "provider/core/wipe_frames.h"
#include "provider/key/param_values.h"
#include "provider/key/security_level.h"

#include <openssl/obj_mac.h>
#include <string.h>

/* OpenSSL's headers name these from 3.6 and from 4.0. */
#define PARAM_SECURITY_CATEGORY "security-category"
#define PARAM_FIELD_DEGREE "field-degree"

/* What a getter works on. */
struct subject {
    const struct pkey *pkey;
    const struct key *key;
    const struct ec_parameters *parameters;
    const struct ec_facts *facts;
};

static bool get_bits(const struct subject *of, OSSL_PARAM *param)
{
    return OSSL_PARAM_set_size_t(param, of->facts->order_bits);
}

static bool get_security_bits(const struct subject *of, OSSL_PARAM *param)
{
    return OSSL_PARAM_set_size_t(param, security_level(of->key->domain));
}

/* NIST's categories are for what withstands a quantum computer, and 0 is none of them. */
static bool get_security_category(const struct subject *of, OSSL_PARAM *param)
{
    (void)of;
    return OSSL_PARAM_set_int(param, 0);
}

/* OpenSSL's word for the bits of an element, in a prime field too. */
static bool get_field_degree(const struct subject *of, OSSL_PARAM *param)
{
    return OSSL_PARAM_set_size_t(param, of->facts->field_bits);
}

static bool get_max_size(const struct subject *of, OSSL_PARAM *param)
{
    /* For a scheme, one more than its signature, so that `openssl dgst` sees a longer file. */
    return OSSL_PARAM_set_size_t(param, of->pkey->type.kind == PKEY_EC
                                            ? signature_max_size(of->key)
                                            : 2 * of->facts->order_octets + 1);
}

static bool get_default_digest(const struct subject *of, OSSL_PARAM *param)
{
    return of->pkey->type.kind == PKEY_SCHEME || OSSL_PARAM_set_utf8_string(param, "SHA256");
}

/* Empty tells callers to name no digest: a scheme has its own, like Ed25519. */
static bool get_mandatory_digest(const struct subject *of, OSSL_PARAM *param)
{
    return of->pkey->type.kind != PKEY_SCHEME || OSSL_PARAM_set_utf8_string(param, "");
}

static bool get_group(const struct subject *of, OSSL_PARAM *param)
{
    return of->facts->named == NULL || OSSL_PARAM_set_utf8_string(param, of->facts->named->name);
}

static bool get_encoding(const struct subject *of, OSSL_PARAM *param)
{
    const struct key_style *style = &of->key->style;
    /* A curve without an OID is to be named only if a caller demanded that. */
    const bool named = of->facts->named != NULL && !style->explicit_parameters &&
                       (of->facts->named->oid != NULL || style->decoded_from_explicit);
    return OSSL_PARAM_set_utf8_string(param,
                                      encoding_names[named ? ENCODING_NAMED : ENCODING_EXPLICIT]);
}

static bool get_decoded_from_explicit(const struct subject *of, OSSL_PARAM *param)
{
    return OSSL_PARAM_set_int(param,
                              of->key->style.decoded_from_explicit || of->facts->named == NULL);
}

static bool get_point_format(const struct subject *of, OSSL_PARAM *param)
{
    return OSSL_PARAM_set_utf8_string(param, point_form_names[of->key->style.point_form]);
}

static bool set_point(OSSL_PARAM *param, const struct subject *of, const struct ec_point *point,
                      enum point_form form)
{
    struct buffer octets = {0};
    point_octets_write(&octets, of->key->domain, point, form);
    return param_set_buffer(param, &octets);
}

static bool get_encoded_point(const struct subject *of, OSSL_PARAM *param)
{
    if (!of->key->has_point)
        return false;
    if (of->pkey->type.kind != PKEY_GROUP)
        return set_point(param, of, &of->key->point, POINT_UNCOMPRESSED);
    struct buffer x = {0};
    buffer_append_nat(&x, &of->key->point.x, of->facts->field_octets);
    return param_set_buffer(param, &x);
}

static bool get_point(const struct subject *of, OSSL_PARAM *param)
{
    return !of->key->has_point || set_point(param, of, &of->key->point, of->key->style.point_form);
}

static bool get_coordinate(const struct subject *of, OSSL_PARAM *param)
{
    const bool x = strcmp(param->key, OSSL_PKEY_PARAM_EC_PUB_X) == 0;
    return !of->key->has_point || param_set_nat(param, x ? &of->key->point.x : &of->key->point.y);
}

static bool get_secret(const struct subject *of, OSSL_PARAM *param)
{
    if (of->key->secret == NULL)
        return true;
    const bool set = param_set_integer(param, of->key->secret, of->facts->order_octets);
    wipe_frames();
    return set;
}

static bool get_field_type(const struct subject *of, OSSL_PARAM *param)
{
    static const enum field_type types[] = {
        [EC_WEIERSTRASS] = FIELD_TYPE_EXTENSION,
        [EC_TERNARY] = FIELD_TYPE_TERNARY_ALTERNATE,
        [EC_BINARY] = FIELD_TYPE_BINARY,
        [EC_BINARY_ALTERNATE] = FIELD_TYPE_BINARY_ALTERNATE,
    };
    enum field_type type = types[of->parameters->equation];
    if (type == FIELD_TYPE_EXTENSION && of->facts->field_kind == EC_FIELD_PRIME)
        type = FIELD_TYPE_PRIME;
    return OSSL_PARAM_set_utf8_string(param, field_type_names[type]);
}

static bool get_p(const struct subject *of, OSSL_PARAM *param)
{
    const bool binary = of->facts->field_kind == EC_FIELD_BINARY;
    return param_set_nat(param, binary ? &of->parameters->polynomial : &of->parameters->p);
}

static bool get_polynomial(const struct subject *of, OSSL_PARAM *param)
{
    return of->facts->field_kind != EC_FIELD_EXTENSION ||
           param_set_nat(param, &of->parameters->polynomial);
}

static bool get_a(const struct subject *of, OSSL_PARAM *param)
{
    return param_set_nat(param, &of->parameters->a);
}

static bool get_b(const struct subject *of, OSSL_PARAM *param)
{
    return param_set_nat(param, &of->parameters->b);
}

static bool get_c(const struct subject *of, OSSL_PARAM *param)
{
    return of->parameters->equation != EC_BINARY_ALTERNATE ||
           param_set_nat(param, &of->parameters->c);
}

static bool get_generator(const struct subject *of, OSSL_PARAM *param)
{
    return set_point(param, of, &of->parameters->generator, of->key->style.generator_form);
}

static bool get_order(const struct subject *of, OSSL_PARAM *param)
{
    return param_set_nat(param, &of->parameters->order);
}

static bool get_cofactor(const struct subject *of, OSSL_PARAM *param)
{
    return param_set_nat(param, &of->parameters->cofactor);
}

static bool get_seed(const struct subject *of, OSSL_PARAM *param)
{
    struct buffer seed = {0};
    x962_seed(&seed, of->key);
    if (seed.length > 0 || seed.failed)
        return param_set_buffer(param, &seed);
    buffer_free(&seed);
    return true;
}

static bool get_degree(const struct subject *of, OSSL_PARAM *param)
{
    return of->facts->field_kind == EC_FIELD_PRIME ||
           OSSL_PARAM_set_size_t(param, of->facts->degree);
}

static bool get_basis_type(const struct subject *of, OSSL_PARAM *param)
{
    struct x962_basis basis;
    return !x962_basis(&basis, of->key->domain) ||
           OSSL_PARAM_set_utf8_string(param,
                                      basis.count == 1 ? SN_X9_62_tpBasis : SN_X9_62_ppBasis);
}

/* "tp" of a trinomial, or "k1", "k2" or "k3" of a pentanomial. */
static bool get_exponent(const struct subject *of, OSSL_PARAM *param)
{
    struct x962_basis basis;
    const bool trinomial = strcmp(param->key, OSSL_PKEY_PARAM_EC_CHAR2_TP_BASIS) == 0;
    if (!x962_basis(&basis, of->key->domain) || trinomial != (basis.count == 1))
        return true;
    return OSSL_PARAM_set_size_t(param, basis.middle[trinomial ? 0 : param->key[1] - '1']);
}

static bool get_cofactor_flag(const struct subject *of, OSSL_PARAM *param)
{
    return OSSL_PARAM_set_int(param, of->pkey->cofactor_ecdh);
}

static bool get_include_public(const struct subject *of, OSSL_PARAM *param)
{
    return OSSL_PARAM_set_int(param, !of->key->style.omit_public);
}

static bool get_group_check(const struct subject *of, OSSL_PARAM *param)
{
    return OSSL_PARAM_set_utf8_string(param, group_check_names[of->pkey->group_check]);
}

static bool get_dns_order_octets(const struct subject *of, OSSL_PARAM *param)
{
    return of->key->style.dns_order_octets == 0 ||
           OSSL_PARAM_set_size_t(param, of->key->style.dns_order_octets);
}

/* libcrypto asks every new key for the first three, and from 3.6 for the fourth. */
#define VALUES(ROW)                                                                                \
    ROW(OSSL_PKEY_PARAM_BITS, INTEGER, get_bits)                                                   \
    ROW(OSSL_PKEY_PARAM_SECURITY_BITS, INTEGER, get_security_bits)                                 \
    ROW(OSSL_PKEY_PARAM_MAX_SIZE, INTEGER, get_max_size)                                           \
    ROW(PARAM_SECURITY_CATEGORY, INTEGER, get_security_category)                                   \
    ROW(PARAM_FIELD_DEGREE, INTEGER, get_field_degree)                                             \
    ROW(OSSL_PKEY_PARAM_DEFAULT_DIGEST, UTF8_STRING, get_default_digest)                           \
    ROW(OSSL_PKEY_PARAM_MANDATORY_DIGEST, UTF8_STRING, get_mandatory_digest)                       \
    ROW(OSSL_PKEY_PARAM_ENCODED_PUBLIC_KEY, OCTET_STRING, get_encoded_point)                       \
    ROW(OSSL_PKEY_PARAM_GROUP_NAME, UTF8_STRING, get_group)                                        \
    ROW(OSSL_PKEY_PARAM_EC_ENCODING, UTF8_STRING, get_encoding)                                    \
    ROW(OSSL_PKEY_PARAM_EC_DECODED_FROM_EXPLICIT_PARAMS, INTEGER, get_decoded_from_explicit)       \
    ROW(OSSL_PKEY_PARAM_EC_POINT_CONVERSION_FORMAT, UTF8_STRING, get_point_format)                 \
    ROW(OSSL_PKEY_PARAM_PUB_KEY, OCTET_STRING, get_point)                                          \
    ROW(OSSL_PKEY_PARAM_EC_PUB_X, UNSIGNED_INTEGER, get_coordinate)                                \
    ROW(OSSL_PKEY_PARAM_EC_PUB_Y, UNSIGNED_INTEGER, get_coordinate)                                \
    ROW(OSSL_PKEY_PARAM_PRIV_KEY, UNSIGNED_INTEGER, get_secret)                                    \
    ROW(OSSL_PKEY_PARAM_EC_FIELD_TYPE, UTF8_STRING, get_field_type)                                \
    ROW(OSSL_PKEY_PARAM_EC_P, UNSIGNED_INTEGER, get_p)                                             \
    ROW(ECCWIRE_PARAM_POLYNOMIAL, UNSIGNED_INTEGER, get_polynomial)                                \
    ROW(OSSL_PKEY_PARAM_EC_A, UNSIGNED_INTEGER, get_a)                                             \
    ROW(OSSL_PKEY_PARAM_EC_B, UNSIGNED_INTEGER, get_b)                                             \
    ROW(ECCWIRE_PARAM_C, UNSIGNED_INTEGER, get_c)                                                  \
    ROW(OSSL_PKEY_PARAM_EC_GENERATOR, OCTET_STRING, get_generator)                                 \
    ROW(OSSL_PKEY_PARAM_EC_ORDER, UNSIGNED_INTEGER, get_order)                                     \
    ROW(OSSL_PKEY_PARAM_EC_COFACTOR, UNSIGNED_INTEGER, get_cofactor)                               \
    ROW(OSSL_PKEY_PARAM_EC_SEED, OCTET_STRING, get_seed)                                           \
    ROW(OSSL_PKEY_PARAM_EC_CHAR2_M, INTEGER, get_degree)                                           \
    ROW(OSSL_PKEY_PARAM_EC_CHAR2_TYPE, UTF8_STRING, get_basis_type)                                \
    ROW(OSSL_PKEY_PARAM_EC_CHAR2_TP_BASIS, INTEGER, get_exponent)                                  \
    ROW(OSSL_PKEY_PARAM_EC_CHAR2_PP_K1, INTEGER, get_exponent)                                     \
    ROW(OSSL_PKEY_PARAM_EC_CHAR2_PP_K2, INTEGER, get_exponent)                                     \
    ROW(OSSL_PKEY_PARAM_EC_CHAR2_PP_K3, INTEGER, get_exponent)                                     \
    ROW(OSSL_PKEY_PARAM_USE_COFACTOR_ECDH, INTEGER, get_cofactor_flag)                             \
    ROW(OSSL_PKEY_PARAM_EC_INCLUDE_PUBLIC, INTEGER, get_include_public)                            \
    ROW(OSSL_PKEY_PARAM_EC_GROUP_CHECK_TYPE, UTF8_STRING, get_group_check)                         \
    ROW(ECCWIRE_PARAM_DNS_ORDER_OCTETS, INTEGER, get_dns_order_octets)

#define AS_PARAM(name, type, getter)                                                               \
    OSSL_PARAM_DEFN(name, OSSL_PARAM_##type, NULL,                                                 \
                    OSSL_PARAM_##type == OSSL_PARAM_INTEGER ? sizeof(int) : 0),
#define AS_GETTER(name, type, getter) getter,

const OSSL_PARAM pkey_gettable[] = {VALUES(AS_PARAM) OSSL_PARAM_END};
static bool (*const getters[])(const struct subject *, OSSL_PARAM *) = {VALUES(AS_GETTER)};

bool pkey_get_params(const struct pkey *pkey, OSSL_PARAM params[])
{
    const struct key *key = &pkey->key;
    if (key->domain == NULL)
        return provider_fail(pkey->provider, FAULT_NO_KEY, "the key has no parameters");
    const struct subject of = {pkey, key, ec_domain_parameters(key->domain),
                               ec_domain_facts(key->domain)};
    for (OSSL_PARAM *param = params; param != NULL && param->key != NULL; param++) {
        const OSSL_PARAM *known = OSSL_PARAM_locate_const(pkey_gettable, param->key);
        if (known != NULL && !getters[known - pkey_gettable](&of, param))
            return false;
    }
    return true;
}
