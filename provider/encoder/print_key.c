#include "provider/encoder/print_key.h"

#include "codecs/asn1/parameters.h"
#include "codecs/asn1/point.h"
#include "codecs/asn1/x962.h"
#include "codecs/describe.h"

#include <inttypes.h>
#include <openssl/core_dispatch.h>

enum {
    OCTETS_IN_LINE = 15
};

/* Without a branch or a table, for private keys. */
static uint8_t hex_digit(unsigned nibble)
{
    return (uint8_t)('0' + nibble + (((9 - nibble) >> 8) & ('a' - '0' - 10)));
}

static void put_octets(struct buffer *out, const char *label, const uint8_t *octets, size_t length)
{
    buffer_append_text(out, label);
    for (size_t i = 0; i < length; i++) {
        buffer_append_text(out, i % OCTETS_IN_LINE == 0 ? "\n    " : "");
        buffer_append_octet(out, hex_digit(octets[i] >> 4));
        buffer_append_octet(out, hex_digit(octets[i] & 0xfU));
        buffer_append_text(out, i + 1 < length ? ":" : "");
    }
    buffer_append_text(out, "\n");
}

/* Frees the octets. */
static void put_buffer(struct buffer *out, const char *label, struct buffer *octets)
{
    put_octets(out, label, octets->data, octets->length);
    out->failed |= octets->failed;
    buffer_free(octets);
}

/* What fits one of libcrypto's words is shown as a number. */
static void put_number(struct buffer *out, const char *label, const struct nat *value)
{
    struct buffer octets = {0};
    if (nat_equals_vartime(value, 0)) {
        buffer_printf(out, "%s 0\n", label);
    } else if (nat_octets_vartime(value) <= sizeof(size_t)) {
        buffer_printf(out, "%s %" PRIu64 " (0x%" PRIx64 ")\n", label, value->limb[0],
                      value->limb[0]);
    } else {
        buffer_append_nat(&octets, value, nat_bits_vartime(value) / 8 + 1); /* with a sign bit */
        put_buffer(out, label, &octets);
    }
}

static void put_point(struct buffer *out, const char *label, const struct ec_domain *domain,
                      const struct ec_point *point, enum point_form form)
{
    struct buffer octets = {0};
    point_octets_write(&octets, domain, point, form);
    put_buffer(out, label, &octets);
}

static void put_x962_field(struct buffer *out, const struct ec_domain *domain)
{
    struct x962_basis basis;
    if (x962_basis(&basis, domain)) {
        buffer_printf(out, "Field Type: characteristic-two-field\nBasis Type: %s\n",
                      basis.count == 1 ? "tpBasis" : "ppBasis");
        put_number(out, "Polynomial:", &ec_domain_parameters(domain)->polynomial);
    } else {
        buffer_append_text(out, "Field Type: prime-field\n");
        put_number(out, "Prime:", &ec_domain_parameters(domain)->p);
    }
}

static void put_own_field(struct buffer *out, const struct ec_domain *domain)
{
    buffer_append_text(out, "Field: ");
    describe_field(out, domain);
    buffer_append_text(out, "\n");
    put_number(out, "Characteristic:", &ec_domain_parameters(domain)->p);
    if (ec_domain_facts(domain)->field_kind != EC_FIELD_PRIME) {
        buffer_append_text(out, "Polynomial: ");
        describe_polynomial(out, domain);
        buffer_append_text(out, "\n");
    }
    buffer_printf(out, "Equation: %s\n", describe_equation(domain));
}

static void put_explicit(struct buffer *out, const struct key *key)
{
    static const char *const generator_labels[] = {[POINT_UNCOMPRESSED] =
                                                       "Generator (uncompressed):",
                                                   [POINT_COMPRESSED] = "Generator (compressed):",
                                                   [POINT_HYBRID] = "Generator (hybrid):"};
    const struct ec_parameters *values = ec_domain_parameters(key->domain);
    (x962_holds(key->domain) ? put_x962_field : put_own_field)(out, key->domain);
    put_number(out, "A:   ", &values->a);
    put_number(out, "B:   ", &values->b);
    if (values->equation == EC_BINARY_ALTERNATE)
        put_number(out, "C:   ", &values->c);
    put_point(out, generator_labels[key->style.generator_form], key->domain, &values->generator,
              key->style.generator_form);
    put_number(out, "Order: ", &values->order);
    put_number(out, "Cofactor: ", &values->cofactor);
    if (x962_has_seed(key)) {
        struct buffer seed = {0};
        x962_seed(&seed, key);
        put_buffer(out, "Seed:", &seed);
    }
}

static void put_strength(struct buffer *out, const struct ec_domain *domain)
{
    const struct ec_strength strength = ec_domain_strength_vartime(domain);
    struct weaknesses weaknesses;
    describe_weaknesses(&weaknesses, &strength);
    if (weaknesses.count > 0 || !x962_holds(domain))
        buffer_printf(out, "Security: %zu bits\n", strength.security_bits);
    for (size_t i = 0; i < weaknesses.count; i++)
        buffer_printf(out, "Weakness: %s\n", weaknesses.list[i].text);
}

static void put_domain(struct buffer *out, const struct key *key, enum params_choice params)
{
    const struct named_curve *curve = ec_domain_facts(key->domain)->named;
    if (parameters_are_named(key, params)) {
        buffer_printf(out, "ASN1 OID: %s\n", curve->name);
        if (curve->nist != NULL)
            buffer_printf(out, "NIST CURVE: %s\n", curve->nist);
    } else {
        put_explicit(out, key);
    }
    if (curve == NULL)
        put_strength(out, key->domain);
}

bool text_write(struct buffer *out, const struct key *key, int selection, enum params_choice params,
                struct fault *fault)
{
    const bool private = (selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY) != 0;
    const bool public = (selection & OSSL_KEYMGMT_SELECT_KEYPAIR) != 0;
    if (key->domain == NULL || (private && key->secret == NULL) || (public && !key->has_point))
        return fault_set(fault, FAULT_NO_KEY, "the key lacks a part that is to be shown");

    const struct ec_facts *facts = ec_domain_facts(key->domain);
    const char *title = private ? "Private-Key" : public ? "Public-Key" : "EC-Parameters";
    buffer_printf(out, "%s: (%zu bit)\n", title, facts->order_bits);
    if (private)
        put_octets(out, "priv:", key->secret, facts->order_octets);
    if (public)
        put_point(out, "pub:", key->domain, &key->point, key->style.point_form);
    if ((selection & OSSL_KEYMGMT_SELECT_DOMAIN_PARAMETERS) != 0)
        put_domain(out, key, params);
    return buffer_check(out, fault);
}
