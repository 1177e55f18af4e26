#include "provider/key/domain_request.h"

#include "codecs/asn1/point.h"
#include "provider/key/param_values.h"

#include <openssl/crypto.h>
#include <string.h>

enum part {
    FIELD_TYPE,
    GENERATOR,
    P,
    A,
    B,
    ORDER,
    REQUIRED_PARTS,
    COFACTOR = REQUIRED_PARTS,
    POLYNOMIAL,
    C,
    PARTS
};

static const char *const part_names[PARTS] = {
    [FIELD_TYPE] = OSSL_PKEY_PARAM_EC_FIELD_TYPE,
    [GENERATOR] = OSSL_PKEY_PARAM_EC_GENERATOR,
    [P] = OSSL_PKEY_PARAM_EC_P,
    [A] = OSSL_PKEY_PARAM_EC_A,
    [B] = OSSL_PKEY_PARAM_EC_B,
    [ORDER] = OSSL_PKEY_PARAM_EC_ORDER,
    [COFACTOR] = OSSL_PKEY_PARAM_EC_COFACTOR,
    [POLYNOMIAL] = ECCWIRE_PARAM_POLYNOMIAL,
    [C] = ECCWIRE_PARAM_C,
};

struct explicit_request {
    bool given[PARTS];
    int field_type;
    struct buffer generator;
    struct nat number[PARTS]; /* from P on */
};

static bool add_part(struct domain_request *request, enum part part, const OSSL_PARAM *param,
                     struct fault *fault)
{
    if (request->explicit_parts == NULL)
        request->explicit_parts = OPENSSL_zalloc(sizeof *request->explicit_parts);
    struct explicit_request *parts = request->explicit_parts;
    if (parts == NULL)
        return fault_out_of_memory(fault);

    if (part == FIELD_TYPE)
        parts->given[part] = param_get_choice(param, field_type_names, &parts->field_type, fault);
    else if (part == GENERATOR)
        parts->given[part] = param_get_octets(param, &parts->generator, fault);
    else
        parts->given[part] = param_get_nat(param, &parts->number[part], fault);
    return parts->given[part];
}

static bool add_name(struct domain_request *request, const OSSL_PARAM *param, struct fault *fault)
{
    char name[PARAM_TEXT_SIZE];
    if (!param_get_text(param, name, fault))
        return false;
    /* libssl asks for a compact group by the group's name. */
    const char *curve_name = name;
    for (size_t i = 0; i < COMPACT_CURVE_COUNT; i++)
        if (strcmp(name, compact_curves[i].group) == 0)
            curve_name = compact_curves[i].curve;

    const struct named_curve *curve = named_curve_find(curve_name);
    if (curve == NULL)
        return fault_set(fault, FAULT_UNKNOWN_CURVE, "%s: no curve is named '%s'", param->key,
                         name);
    request->named = curve;
    return true;
}

bool domain_request_add(struct domain_request *request, const OSSL_PARAM params[],
                        struct fault *fault)
{
    const OSSL_PARAM *param = OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_GROUP_NAME);
    if (param != NULL && !add_name(request, param, fault))
        return false;
    for (enum part part = 0; request->named == NULL && part < PARTS; part++) {
        param = OSSL_PARAM_locate_const(params, part_names[part]);
        if (param != NULL && !add_part(request, part, param, fault))
            return false;
    }
    param = OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_EC_SEED);
    request->has_seed |= param != NULL;
    if (param != NULL && !param_get_octets(param, &request->seed, fault))
        return false;
    param = OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_EC_ENCODING);
    if (param != NULL && !param_get_choice(param, encoding_names, &request->encoding, fault))
        return false;
    request->has_encoding |= param != NULL;
    param = OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_EC_POINT_CONVERSION_FORMAT);
    if (param != NULL && !param_get_choice(param, point_form_names, &request->form, fault))
        return false;
    request->has_form |= param != NULL;
    return true;
}

/* For a binary field, OpenSSL's `p` is the polynomial. */
static void fill_field(struct ec_parameters *parameters, const struct explicit_request *parts)
{
    static const enum ec_equation equations[] = {
        [FIELD_TYPE_PRIME] = EC_WEIERSTRASS,
        [FIELD_TYPE_BINARY] = EC_BINARY,
        [FIELD_TYPE_EXTENSION] = EC_WEIERSTRASS,
        [FIELD_TYPE_BINARY_ALTERNATE] = EC_BINARY_ALTERNATE,
        [FIELD_TYPE_TERNARY_ALTERNATE] = EC_TERNARY,
    };
    parameters->equation = equations[parts->field_type];
    if (parameters->equation == EC_BINARY || parameters->equation == EC_BINARY_ALTERNATE) {
        nat_set(&parameters->p, 2);
        parameters->polynomial = parts->number[P];
    } else {
        parameters->p = parts->number[P];
        if (parts->field_type != FIELD_TYPE_PRIME)
            parameters->polynomial = parts->number[POLYNOMIAL];
    }
    if (parameters->equation == EC_BINARY_ALTERNATE)
        parameters->c = parts->number[C];
}

