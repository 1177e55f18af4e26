#include "codecs/jose/jwk.h"

#include "codecs/text/base64.h"
#include "codecs/text/unwrap.h"

#include <openssl/crypto.h>
#include <string.h>

#define CURVE_NAMES "P-256, P-384, P-521 and secp256k1"

enum {
    QUOTED_SIZE = 24,
    VALUE_LIMIT = 1024 /* characters: P-521 needs 88, and an escape takes six */
};

static const char *const member_names[JWK_MEMBER_COUNT] = {"kty", "crv", "x", "y", "d"};

/* The first name of a curve is written. The last is from the drafts of RFC 8812. */
static const struct {
    const char *crv, *curve;
} curves[] = {{"P-256", "P-256"},
              {"P-384", "P-384"},
              {"P-521", "P-521"},
              {"secp256k1", "secp256k1"},
              {"P-256K", "secp256k1"}};

enum {
    CURVE_COUNT = sizeof curves / sizeof *curves
};

/* .NET and Java write null for each member that a key lacks. */
static bool is_null(const struct json *json, size_t token)
{
    const struct text text = json_text_of(json, token);
    return json_type_of(json, token) == JSON_OTHER && text.length == strlen("null") &&
           text_has_at(text, 0, "null");
}

bool jwk_find(struct jwk *jwk, const struct json *json, size_t object)
{
    *jwk = (struct jwk){0};
    const size_t end = json_skip(json, object);
    for (size_t name = object + 1; name + 1 < end; name = json_skip(json, name + 1)) {
        for (enum jwk_member member = JWK_KTY; member < JWK_MEMBER_COUNT; member++) {
            if (!json_is(json, name, member_names[member]) || is_null(json, name + 1))
                continue;
            if (jwk->values[member] != 0)
                jwk->repeated = member_names[member];
            jwk->values[member] = name + 1;
        }
    }
    return jwk->values[JWK_KTY] != 0;
}

static const struct named_curve *curve_of(const struct jwk *jwk, const struct json *json)
{
    for (size_t i = 0; i < CURVE_COUNT && jwk->values[JWK_CRV] != 0; i++)
        if (json_is(json, jwk->values[JWK_CRV], curves[i].crv))
            return named_curve_find(curves[i].curve);
    return NULL;
}

static bool pass_over(const struct jwk *jwk, const struct json *json, enum jwk_member member,
                      const char *wanted, struct fault *fault)
{
    const struct text value = json_text_of(json, jwk->values[member]);
    return fault_set(fault, FAULT_NO_KEY, "the JWK has \"%s\": \"%.*s\", and only %s read",
                     member_names[member],
                     (int)(value.length < QUOTED_SIZE ? value.length : QUOTED_SIZE),
                     (const char *)value.octets, wanted);
}

/* Azure's Key Vault says EC-HSM of a key whose secret it keeps in hardware. */
bool jwk_is_ours(const struct jwk *jwk, const struct json *json, struct fault *fault)
{
    const size_t type = jwk->values[JWK_KTY];
    if (jwk->repeated != NULL)
        return true; /* in one of its readings, perhaps; it fails to load */
    if (!json_is(json, type, "EC") && !json_is(json, type, "EC-HSM"))
        return pass_over(jwk, json, JWK_KTY, "\"EC\" is", fault);
    return jwk->values[JWK_CRV] == 0 || curve_of(jwk, json) != NULL ||
           pass_over(jwk, json, JWK_CRV, CURVE_NAMES " are", fault);
}

/* Some writers drop leading zeros, keep a sign octet or pad. The curve's equation is the check. */
static bool decode(struct buffer *octets, const struct jwk *jwk, const struct json *json,
                   enum jwk_member member, struct fault *fault)
{
    const size_t token = jwk->values[member];
    const char *name = member_names[member];
    if (token == 0)
        return fault_set(fault, FAULT_SYNTAX, "the JWK has no \"%s\"", name);
    if (json_type_of(json, token) != JSON_STRING)
        return fault_set(fault, FAULT_SYNTAX, "the JWK's \"%s\" is not a string", name);
    if (json_text_of(json, token).length > VALUE_LIMIT)
        return fault_set(fault, FAULT_LIMIT, "the JWK's \"%s\" is longer than %d characters", name,
                         VALUE_LIMIT);
    struct buffer text = {.secure = octets->secure};
    const bool decoded = json_unescape(&text, json, token, fault) &&
                         unwrap(octets, WRAPPING_BASE64URL, text.data, text.length, true, fault);
    buffer_free(&text);
    return decoded || fault_locate(fault, "the JWK's \"%s\"", name);
}

