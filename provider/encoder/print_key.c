#include "provider/encoder/print_key.h"

#include "codecs/asn1/parameters.h"
#include "codecs/asn1/point.h"
#include "codecs/asn1/x962.h"
#include "codecs/describe.h"
#include "provider/key/security_level.h"

#include <inttypes.h>
#include <openssl/core_dispatch.h>

enum {
    FIRST_VERSION_WITH_NEW_LAYOUT = 400
};

struct page {
    struct buffer *out;
    /* OpenSSL 4.0's: 16 octets in a line for 15, no octet for a sign, and the strength on top. */
    bool new_layout;
};

/* Without a branch or a table, for private keys. */
static uint8_t hex_digit(unsigned nibble)
{
    return (uint8_t)('0' + nibble + (((9 - nibble) >> 8) & ('a' - '0' - 10)));
}

static void put_octets(const struct page *page, const char *label, const uint8_t *octets,
                       size_t length)
{
    struct buffer *out = page->out;
    buffer_append_text(out, label);
    for (size_t i = 0; i < length; i++) {
        buffer_append_text(out, i % (page->new_layout ? 16 : 15) == 0 ? "\n    " : "");
        buffer_append_octet(out, hex_digit(octets[i] >> 4));
        buffer_append_octet(out, hex_digit(octets[i] & 0xfU));
        buffer_append_text(out, i + 1 < length ? ":" : "");
    }
    buffer_append_text(out, "\n");
}

/* Frees the octets. */
static void put_buffer(const struct page *page, const char *label, struct buffer *octets)
{
    struct buffer *out = page->out;
    put_octets(page, label, octets->data, octets->length);
    out->failed |= octets->failed;
    buffer_free(octets);
}

/* What fits one of libcrypto's words is shown as a number. */
static void put_number(const struct page *page, const char *label, const struct nat *value)
{
    struct buffer *out = page->out;
    struct buffer octets = {0};
    if (nat_equals_vartime(value, 0)) {
        buffer_printf(out, "%s 0\n", label);
    } else if (nat_octets_vartime(value) <= sizeof(size_t)) {
        buffer_printf(out, "%s %" PRIu64 " (0x%" PRIx64 ")\n", label, value->limb[0],
                      value->limb[0]);
    } else {
        const size_t sign_bits = page->new_layout ? 0 : 1;
        buffer_append_nat(&octets, value, (nat_bits_vartime(value) + sign_bits + 7) / 8);
        put_buffer(page, label, &octets);
    }
}

static void put_point(const struct page *page, const char *label, const struct ec_domain *domain,
                      const struct ec_point *point, enum point_form form)
{
    struct buffer octets = {0};
    point_octets_write(&octets, domain, point, form);
    put_buffer(page, label, &octets);
}

static void put_x962_field(const struct page *page, const struct ec_domain *domain)
{
    struct buffer *out = page->out;
    struct x962_basis basis;
    if (x962_basis(&basis, domain)) {
        buffer_printf(out, "Field Type: characteristic-two-field\nBasis Type: %s\n",
                      basis.count == 1 ? "tpBasis" : "ppBasis");
        put_number(page, "Polynomial:", &ec_domain_parameters(domain)->polynomial);
    } else {
        buffer_append_text(out, "Field Type: prime-field\n");
        put_number(page, "Prime:", &ec_domain_parameters(domain)->p);
    }
}

static void put_own_field(const struct page *page, const struct ec_domain *domain)
{
    struct buffer *out = page->out;
    buffer_append_text(out, "Field: ");
    describe_field(out, domain);
    buffer_append_text(out, "\n");
    put_number(page, "Characteristic:", &ec_domain_parameters(domain)->p);
    if (ec_domain_facts(domain)->field_kind != EC_FIELD_PRIME) {
        buffer_append_text(out, "Polynomial: ");
        describe_polynomial(out, domain);
        buffer_append_text(out, "\n");
    }
    buffer_printf(out, "Equation: %s\n", describe_equation(domain));
}

static void put_explicit(const struct page *page, const struct key *key)
{
    static const char *const generator_labels[] = {[POINT_UNCOMPRESSED] =
                                                       "Generator (uncompressed):",
                                                   [POINT_COMPRESSED] = "Generator (compressed):",
                                                   [POINT_HYBRID] = "Generator (hybrid):"};
    const struct ec_parameters *values = ec_domain_parameters(key->domain);
    (x962_holds(key->domain) ? put_x962_field : put_own_field)(page, key->domain);
    put_number(page, "A:   ", &values->a);
    put_number(page, "B:   ", &values->b);
    if (values->equation == EC_BINARY_ALTERNATE)
        put_number(page, "C:   ", &values->c);
    put_point(page, generator_labels[key->style.generator_form], key->domain, &values->generator,
              key->style.generator_form);
    put_number(page, "Order: ", &values->order);
    put_number(page, "Cofactor: ", &values->cofactor);
    if (x962_has_seed(key)) {
        struct buffer seed = {0};
        x962_seed(&seed, key);
        put_buffer(page, "Seed:", &seed);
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

static void put_domain(const struct page *page, const struct key *key, enum params_choice params)
{
    struct buffer *out = page->out;
    const struct named_curve *curve = ec_domain_facts(key->domain)->named;
    if (parameters_are_named(key, params)) {
        buffer_printf(out, "ASN1 OID: %s\n", curve->name);
        if (curve->nist != NULL)
            buffer_printf(out, "NIST CURVE: %s\n", curve->nist);
    } else {
        put_explicit(page, key);
    }
    if (curve == NULL)
        put_strength(out, key->domain);
}

static void put_title(const struct page *page, const char *title, const struct ec_domain *domain)
{
    const struct ec_facts *facts = ec_domain_facts(domain);
    if (page->new_layout)
        buffer_printf(page->out, "%s: (%zu bit field, %zu bit security level)\n", title,
                      facts->field_bits, security_level(domain));
    else
        buffer_printf(page->out, "%s: (%zu bit)\n", title, facts->order_bits);
}

bool print_key(struct buffer *out, const struct pkey *pkey, int selection,
               enum params_choice params, struct fault *fault)
{
    const struct page whole = {out, pkey->provider->core_version >= FIRST_VERSION_WITH_NEW_LAYOUT};
    const struct page *page = &whole;
    const struct key *key = &pkey->key;
    const bool private = (selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY) != 0;
    const bool public = (selection & OSSL_KEYMGMT_SELECT_KEYPAIR) != 0;
    if (key->domain == NULL || (private && key->secret == NULL) || (public && !key->has_point))
        return fault_set(fault, FAULT_NO_KEY, "the key lacks a part that is to be shown");

    const struct ec_facts *facts = ec_domain_facts(key->domain);
    const char *title = private ? "Private-Key" : public ? "Public-Key" : "EC-Parameters";
    put_title(page, title, key->domain);
    if (private)
        put_octets(page, "priv:", key->secret, facts->order_octets);
    if (public)
        put_point(page, "pub:", key->domain, &key->point, key->style.point_form);
    if ((selection & OSSL_KEYMGMT_SELECT_DOMAIN_PARAMETERS) != 0)
        put_domain(page, key, params);
    return buffer_check(out, fault);
}