/* The field is not known yet, so the generator's length says how wide its coordinates are. */
static bool parse_generator(struct point_octets *parsed, const struct buffer *octets, size_t *width,
                            struct fault *fault)
{
    const bool compressed = octets->length > 0 && (octets->data[0] | 1) == 3;
    *width = compressed ? octets->length - 1 : octets->length / 2;
    return point_octets_parse(parsed, octets->data, octets->length, *width, fault) ||
           fault_locate(fault, "%s", part_names[GENERATOR]);
}

/* Too large for the stack. */
struct assembly {
    struct point_octets generator;
    struct ec_parameters parameters;
};

static bool assemble(struct key *key, const struct explicit_request *parts, struct assembly *work,
                     struct ec_context *context, struct fault *fault)
{
    struct point_octets *generator = &work->generator;
    struct ec_parameters *parameters = &work->parameters;
    size_t width;
    if (!parse_generator(generator, &parts->generator, &width, fault))
        return false;

    parameters->a = parts->number[A];
    parameters->b = parts->number[B];
    parameters->generator = generator->point;
    parameters->order = parts->number[ORDER];
    parameters->cofactor = parts->number[COFACTOR];
    fill_field(parameters, parts);
    key->domain = ec_domain_explicit_vartime(context, parameters, generator->root, fault);
    if (key->domain == NULL)
        return false;
    if (width != ec_domain_facts(key->domain)->field_octets)
        return fault_set(fault, FAULT_LENGTH, "%s: the coordinates are not as wide as the field",
                         part_names[GENERATOR]);
    key->style.explicit_parameters = true;
    key->style.decoded_from_explicit = true;
    key->style.omit_seed = true; /* unless one is given */
    key->style.generator_form = generator->form;
    return point_octets_check_hybrid(generator, key->domain, fault);
}

static bool set_explicit(struct key *key, const struct explicit_request *parts,
                         struct ec_context *context, struct fault *fault)
{
    for (enum part part = 0; part < REQUIRED_PARTS; part++)
        if (!parts->given[part])
            return fault_set(fault, FAULT_SETTING, "explicit parameters lack '%s'",
                             part_names[part]);
    struct assembly *work = OPENSSL_zalloc(sizeof *work);
    const bool ok =
        work != NULL ? assemble(key, parts, work, context, fault) : fault_out_of_memory(fault);
    OPENSSL_free(work);
    return ok;
}

static bool set_domain(const struct domain_request *request, struct pkey *pkey, struct fault *fault)
{
    struct ec_context *context = pkey->provider->options.context;
    struct key *key = &pkey->key;
    const struct named_curve *named = request->named;
    if (named == NULL && request->explicit_parts != NULL)
        return set_explicit(key, request->explicit_parts, context, fault);

    if (named == NULL && pkey->type.compact != NULL)
        named = named_curve_find(pkey->type.compact->curve);
    if (named == NULL)
        return fault_set(fault, FAULT_SETTING, "no curve is given: set '%s'",
                         OSSL_PKEY_PARAM_GROUP_NAME);
    key->domain = ec_domain_named(context, named, fault);
    key->style.explicit_parameters = named->oid == NULL;
    return key->domain != NULL;
}

static bool suits_type(const struct pkey *pkey, struct fault *fault)
{
    const struct compact_curve *compact = pkey->type.compact;
    return compact == NULL || compact_curve_is(compact, pkey->key.domain) ||
           fault_set(fault, FAULT_MISMATCH, "a key of type %s must be on %s",
                     pkey->type.kind == PKEY_GROUP ? compact->group : compact->scheme,
                     compact->curve);
}

/* Asked to name a curve that has no OID, the writer refuses if it finds that one spelled out. */
static void set_encoding(struct key *key, enum parameter_encoding encoding)
{
    const struct named_curve *named = ec_domain_facts(key->domain)->named;
    key->style.explicit_parameters = encoding == ENCODING_EXPLICIT;
    if (encoding == ENCODING_NAMED && named != NULL && named->oid == NULL)
        key->style.decoded_from_explicit = true;
}

bool domain_request_apply(const struct domain_request *request, struct pkey *pkey,
                          struct fault *fault)
{
    struct key *key = &pkey->key;
    if (key->domain == NULL && !(set_domain(request, pkey, fault) && suits_type(pkey, fault)))
        return false;
    if (request->has_encoding)
        set_encoding(key, (enum parameter_encoding)request->encoding);
    if (request->has_form)
        key->style.generator_form = (enum point_form)request->form;
    if (!request->has_seed)
        return true;
    key->style.omit_seed = request->seed.length == 0;
    return key_set_seed(key, request->seed.data, request->seed.length, fault);
}

void domain_request_clear(struct domain_request *request)
{
    if (request->explicit_parts != NULL)
        buffer_free(&request->explicit_parts->generator);
    OPENSSL_free(request->explicit_parts);
    buffer_free(&request->seed);
    *request = (struct domain_request){0};
}