static bool read_coordinate(struct nat *value, const struct jwk *jwk, const struct json *json,
                            enum jwk_member member, struct fault *fault)
{
    struct buffer octets = {0};
    const bool read = decode(&octets, jwk, json, member, fault) &&
                      (nat_from_octets_vartime(value, octets.data, octets.length) ||
                       fault_set(fault, FAULT_LIMIT, "the JWK's coordinate is too long"));
    buffer_free(&octets);
    return read;
}

static bool read_point(struct key *key, const struct jwk *jwk, const struct json *json,
                       struct fault *fault)
{
    struct ec_point *point = OPENSSL_malloc(sizeof *point);
    if (point == NULL)
        return fault_out_of_memory(fault);
    const bool read = read_coordinate(&point->x, jwk, json, JWK_X, fault) &&
                      read_coordinate(&point->y, jwk, json, JWK_Y, fault) &&
                      (key_set_point(key, point, EC_ROOT_GIVEN, fault) ||
                       fault_locate(fault, "the JWK's \"x\" and \"y\""));
    OPENSSL_free(point);
    return read;
}

static bool read_secret(struct key *key, const struct jwk *jwk, const struct json *json,
                        struct fault *fault)
{
    struct buffer secret = {.secure = true};
    const bool read =
        decode(&secret, jwk, json, JWK_D, fault) &&
        ((key_set_secret(key, secret.data, secret.length, fault) && key_derive_point(key, fault)) ||
         fault_locate(fault, "the JWK's \"d\""));
    buffer_free(&secret);
    return read;
}

bool jwk_load(struct key *key, const struct jwk *jwk, const struct json *json,
              const struct codec_options *options, struct fault *fault)
{
    if (jwk->repeated != NULL)
        return fault_set(fault, FAULT_SYNTAX,
                         "the JWK has two readings, with its first \"%s\" and with its last",
                         jwk->repeated);
    const struct named_curve *curve = curve_of(jwk, json);
    if (curve == NULL)
        return fault_set(fault, FAULT_SYNTAX, "the JWK has no \"crv\"");
    key->domain = ec_domain_named(options->context, curve, fault);
    if (key->domain != NULL && read_point(key, jwk, json, fault) &&
        (jwk->values[JWK_D] == 0 || read_secret(key, jwk, json, fault)))
        return true;
    key_clear(key);
    return false;
}

static void put_member(struct buffer *out, enum jwk_member member, const uint8_t *octets,
                       size_t length)
{
    buffer_printf(out, ",\"%s\":\"", member_names[member]);
    base64url_encode(out, octets, length);
    buffer_append_octet(out, '"');
}

bool jwk_write(struct buffer *out, const struct key *key, enum key_part part,
               const struct codec_options *options, struct fault *fault)
{
    (void)options;
    const struct ec_facts *facts = ec_domain_facts(key->domain);
    size_t i = 0;
    while (i < CURVE_COUNT && named_curve_find(curves[i].curve) != facts->named)
        i++;
    if (i == CURVE_COUNT)
        return fault_set(fault, FAULT_CANNOT_HOLD, "jwk is for " CURVE_NAMES " only, not for %s",
                         facts->named != NULL ? facts->named->name : "a curve without a name");

    const size_t width = facts->field_octets;
    struct buffer point = {0};
    buffer_append_nat(&point, &key->point.x, width);
    buffer_append_nat(&point, &key->point.y, width);
    const bool written = buffer_check(&point, fault) &&
                         (key->has_point ||
                          fault_set(fault, FAULT_NO_KEY, "there is no public key to write as jwk"));
    if (written) {
        buffer_printf(out, "{\"kty\":\"EC\",\"crv\":\"%s\"", curves[i].crv);
        put_member(out, JWK_X, point.data, width);
        put_member(out, JWK_Y, point.data + width, width);
        if (part == KEY_PRIVATE)
            put_member(out, JWK_D, key->secret, facts->order_octets);
        buffer_append_text(out, "}\n");
    }
    buffer_free(&point);
    return written;
}
